package plan

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/text"
)

// Design is the size and the camera of an experiment.
type Design struct {
	// Tracks is the number of movers. In a view it is the number in sight at any time, and Frames is the length of the film.
	Tracks        int     `json:"tracks"`
	Frames        int     `json:"frames"`
	FrameInterval float64 `json:"frame_interval"`
	// View is the side of a square field of view, or a cube in 3D. It is 0 if movers are never lost.
	View float64 `json:"view"`
}

func (d Design) points() int { return d.Tracks * d.Frames }

func (d Design) describe(u ingest.Units) string {
	s := fmt.Sprintf("%s of %s, a frame every %s", words.Count(d.Tracks, "track"), words.Count(d.Frames, "frame"), text.Amount(d.FrameInterval, u.Time))
	if d.View > 0 {
		s += ", in a view of " + text.Amount(d.View, u.Length)
	}
	return s
}

// Choices holds the values to try of each part of a design. A list that is empty leaves that part as it is in the subject's own.
type Choices struct {
	Tracks, Frames        []int
	FrameIntervals, Views []float64
}

const (
	// mostFilms bounds the films of a design, and keeps the seeds of two plans apart.
	mostFilms = 10_000
	// mostPoints is for one film. Each core holds one, with about 100 bytes a point.
	mostPoints = 10_000_000
	// fewestFrames is the least that has a step.
	fewestFrames = 2
)

// Validate reports the first value that is out of range, by its flag.
func (c Choices) Validate(films int) error {
	for _, n := range c.Tracks {
		if n < 1 || n > mostPoints {
			return fmt.Errorf("--tracks holds %d; each must be from 1 to %d", n, mostPoints)
		}
	}
	for _, n := range c.Frames {
		if n < fewestFrames || n > mostPoints {
			return fmt.Errorf("--frames holds %d; each must be from %d to %d", n, fewestFrames, mostPoints)
		}
	}
	for _, t := range c.FrameIntervals {
		if !(t > 0) || math.IsInf(t, 0) {
			return fmt.Errorf("--frame-interval holds %g; each must be a number above 0", t)
		}
	}
	for _, side := range c.Views {
		if !(side >= 0) || math.IsInf(side, 0) {
			return fmt.Errorf("--view holds %g; each must be a number above 0, or 0 for none", side)
		}
	}
	if films < 1 || films > mostFilms {
		return fmt.Errorf("--films is %d; it must be from 1 to %d", films, mostFilms)
	}
	return nil
}

// Designs returns every combination of the choices or, if there are none, some designs around the subject's own.
func (c Choices) Designs(s Subject) (designs []Design, err error) {
	if len(c.Tracks)+len(c.Frames)+len(c.FrameIntervals)+len(c.Views) == 0 {
		designs = s.around()
	} else {
		designs = c.combinations(s.Own)
	}
	for _, d := range designs {
		// mostSteps is minutes of simulation for one film.
		const mostSteps = 1e10
		if d.points() > mostPoints {
			return nil, fmt.Errorf("%s are over 10 million points; give fewer --tracks or --frames", d.describe(s.Units))
		}
		if float64(d.Tracks)*s.Model.Work(float64(d.Frames)*d.FrameInterval) > mostSteps {
			return nil, fmt.Errorf("%s hold too many runs to simulate; give a shorter --frame-interval", d.describe(s.Units))
		}
	}
	return designs, nil
}

func (c Choices) combinations(own Design) (designs []Design) {
	for _, view := range orOnly(c.Views, own.View) {
		for _, interval := range orOnly(c.FrameIntervals, own.FrameInterval) {
			for _, tracks := range orOnly(c.Tracks, own.Tracks) {
				for _, frames := range orOnly(c.Frames, own.Frames) {
					designs = append(designs, Design{Tracks: tracks, Frames: frames, FrameInterval: interval, View: view})
				}
			}
		}
	}
	return designs
}

func orOnly[T any](values []T, only T) []T {
	if len(values) == 0 {
		return []T{only}
	}
	return values
}

// around returns the subject's own design, three larger ones, and the largest with another frame rate and another view.
func (s Subject) around() []Design {
	const (
		// factor halves a standard error.
		factor = 4
		// largestFilm, in points, keeps a plan to about a minute. A pilot is scaled down until its largest design is within that.
		largestFilm = 200_000
		// A view that is tried unasked is this many typical runs across, like a microscope's on swimming bacteria.
		runsInView = 30
	)
	own := s.Own
	for factor*factor*own.points() > largestFilm {
		if own.Tracks > own.Frames/factor { // longer tracks tell more than more tracks, so they are spared longer
			own.Tracks = (own.Tracks + 1) / 2
		} else {
			own.Frames = (own.Frames + 1) / 2
		}
	}
	more, longer := own, own
	more.Tracks *= factor
	longer.Frames *= factor
	both := longer
	both.Tracks *= factor
	slower, otherView := longer, both
	slower.FrameInterval *= factor
	otherView.View = cmp.Or(factor*own.View, runsInView*s.Model.Speed.Mean*s.Model.TypicalRun())
	return []Design{own, more, longer, both, slower, otherView}
}

// film returns the tracks of one experiment.
func (d Design) film(ctx context.Context, sim *walk.Simulator, seed uint64) ([]ingest.Track, error) {
	tracks, err := sim.Tracks(ctx, walk.Sample{Walkers: d.Tracks, Seed: seed, Workers: 1}, walk.Frames(d.Frames, d.FrameInterval))
	if err != nil || d.View == 0 {
		return tracks, err
	}
	rng := rand.New(rand.NewPCG(seed, 0))
	var stays []ingest.Track
	for _, t := range tracks {
		stays = append(stays, throughView(t, d.View, rng)...)
	}
	return stays, nil
}

// throughView tiles space with views, and cuts a track wherever it passes from one to the next. A mover that
// leaves on one side thus comes in on the other as a new one, which keeps the view evenly filled.
func throughView(t ingest.Track, side float64, rng *rand.Rand) (stays []ingest.Track) {
	crosses := make([]bool, len(t.T))
	for _, x := range t.Pos {
		offset := side * rng.Float64()
		var tileBefore float64
		for i := range x {
			tile := math.Floor((x[i] + offset) / side)
			x[i] += offset - tile*side
			crosses[i] = crosses[i] || i > 0 && tile != tileBefore
			tileBefore = tile
		}
	}
	from := 0
	for end := 1; end <= len(t.T); end++ {
		if end < len(t.T) && !crosses[end] {
			continue
		}
		if end-from >= fewestFrames {
			stay := ingest.Track{T: t.T[from:end]}
			for _, x := range t.Pos {
				stay.Pos = append(stay.Pos, x[from:end])
			}
			stays = append(stays, stay)
		}
		from = end
	}
	return stays
}
