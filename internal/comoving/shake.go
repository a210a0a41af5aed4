package comoving

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/numeric"
)

// A Shake is a jerky motion of all tracks at once, as when a stage returns with a new error in each frame.
type Shake struct {
	// Step is the root of the mean square that it adds to a step.
	Step float64

	frames frames
	// path is where it has taken the tracks in each frame.
	path []r3.Vec
}

// frames numbers the moments at which any track has a point.
type frames struct {
	begin, interval float64
	// place is indexed by the intervals since the beginning, and times by place.
	place []int32
	times []float64
}

func (f frames) at(time float64) int { return int(f.place[int((time-f.begin)/f.interval+0.5)]) }

// findFrames reports false where the tracks are too thinly spread over time to share many frames.
func findFrames(data *ingest.Dataset) (frames, bool) {
	f := frames{begin: math.Inf(1), interval: data.FrameInterval}
	end := math.Inf(-1)
	for _, t := range data.Tracks {
		f.begin = min(f.begin, t.T[0])
		end = max(end, t.T[len(t.T)-1])
	}
	intervals := (end - f.begin) / f.interval
	if !(intervals < float64(data.Points())) {
		return f, false
	}
	f.place = make([]int32, int(intervals+0.5)+1)
	for _, t := range data.Tracks {
		for _, time := range t.T {
			f.place[int((time-f.begin)/f.interval+0.5)] = 1
		}
	}
	for k, filled := range f.place {
		f.place[k] = int32(len(f.times))
		if filled == 1 {
			f.times = append(f.times, float64(k)*f.interval)
		}
	}
	return f, true
}

// A vectorSum holds the number, sum and sum of squares of the vectors of one frame.
type vectorSum struct {
	count, squares float64
	sum            r3.Vec
}

func (s *vectorSum) add(v r3.Vec) {
	s.count++
	s.squares += r3.Norm2(v)
	s.sum = r3.Add(s.sum, v)
}

// sumByFrame returns for each frame the steps that begin in it, and the jerks: the changes from the step before.
func sumByFrame(data *ingest.Dataset, f frames) (steps, jerks []vectorSum) {
	steps = make([]vectorSum, len(f.times))
	jerks = make([]vectorSum, len(f.times))
	for _, t := range data.Tracks {
		var before r3.Vec
		hasBefore := false
		frame, here := f.at(t.T[0]), point(t, 0)
		for i := 1; i < len(t.T); i++ {
			nextFrame, next := f.at(t.T[i]), point(t, i)
			if nextFrame == frame+1 {
				step := r3.Sub(next, here)
				steps[frame].add(step)
				perInterval := r3.Scale(f.interval/(f.times[nextFrame]-f.times[frame]), step)
				if hasBefore {
					jerks[frame].add(r3.Sub(perInterval, before))
				}
				before = perInterval
			}
			hasBefore = nextFrame == frame+1
			frame, here = nextFrame, next
		}
	}
	return steps, jerks
}

// findShake returns nil unless the tracks jerk together. It looks at changes of step, which a smooth drift does not make.
func findShake(data *ingest.Dataset) *Shake {
	const (
		// An error of variance σ² in each frame adds 2σ² to a squared step, and 6σ² to a squared jerk.
		jerkPerStep = 3
		// A shake that adds less than this share to the squared steps raises the speed by under 3%.
		matters = 0.05
		// If the movers' jerks are independent, a frame's excess has a variance of at most 2. Three frames in a row share points.
		excessVariance = 2 * 3
	)
	if len(data.Tracks) < fewestMovers {
		return nil
	}
	f, ok := findFrames(data)
	if !ok {
		return nil
	}
	steps, jerks := sumByFrame(data, f)
	var excess, tested, shared, count, squaredSteps, stepCount, succession float64
	for k, j := range jerks {
		if j.count < fewestMovers || j.squares == 0 {
			continue
		}
		// This is the sum of the products of different movers' jerks.
		products := r3.Norm2(j.sum) - j.squares
		excess += products / j.squares
		tested++
		shared += products / (j.count - 1)
		count += j.count
		squaredSteps += steps[k].squares
		stepCount += steps[k].count
		succession += r3.Dot(j.sum, jerks[k-1].sum)
	}
	added := shared / count / jerkPerStep
	isShared := excess > numeric.Z999*math.Sqrt(excessVariance*tested)
	// One jerk of a shake undoes the last. A flock that wheels together keeps turning the same way.
	if !isShared || succession >= 0 || !(added > matters*squaredSteps/stepCount) {
		return nil
	}
	return &Shake{Step: math.Sqrt(added), frames: f, path: meanPath(steps, f.times)}
}

// meanPath adds up each frame's mean step (as in Crocker and Grier's tracking code), and leaves out the
// straight line that fits the sum best. That line is a uniform drift, or the movers' own net motion.
func meanPath(steps []vectorSum, times []float64) []r3.Vec {
	path := make([]r3.Vec, len(times))
	var meanTime float64
	for k, time := range times {
		meanTime += time / float64(len(times))
		if k == 0 {
			continue
		}
		path[k] = path[k-1]
		if s := steps[k-1]; s.count >= fewestMovers {
			path[k] = r3.Add(path[k], r3.Scale(1/s.count, s.sum))
		}
	}
	var products r3.Vec
	var squares float64
	for k, time := range times {
		products = r3.Add(products, r3.Scale(time-meanTime, path[k]))
		squares += (time - meanTime) * (time - meanTime)
	}
	for k, time := range times {
		path[k] = r3.Sub(path[k], r3.Scale(time/squares, products))
	}
	return path
}

func (s *Shake) subtract(data *ingest.Dataset) *ingest.Dataset {
	tracks := make([]ingest.Track, len(data.Tracks))
	for k, t := range data.Tracks {
		tracks[k] = shifted(t, func(i int) r3.Vec { return s.path[s.frames.at(t.T[i])] })
	}
	return withTracks(data, tracks)
}
