package motion

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/ingest"
)

// Plain holds the measures that motility papers report, of the tracks as recorded. Speed is
// the length of all paths over their duration, without their long gaps. The others are means over individuals of those in Path.
type Plain struct {
	Speed           *estimate.Quantity `json:"speed"`
	PathLength      *estimate.Quantity `json:"path_length"`
	NetDisplacement *estimate.Quantity `json:"net_displacement"`
	Straightness    *estimate.Quantity `json:"straightness"`
	TurningAngle    *estimate.Quantity `json:"turning_angle"`
	ForwardX        *estimate.Quantity `json:"fmi_x"`
	ForwardY        *estimate.Quantity `json:"fmi_y"`
	ForwardZ        *estimate.Quantity `json:"fmi_z"`
}

// Path holds the plain measures of one track, as celltrackR and TrackMate define them. One that
// does not apply is NaN.
type Path struct {
	// Length sums the steps, and Speed is that over the duration. A long gap adds the straight line
	// across it to Length, and is left out of Speed, since what the mover did there is unknown.
	Length, Speed float64
	// NetDisplacement is the distance from the first point to the last, and Straightness that over Length.
	NetDisplacement, Straightness float64
	// TurningAngle is the mean angle between consecutive steps, in degrees. A step of no length has none.
	TurningAngle float64
	// Forward is the forward migration index along each axis: the net move along it, over Length.
	Forward [3]float64
}

// halfTurn is π in degrees.
const halfTurn = 180

// PathOf measures a track of two points or more.
func PathOf(t ingest.Track) Path {
	return PathOfIndividual(ingest.Individual{Pieces: []ingest.Track{t}})
}

// PathOfIndividual measures a mover from its first point to its last.
func PathOfIndividual(mover ingest.Individual) Path {
	var watched, across, angles, turns float64
	start := point(mover.Pieces[0], 0)
	end := start
	for _, t := range mover.Pieces {
		across += r3.Norm(r3.Sub(point(t, 0), end))
		end = point(t, len(t.T)-1)
		for i := 1; i < len(t.T); i++ {
			watched += t.Distance(i-1, i)
			if i == 1 {
				continue
			}
			if angle, ok := turnAt(t, i-1); ok {
				angles += angle
				turns++
			}
		}
	}
	length := watched + across
	net := r3.Sub(end, start)
	distance := math.Sqrt(r3.Norm2(net))
	// Rounding can take a straight track's ratios just beyond 1, so they are held within it.
	p := Path{
		Length:          length,
		Speed:           watched / mover.Watched(),
		NetDisplacement: distance,
		Straightness:    min(1, distance/length),
		TurningAngle:    angles / turns * halfTurn / math.Pi,
		Forward:         [3]float64{math.NaN(), math.NaN(), math.NaN()},
	}
	for axis := range mover.Pieces[0].Pos {
		p.Forward[axis] = max(-1, min(1, components(net)[axis]/length))
	}
	return p
}

// turnAt returns the angle between the steps to and from a point, in radians. A step of no length has none.
func turnAt(t ingest.Track, i int) (angle float64, ok bool) {
	var product, squaredBefore, squaredAfter float64
	for _, x := range t.Pos {
		before, after := x[i]-x[i-1], x[i+1]-x[i]
		product += before * after
		squaredBefore += before * before
		squaredAfter += after * after
	}
	size := math.Sqrt(squaredBefore * squaredAfter)
	return math.Acos(max(-1, min(1, product/size))), size > 0
}

func (f *film) speedUnit() string { return f.Units.Length + "/" + f.Units.Time }

func (f *film) plainMeasures() Plain {
	paths := make([]Path, len(f.individuals))
	for i, mover := range f.individuals {
		paths[i] = PathOfIndividual(mover)
	}
	mean := func(least, most float64, unit string, of func(Path) float64) *estimate.Quantity {
		var values, counts []float64
		for _, p := range paths {
			if v := of(p); !math.IsNaN(v) {
				values = append(values, v)
				counts = append(counts, 1)
			}
		}
		return total(values).over(total(counts)).quantity(unit).Within(least, most)
	}
	forward := func(axis int) *estimate.Quantity {
		return mean(-1, 1, "", func(p Path) float64 { return p.Forward[axis] })
	}
	return Plain{
		Speed:           f.speed(f.individuals),
		PathLength:      mean(0, math.Inf(1), f.Units.Length, func(p Path) float64 { return p.Length }),
		NetDisplacement: mean(0, math.Inf(1), f.Units.Length, func(p Path) float64 { return p.NetDisplacement }),
		Straightness:    mean(0, 1, "", func(p Path) float64 { return p.Straightness }),
		TurningAngle:    mean(0, halfTurn, "degrees", func(p Path) float64 { return p.TurningAngle }),
		ForwardX:        forward(0),
		ForwardY:        forward(1),
		ForwardZ:        forward(2),
	}
}

// speed is a sum over steps, so the blocks of a few tracks can give its error.
func (f *film) speed(individuals []ingest.Individual) *estimate.Quantity {
	// Blocks of this many points are taken to be independent in speed, so that very long tracks give more of them.
	const longestBlock = 2000
	var lengths, times []float64
	var movers []int
	for k, mover := range individuals {
		block := math.MaxInt
		if f.blocks {
			block = min(longestBlock, f.blockPoints((&ingest.Dataset{Tracks: mover.Pieces}).Points()))
		}
		steps := 0
		for _, t := range mover.Pieces {
			for i := 1; i < len(t.T); i++ {
				if steps%block == 0 {
					lengths = append(lengths, 0)
					times = append(times, 0)
					movers = append(movers, k)
				}
				lengths[len(lengths)-1] += t.Distance(i-1, i)
				times[len(times)-1] += t.T[i] - t.T[i-1]
				steps++
			}
		}
	}
	speed := total(lengths).over(total(times))
	return f.amongIndividuals(speed, func(block int) int { return movers[block] }).positiveQuantity(0, f.speedUnit())
}
