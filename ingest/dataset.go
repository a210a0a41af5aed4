package ingest

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/levyfit/levyfit/internal/text"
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
	if err := d.assemble([][]Track{tracks}, []span{allTimes}, Options{}); err != nil {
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

// assemble fills d with the tracks of each file that lie within its window of time, whose units are d.Units.
func (d *Dataset) assemble(files [][]Track, windows []span, o Options) error {
	if err := d.countAsRead(files); err != nil {
		return err
	}
	if err := d.keepWindows(files, windows); err != nil {
		return err
	}
	if err := d.unwrap(files, o.Box); err != nil {
		return err
	}
	d.checkThirdAxis(files, o)
	pooled, own := d.resample(files, o.Resample)
	if pooled.steps == 0 {
		return fmt.Errorf("no track lasts as long as input.resample, which is %g%s; give a shorter time", o.Resample, text.Suffix(d.Units.Time))
	}
	d.Dim = len(slices.Concat(files...)[0].Pos)
	d.FrameInterval = pooled.interval
	s := &d.Summary
	s.Dimension = d.Dim
	s.FrameInterval = d.FrameInterval
	s.Units = d.Units

	var individuals []Individual
	for i, tracks := range files {
		individuals = append(individuals, d.cutAtGaps(tracks, own[i], o.MaxGap)...)
	}
	individuals, sound := d.treatSpikes(individuals, o)
	individuals = d.cutAtJumps(individuals, o.JumpSpeed)
	individuals = d.withoutLonePoints(individuals)
	individuals, err := d.filter(individuals, o.Filter)
	if err != nil {
		return err
	}
	d.setTracks(individuals)
	s.countAnalysed(individuals)

	d.checkQuality(pooled, own)
	s.Jumps.Speed = o.JumpSpeed
	if sound == nil {
		sound = d.Tracks
	}
	if o.JumpSpeed == 0 {
		d.suspectJumps(sound)
	}
	return nil
}

// countAsRead checks the numbers of all tracks, and counts and measures them as they were read.
func (d *Dataset) countAsRead(files [][]Track) error {
	s := &d.Summary
	all := slices.Concat(files...)
	for _, t := range all {
		if err := t.checkValues(); err != nil {
			return fmt.Errorf("track %q: %w", t.ID, err)
		}
	}
	sums := sumSteps(all)
	s.Tracks = s.Filtered.ByValue.Tracks + len(all)
	s.Points = s.Filtered.ByValue.Points + sums.points
	steps := sums.points - len(all)
	s.MeanStep = sums.length / float64(steps)
	if steps == 0 {
		return errors.New("no track has two points; if the id column numbers detections, name the one that numbers tracks with --columns track=NAME")
	}
	return nil
}
