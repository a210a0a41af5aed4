package report

import (
	"context"
	"fmt"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/parallel"
)

// These numbers of points bound the work of the figures.
const (
	observedPoints = 400_000
	fittedPoints   = 400_000
	rivalPoints    = 80_000
	// longestTrack leaves room for twenty simulated tracks, from which a band can be told.
	longestTrack = fittedPoints / 20
	// mostRepeats is how often a small recording is simulated.
	mostRepeats = 100
)

// A film is a set of tracks with their runs.
type film struct {
	// law is the run-time law behind a simulated film.
	law    string
	tracks []ingest.Track
	runs   [][]segment.Run
}

func (f *film) points() (n int) {
	for _, t := range f.tracks {
		n += len(t.T)
	}
	return n
}

// films holds the tracks beside what the camera would record of each law's walk.
type films struct {
	observed *film
	// fitted is nil without a walk.
	fitted *film
	rivals []*film
}

func newFilms(ctx context.Context, a *pipeline.Results) (films, error) {
	out := films{observed: excerpt(a.Dataset.Tracks, a.Segments.Tracks)}
	if a.Model == nil {
		return out, nil
	}
	names, models := []string{"measured runs"}, []walk.Model{a.Model.Model}
	if c := a.Calibration; a.Calibrated() {
		names[0] = c.Law
		for _, l := range c.Laws {
			if l.Law != c.Law && l.Model.Validate() == nil {
				names, models = append(names, l.Law), append(models, l.Model)
			}
		}
	}
	all := make([]*film, len(models))
	err := parallel.For(ctx, a.Provenance.Config.Workers, len(all), func(i int) (err error) {
		points := rivalPoints
		if i == 0 {
			points = fittedPoints
		}
		if all[i], err = out.observed.simulate(ctx, a, models[i], points); err == nil {
			all[i].law = names[i]
		}
		return err
	})
	out.fitted, out.rivals = all[0], all[1:]
	return out, err
}

// evenly returns the indices of tracks that hold about so many points: all of
// them, up to repeats times over, or else some from all over the list.
func evenly(tracks []ingest.Track, points, repeats int) []int {
	var total int
	for _, t := range tracks {
		total += min(len(t.T), longestTrack)
	}
	n := len(tracks)
	var picked []int
	if total <= points {
		for i := range n * min(repeats, points/max(1, total)) {
			picked = append(picked, i%n)
		}
		return picked
	}
	count := max(1, int(float64(n)*float64(points)/float64(total)))
	for i, left := 0, 2*points; i < count && left > 0; i++ {
		k := int((float64(i) + 0.5) * float64(n) / float64(count))
		picked, left = append(picked, k), left-min(len(tracks[k].T), longestTrack)
	}
	return picked
}

// excerpt returns the part of the data that the figures show.
func excerpt(tracks []ingest.Track, runs [][]segment.Run) *film {
	f := &film{}
	for _, i := range evenly(tracks, observedPoints, 1) {
		t, own := opening(tracks[i], runs[i], longestTrack)
		f.tracks, f.runs = append(f.tracks, t), append(f.runs, own)
	}
	return f
}

// opening returns the first points of a track, with its runs censored there.
func opening(t ingest.Track, runs []segment.Run, points int) (ingest.Track, []segment.Run) {
	if len(t.T) <= points {
		return t, runs
	}
	head, last := ingest.Track{ID: t.ID, T: t.T[:points]}, int32(points-1)
	for _, x := range t.Pos {
		head.Pos = append(head.Pos, x[:points])
	}
	var kept []segment.Run
	for _, r := range runs {
		if r.First >= last {
			continue
		}
		if r.Last > last {
			duration := t.T[last] - t.T[r.First]
			r.Last, r.Length, r.Duration, r.CutEnd = last, r.Speed()*duration, duration, true
		}
		kept = append(kept, r)
	}
	return head, kept
}

// simulate records a walk at the film's own time stamps, with the fitted camera,
// and segments it as the data were.
func (f *film) simulate(ctx context.Context, a *pipeline.Results, m walk.Model, points int) (*film, error) {
	sim, err := walk.New(m, a.Model.Camera)
	if err != nil {
		return nil, err
	}
	settings, recorder := a.Provenance.Config.Shared(), sim.Recorder()
	data := &ingest.Dataset{Dim: a.Dataset.Dim, FrameInterval: a.Dataset.FrameInterval, Units: a.Dataset.Units}
	for walker, i := range evenly(f.tracks, points, mostRepeats) {
		// The seed differs from the demo's, whose tracks these would otherwise echo.
		t, err := recorder.Track(ctx, settings.Seed+1<<63, walker, f.tracks[i].T)
		if err != nil {
			return nil, err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		data.Tracks = append(data.Tracks, t)
	}
	runs, err := segment.Split(ctx, data, a.Segments.Alike(settings.Segment))
	if err != nil {
		return nil, err
	}
	return &film{tracks: data.Tracks, runs: runs.Tracks}, nil
}

// excerptNote says in a sentence if a figure shows only a part of the data.
func (s *subject) excerptNote() string {
	if n := s.observed.points(); n < s.Data.PointsAnalysed {
		return fmt.Sprintf(" The figure rests on %s of the %s points, from %s; the estimates are not limited to them.",
			words.Grouped(n), words.Grouped(s.Data.PointsAnalysed), words.Count(len(s.observed.tracks), "track"))
	}
	return ""
}
