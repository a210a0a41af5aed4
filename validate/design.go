package validate

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/numeric"
	"github.com/levyfit/levyfit/internal/parallel"
)

// Radii are counted in bins of about 1%, found from the leading bits of the
// squared radius over the lag's mean square.
const (
	binBits      = 5
	lowOctaves   = 18
	bins         = (lowOctaves + 10) << binBits
	firstBinCode = (1023 - lowOctaves) << binBits
)

// A histogram counts the displacements at one lag.
type histogram [bins]float32

// A lag is a span of time over which displacements are measured.
type lag struct {
	frames int
	time   float64
	// meanSquare is the observed mean squared displacement.
	meanSquare float64
	count      int
}

// radius returns the upper edge of a bin.
func (l lag) radius(bin int) float64 {
	return math.Sqrt(l.meanSquare * math.Float64frombits(uint64(firstBinCode+bin+1)<<(52-binBits)))
}

// A design says which displacements are measured, alike for the data and for
// every simulation of them.
type design struct {
	data *ingest.Dataset
	lags []lag
	// groups is the number of independent sets that the tracks are dealt into.
	groups int
	// bounds holds the view or the walls that simulated tracks are subject to, or is nil.
	bounds []motion.Bound
	// throughView says that simulated tracks are in free space, and have yet to be seen through the view.
	throughView bool
}

const (
	mostGroups = 32
	// fewestDisplacements is the number, half overlapping, that a lag needs.
	fewestDisplacements = 30
	mostLags            = 12
	// longestPart is ten times the longest lag. Parts so long are nearly independent, and are much cheaper to simulate as such.
	longestPart = 1 << 16
)

func newDesign(data *ingest.Dataset) *design {
	d := &design{data: data, groups: min(mostGroups, len(data.Tracks))}
	for frames := 3; len(d.lags) < mostLags; frames *= 2 {
		l := lag{frames: frames, time: float64(frames) * data.FrameInterval}
		var squares []float64
		for _, t := range data.Tracks {
			squares = d.squares(squares[:0], l, t.T, t.Pos, nil)
			for _, r2 := range squares {
				l.meanSquare += r2
			}
			l.count += len(squares)
		}
		if l.count < fewestDisplacements || l.meanSquare == 0 {
			break
		}
		l.meanSquare /= float64(l.count)
		d.lags = append(d.lags, l)
	}
	return d
}

// squares appends the squared displacements of one track over a lag. They start
// half a lag apart and end on the point nearest in time; nothing is interpolated.
// To inView, unless it is nil, it appends the chance of each to fit into the view.
func (d *design) squares(dst []float64, l lag, times []float64, pos [][]float64, inView *[]float64) []float64 {
	slack := max(0.499*d.data.FrameInterval, 0.0501*l.time)
	stride := float64(l.frames/2) * d.data.FrameInterval
	near := 0.01 * d.data.FrameInterval
	for i, j := 0, 0; i < len(times); i++ {
		end := times[i] + l.time
		even := i + l.frames
		if even < len(times) && math.Abs(times[even]-end) < near {
			j = even // no frame is missing
		}
		for j+1 < len(times) && times[j+1]-end < end-times[j]-1e-6*slack {
			j++
		}
		if math.Abs(times[j]-end) > slack {
			if j == len(times)-1 && times[j] < end {
				break
			}
			continue
		}
		var sum float64
		for _, x := range pos {
			sum += (x[j] - x[i]) * (x[j] - x[i])
		}
		if inView != nil {
			*inView = append(*inView, d.chanceInView(pos, i, j))
		}
		dst = append(dst, sum)
		next := times[i] + stride - 0.499*d.data.FrameInterval
		skipped := i + l.frames/2 - 1
		if skipped > i && skipped < len(times) && times[skipped] < next {
			i = skipped
		}
		for i+1 < len(times) && times[i+1] < next {
			i++
		}
	}
	return dst
}

// Radii returns in increasing order the displacements over a number of frames that
// Walk compares.
func Radii(data *ingest.Dataset, frames int) []float64 {
	d, l := design{data: data}, lag{frames: frames, time: float64(frames) * data.FrameInterval}
	var radii []float64
	for _, t := range data.Tracks {
		radii = d.squares(radii, l, t.T, t.Pos, nil)
	}
	for i, square := range radii {
		radii[i] = math.Sqrt(square)
	}
	numeric.Sort(radii)
	return radii
}

// count adds one track to a histogram for each lag, and returns scratch for reuse. A simulated
// track is in free space, so with throughView its long displacements are thinned as the view
// thins them. Their number stays, since the real track's length already shows when it left.
func (d *design) count(into []histogram, times []float64, pos [][]float64, scratch []float64, throughView bool) []float64 {
	var inView *[]float64
	for k, l := range d.lags {
		if throughView {
			inView = new([]float64)
		}
		scratch = d.squares(slices.Grow(scratch[:0], len(times)), l, times, pos, inView)
		if throughView {
			floats.Scale(float64(len(scratch))/floats.Sum(*inView), *inView)
		}
		scale := 1.0001 / l.meanSquare // off the bin's edge, where equal displacements would otherwise fall
		for i, r2 := range scratch {
			weight := float32(1)
			if throughView {
				weight = float32((*inView)[i])
			}
			into[k][max(0, min(bins-1, int(math.Float64bits(r2*scale)>>(52-binBits))-firstBinCode))] += weight
		}
	}
	return scratch
}

func (d *design) chanceInView(pos [][]float64, i, j int) float64 {
	chance := 1.0
	for axis, b := range d.bounds {
		if b.By == motion.ByView {
			chance *= max(1e-3, 1-math.Abs(pos[axis][j]-pos[axis][i])/(b.To-b.From))
		}
	}
	return chance
}

// confine starts a simulated track where a real one does, and reflects it at any walls. Only its
// distances are used, so its axes may be taken for those of the bounds.
func (d *design) confine(pos [][]float64, observed ingest.Track) {
	for axis, b := range d.bounds {
		if b.By != motion.ByWalls {
			continue
		}
		var start float64
		for k, x := range observed.Pos {
			start += b.Along[k] * x[0]
		}
		for i, x := range pos[axis] {
			pos[axis][i] = math.Abs(math.Remainder(x+start-b.From, 2*(b.To-b.From)))
		}
	}
}

// replicates holds simulated recordings: of[group·count + replicate][lag].
type replicates struct {
	count int
	of    [][]histogram
}

// simulate repeats the recording, more often where it is small. One long track
// needs many replicates, since it cannot be recombined with others.
func (d *design) simulate(ctx context.Context, newFilm func() film, o Options) (replicates, error) {
	const pointBudget, fewest, mostHistograms = 4e6, 8, 1024
	points := d.data.Points()
	distinct := int(math.Ceil(math.Pow(1/o.Significance, 1/float64(d.groups))))
	r := replicates{count: max(fewest, distinct, min(pointBudget/points, mostHistograms/d.groups))}
	r.of = make([][]histogram, d.groups*r.count)
	tracks := d.data.Tracks
	err := parallel.ForWith(ctx, o.Workers, len(r.of), newFilm, func(record film, job int) error {
		r.of[job] = make([]histogram, len(d.lags))
		var scratch []float64
		for i := job / r.count; i < len(tracks); i += d.groups {
			t, err := record(ctx, i, job%r.count*len(tracks)+i)
			if err != nil {
				return err
			}
			d.confine(t.Pos, tracks[i])
			scratch = d.count(r.of[job], t.T, t.Pos, scratch, d.throughView)
		}
		return nil
	})
	return r, err
}
