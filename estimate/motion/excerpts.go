package motion

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/numeric"
)

// Excerpts holds the plain measures that depend on how long tracks last, on excerpts of the tracks that
// all last as long. Data sets whose tracks differ in length can be compared on these.
type Excerpts struct {
	Duration        float64            `json:"duration"`
	PathLength      *estimate.Quantity `json:"path_length"`
	NetDisplacement *estimate.Quantity `json:"net_displacement"`
	Straightness    *estimate.Quantity `json:"straightness"`
	// Forward has the forward migration index along each axis.
	Forward []*estimate.Quantity `json:"fmi"`
}

// Places in the sums over excerpts. Those of the axes follow sumForward.
const (
	sumCount = iota
	sumMoving
	sumLength
	sumNet
	sumStraightness
	sumForward
	excerptSums = sumForward + 3
)

// excerpts measures excerpts of 2, 4, 8 … frames, for as long as half of the tracks' time is in pieces that hold one.
func (f *film) excerpts() []Excerpts {
	longest := f.medianDuration()
	var durations []float64
	for frames := 2.0; (frames-frameRounding)*f.FrameInterval <= longest; frames *= 2 {
		durations = append(durations, frames*f.FrameInterval)
	}
	cells := (blockCount + len(f.individuals) - 1) / len(f.individuals)
	sums := make([][][excerptSums]float64, len(durations))
	for k := range sums {
		sums[k] = make([][excerptSums]float64, f.unitCount(cells))
	}
	var travelled []float64
	for i, mover := range f.individuals {
		begins, lasts := mover.Pieces[0].T[0], mover.Duration()
		for _, t := range mover.Pieces {
			travelled = append(travelled[:0], 0)
			for i := 1; i < len(t.T); i++ {
				travelled = append(travelled, travelled[i-1]+t.Distance(i-1, i))
			}
			for k, duration := range durations {
				for from, to := range excerptsOf(t, duration-f.FrameInterval/2) {
					unit := f.unitOf(i, int(float64(cells)*(t.T[from]-begins)/lasts), cells)
					addExcerpt(&sums[k][unit], travelled[to]-travelled[from], r3.Sub(point(t, to), point(t, from)))
				}
			}
		}
	}
	all := make([]Excerpts, len(durations))
	for k, duration := range durations {
		all[k] = f.meansOf(sums[k], cells)
		all[k].Duration = duration
	}
	return all
}

// medianDuration returns that of the piece in which half of all the pieces' time is reached.
func (f *film) medianDuration() float64 {
	durations := make([]numeric.Weighted, len(f.Tracks))
	for i, t := range f.Tracks {
		durations[i] = numeric.Weighted{Value: duration(t), Weight: duration(t)}
	}
	return numeric.WeightedMedian(durations)
}

// excerptsOf yields the first and last points of consecutive excerpts that last at least some time.
func excerptsOf(t ingest.Track, least float64) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		from := 0
		for to, time := range t.T {
			if time-t.T[from] >= least {
				if !yield(from, to) {
					return
				}
				from = to
			}
		}
	}
}

func addExcerpt(sums *[excerptSums]float64, length float64, move r3.Vec) {
	net := math.Sqrt(r3.Norm2(move))
	sums[sumCount]++
	sums[sumLength] += length
	sums[sumNet] += net
	if length > 0 {
		sums[sumMoving]++
		sums[sumStraightness] += min(1, net/length)
		for axis, along := range components(move) {
			sums[sumForward+axis] += along / length
		}
	}
}

func (f *film) meansOf(units [][excerptSums]float64, cells int) Excerpts {
	sum := func(place int) statistic {
		values := make([]float64, len(units))
		for unit := range units {
			values[unit] = units[unit][place]
		}
		return total(values)
	}
	mean := func(of, over int) statistic {
		return f.amongIndividuals(sum(of).over(sum(over)), func(unit int) int { return unit / cells })
	}
	e := Excerpts{
		PathLength:      mean(sumLength, sumCount).positiveQuantity(0, f.Units.Length),
		NetDisplacement: mean(sumNet, sumCount).positiveQuantity(0, f.Units.Length),
		Straightness:    mean(sumStraightness, sumMoving).quantity("").Within(0, 1),
	}
	for axis := range f.Dim {
		e.Forward = append(e.Forward, mean(sumForward+axis, sumMoving).quantity("").Within(-1, 1))
	}
	return e
}

// durations returns those of the briefest and the longest individual.
func (f *film) durations() Window {
	byDuration := func(a, b ingest.Individual) int { return cmp.Compare(a.Duration(), b.Duration()) }
	return Window{From: slices.MinFunc(f.individuals, byDuration).Duration(), To: slices.MaxFunc(f.individuals, byDuration).Duration()}
}
