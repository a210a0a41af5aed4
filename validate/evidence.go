package validate

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// A recording is a set of tracks with their runs.
type recording struct {
	tracks []ingest.Track
	runs   [][]segment.Run
}

// evidence holds the data, and the fitted walk recorded and segmented like them.
type evidence struct {
	Subject
	observed, simulated recording
}

func newEvidence(ctx context.Context, s Subject, o Options) (*evidence, error) {
	sim, err := walk.New(s.Model, s.Camera)
	if err != nil {
		return nil, err
	}
	// The simulation repeats a small recording, and takes an even sample of a large one.
	const leastPoints, mostPoints = 100_000, 500_000
	points := s.Data.Points()
	simulated := ingest.Dataset{Dim: s.Data.Dim, FrameInterval: s.Data.FrameInterval}
	tracks := s.Data.Sample(math.MaxInt, longestPart).Tracks
	recorder := sim.Recorder()
	for i := 0; i < len(tracks)*(1+leastPoints/points); i += 1 + points/mostPoints {
		track, err := recorder.Track(ctx, ^o.Seed-1, i, tracks[i%len(tracks)].T)
		if err != nil {
			return nil, err
		}
		simulated.Tracks = append(simulated.Tracks, track)
	}
	runs, err := segment.Split(ctx, &simulated, s.Runs.Alike(s.Segmenting))
	if err != nil {
		return nil, err
	}
	return &evidence{s, recording{s.Data.Tracks, s.Runs.Tracks}, recording{simulated.Tracks, runs.Tracks}}, nil
}

// fewestGroups is the number of independent groups that a test needs. Where
// tracks are fewer, they are cut into stretches.
const fewestGroups, mostJackknifeGroups = 10, 50

// A collector adds the terms of one track to the sums of the group that holds
// each point.
type collector func(t ingest.Track, runs []segment.Run, sums func(point int) []float64)

// collect returns the sums of each group that has any.
func (r recording) collect(terms int, collect collector) [][]float64 {
	parts := 1
	if len(r.tracks) < 2*fewestGroups {
		parts = (2*fewestGroups + len(r.tracks) - 1) / len(r.tracks)
	}
	groups := make([][]float64, min(mostJackknifeGroups, parts*len(r.tracks)))
	for i, t := range r.tracks {
		collect(t, r.runs[i], func(point int) []float64 {
			g := &groups[(i*parts+point*parts/len(t.T))%len(groups)]
			if *g == nil {
				*g = make([]float64, terms)
			}
			return *g
		})
	}
	var filled [][]float64
	for _, g := range groups {
		if g != nil {
			filled = append(filled, g)
		}
	}
	return filled
}

// jackknife returns a function of the groups' total, with its standard error.
// Both are NaN if the groups are too few.
func jackknife(groups [][]float64, f func(sums []float64) float64) (value, stdErr float64) {
	if len(groups) < fewestGroups {
		return math.NaN(), math.NaN()
	}
	total, others := make([]float64, len(groups[0])), make([]float64, len(groups[0]))
	for _, g := range groups {
		floats.Add(total, g)
	}
	without := make([]float64, len(groups))
	for i, g := range groups {
		without[i] = f(floats.SubTo(others, total, g))
	}
	return f(total), math.Sqrt(stat.PopVariance(without, nil) * float64(len(groups)-1))
}

// twoSided returns the p-value of an estimate from so many groups.
func twoSided(value, stdErr float64, groups int) float64 {
	if !(stdErr > 0) || math.IsNaN(value) {
		return 1
	}
	return 2 * distuv.StudentsT{Sigma: 1, Nu: float64(groups - 1)}.Survival(math.Abs(value)/stdErr)
}

// own returns a statistic of the data, and the p-value of its difference from zero.
func (e *evidence) own(terms int, collect collector, f func(sums []float64) float64) (value, pValue float64) {
	groups := e.observed.collect(terms, collect)
	value, stdErr := jackknife(groups, f)
	return value, twoSided(value, stdErr, len(groups))
}

// excess returns how far a statistic of the data exceeds that of the fitted walk,
// and the p-value of that difference.
func (e *evidence) excess(terms int, collect collector, f func(sums []float64) float64) (difference, pValue float64) {
	groups := e.observed.collect(terms, collect)
	observed, observedErr := jackknife(groups, f)
	simulated, simulatedErr := jackknife(e.simulated.collect(terms, collect), f)
	return observed - simulated, twoSided(observed-simulated, math.Hypot(observedErr, simulatedErr), len(groups))
}

// addPair adds to the six sums of a correlation.
func addPair(sums []float64, x, y float64) {
	for i, v := range [...]float64{1, x, y, x * x, y * y, x * y} {
		sums[i] += v
	}
}

const pairTerms = 6

func correlation(s []float64) float64 {
	return (s[0]*s[5] - s[1]*s[2]) / math.Sqrt((s[0]*s[3]-s[1]*s[1])*(s[0]*s[4]-s[2]*s[2]))
}
