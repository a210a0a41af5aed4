package comoving

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/numeric"
)

// A Shake is a jerky motion of all tracks at once, as when a stage returns with a new error in each frame.
type Shake struct {
	// Step is the root of the mean square that it adds to a step.
	Step float64

	frames frames
	// steps has those of all movers in each frame, and path adds up their means.
	steps []vectorSum
	path  []r3.Vec
	// drift is the slope of the straight line that fits the path best. It is a uniform drift, or the movers' own net motion.
	drift r3.Vec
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
	path := meanPath(steps)
	return &Shake{Step: math.Sqrt(added), frames: f, steps: steps, path: path, drift: slope(f.times, path)}
}

// meanPath adds up each frame's mean step, as in Crocker and Grier's method of tracking.
func meanPath(steps []vectorSum) []r3.Vec {
	path := make([]r3.Vec, len(steps))
	for k, s := range steps[:len(steps)-1] {
		path[k+1] = path[k]
		if s.count >= fewestMovers {
			path[k+1] = r3.Add(path[k], r3.Scale(1/s.count, s.sum))
		}
	}
	return path
}

// slope returns that of the least-squares line through a path.
func slope(times []float64, path []r3.Vec) r3.Vec {
	meanTime := stat.Mean(times, nil)
	var products r3.Vec
	var squares float64
	for k, time := range times {
		products = r3.Add(products, r3.Scale(time-meanTime, path[k]))
		squares += (time - meanTime) * (time - meanTime)
	}
	return r3.Scale(1/squares, products)
}

// subtract takes the mean step from every step, and leaves the uniform drift in. The mean of n steps holds
// 1/n of each mover's own variance, which is given back as in Bessel's correction.
func (s *Shake) subtract(data *ingest.Dataset) *ingest.Dataset {
	tracks := make([]ingest.Track, len(data.Tracks))
	for k, t := range data.Tracks {
		var givenBack r3.Vec
		tracks[k] = shifted(t, func(i int) r3.Vec {
			before := max(0, i-1)
			from, to := s.frames.at(t.T[before]), s.frames.at(t.T[i])
			if n := s.steps[from].count; n >= fewestMovers {
				own := r3.Sub(r3.Sub(point(t, i), point(t, before)), r3.Sub(s.path[to], s.path[from]))
				givenBack = r3.Add(givenBack, r3.Scale(math.Sqrt(n/(n-1))-1, own))
			}
			shake := r3.Sub(s.path[to], r3.Scale(s.frames.times[to], s.drift))
			return r3.Sub(shake, givenBack)
		})
	}
	return withTracks(data, tracks)
}
