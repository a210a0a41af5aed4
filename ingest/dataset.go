package ingest

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// NewDataset makes a Dataset of tracks held in memory, with the checks, gap
// splitting and summary of Read. It keeps their order and shares their numbers
// without changing them. A track without an ID gets its position from 1.
func NewDataset(tracks []Track, units Units) (*Dataset, error) {
	if len(tracks) == 0 {
		return nil, errors.New("there are no tracks")
	}
	tracks = slices.Clone(tracks)
	seen := make(map[string]bool, len(tracks))
	for i := range tracks {
		t := &tracks[i]
		if t.ID == "" {
			t.ID = fmt.Sprint(i + 1)
		}
		if seen[t.ID] {
			return nil, fmt.Errorf("two tracks have the id %q", t.ID)
		}
		seen[t.ID] = true
		if err := t.checkShape(len(tracks[0].Pos)); err != nil {
			return nil, fmt.Errorf("track %q: %w", t.ID, err)
		}
	}
	dropConstantZ(tracks)
	d := &Dataset{Units: Units{cmp.Or(units.Length, unknownUnit), cmp.Or(units.Time, unknownUnit)}, Warnings: []Warning{}}
	d.Summary.Files = []FileSummary{}
	if err := d.assemble([][]Track{tracks}, Options{}); err != nil {
		return nil, err
	}
	return d, nil
}

func (t Track) checkShape(dim int) error {
	switch {
	case len(t.Pos) < 1 || len(t.Pos) > 3:
		return fmt.Errorf("has %d axes, not 1, 2 or 3", len(t.Pos))
	case len(t.Pos) != dim:
		return fmt.Errorf("is %dD, but the first track is %dD", len(t.Pos), dim)
	case len(t.T) == 0:
		return errors.New("has no points")
	case slices.ContainsFunc(t.Pos, func(x []float64) bool { return len(x) != len(t.T) }):
		return errors.New("has different numbers of times and positions")
	}
	return nil
}

// checkValues bounds the numbers so that no later sum of squares overflows.
func (t Track) checkValues() error {
	const largest = 1e100
	for _, values := range append([][]float64{t.T}, t.Pos...) {
		for i, v := range values {
			if !(math.Abs(v) <= largest) {
				return fmt.Errorf("point %d has the impossible value %g", i+1, v)
			}
		}
	}
	for i := 1; i < len(t.T); i++ {
		if t.T[i] <= t.T[i-1] {
			return fmt.Errorf("time does not increase at point %d (%v after %v)", i+1, t.T[i], t.T[i-1])
		}
	}
	return nil
}

// dropConstantZ makes tracks 2D if none of them moves in z.
func dropConstantZ(tracks []Track) {
	if len(tracks[0].Pos) == 3 && !movesAlong(tracks, 2) {
		for i, t := range tracks {
			tracks[i].Pos = [][]float64{t.Pos[0], t.Pos[1]}
		}
	}
}

func movesAlong(tracks []Track, axis int) bool {
	return slices.ContainsFunc(tracks, func(t Track) bool {
		x := t.Pos[axis]
		return slices.ContainsFunc(x, func(v float64) bool { return v != x[0] })
	})
}

// assemble fills d with the tracks of each file, whose units are d.Units.
func (d *Dataset) assemble(files [][]Track, o Options) error {
	s := &d.Summary
	s.Tracks, s.Points = s.Filtered.ByValue.Tracks, s.Filtered.ByValue.Points
	var distance float64
	for _, t := range slices.Concat(files...) {
		if err := t.checkValues(); err != nil {
			return fmt.Errorf("track %q: %w", t.ID, err)
		}
		s.Tracks++
		s.Points += len(t.T)
		for i := 1; i < len(t.T); i++ {
			distance += t.Distance(i-1, i)
		}
	}
	pooled, own := samplings(files)
	if pooled.steps == 0 {
		return errors.New("no track has two points; if the id column numbers detections, name the one that numbers tracks with --columns track=NAME")
	}
	d.Dim, d.FrameInterval = len(files[0][0].Pos), pooled.interval
	s.Dimension, s.FrameInterval, s.Units, s.MeanStep = d.Dim, d.FrameInterval, d.Units, distance/float64(pooled.steps)
	for i, tracks := range files {
		d.addPieces(tracks, own[i], o)
	}
	if err := d.filter(o.Filter); err != nil {
		return err
	}
	ids := make(uniqueNames, len(d.Tracks))
	for i, t := range d.Tracks {
		d.Tracks[i].ID = ids.claim(t.ID)
	}
	d.checkQuality(pooled, own)
	if s.Jumps.Speed = o.JumpSpeed; o.JumpSpeed == 0 {
		d.suspectJumps()
	}
	return nil
}
