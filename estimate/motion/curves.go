package motion

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/estimate"
)

// Curves holds the measures of spreading against the lag, without the drift and
// corrected for the view.
type Curves struct {
	// MSD is the mean squared displacement.
	MSD []Point `json:"msd"`
	// D is the running diffusion coefficient: the slope of the MSD over twice the dimension.
	D []Point `json:"d"`
	// Autocorrelation is the mean product of two velocities a lag apart.
	Autocorrelation []Point `json:"autocorrelation"`
	// MSDFromStart is the mean squared displacement from each individual's first point, uncorrected for the view.
	MSDFromStart []Point `json:"msd_from_start"`
	// MSDLogCovariance is the lower triangle of the covariance of the logarithms of MSD's values, widened as their intervals are.
	MSDLogCovariance [][]float64 `json:"msd_log_covariance"`
}

// Point is a curve's value at a lag, with a 95% interval whose unbounded ends are nil.
type Point struct {
	Time  float64  `json:"t"`
	Value float64  `json:"value"`
	Low   *float64 `json:"low"`
	High  *float64 `json:"high"`
}

// A sample is a statistic at a lag. It rests on the lags from..to about that one.
type sample struct {
	statistic
	lag, from, to float64
	// unseen says that no two points are that far apart, so that it was interpolated.
	unseen bool
}

// spreading holds the curves of a film in frames, up to the lag where knowledge ends.
type spreading struct {
	*tallies
	msd, d, autocorrelation []sample
	// squaredSpeed is the mean over all tracks.
	squaredSpeed statistic
	// reach is the longest stretch that can be trusted, and limit is what sets it.
	reach float64
	limit Limit
	// weighted says that stretches were weighted for a view or walls.
	weighted bool
	dim      int
	// pick takes a measure from its parts along the axes.
	pick func(r3.Vec) float64
}

const (
	// mostFilling is the share of the MSD that may come from stretches that nearly fill
	// the region. Up to it, the D of diffusing walkers stays within a few per cent.
	mostFilling = 0.1
	// leastSquaredSpeed is that of the tracks that last long enough, over that of all. Below
	// it they move at under half the speed, and no longer stand for the rest.
	leastSquaredSpeed = 0.25
)

func newSpreading(f *film, t *tallies, r *region) *spreading {
	s := &spreading{tallies: t, reach: float64(f.reach), limit: ByTracks, weighted: r.bounded(), dim: f.Dim, pick: sumOfAxes}
	var fillingBefore float64
	lags := 0
	for k, chord := range t.chords {
		if k > 0 && t.fallsInGaps(k, oneChord) {
			if k == len(t.chords)-1 {
				s.reach = float64(t.chords[lags-1])
			}
			continue
		}
		lag := float64(chord)
		filling := t.fillingShare(k)
		if filling > mostFilling && k > 0 {
			lagBefore := float64(t.chords[lags-1])
			s.reach = lagBefore + (lag-lagBefore)*(mostFilling-fillingBefore)/(filling-fillingBefore)
			s.limit = r.edge()
			break
		}
		if filling > 0 {
			fillingBefore = filling
		}
		squaredSpeed, _ := t.means(k, oneChord, s.pick)
		if k == 0 {
			s.squaredSpeed = squaredSpeed
		} else if !(squaredSpeed.value >= leastSquaredSpeed*s.squaredSpeed.value) {
			s.reach = float64(t.chords[lags-1])
			break
		}
		lags = k + 1
	}
	s.msd = s.meanSquares(lags)
	s.d, s.autocorrelation = s.integrate()
	return s
}

// alongAxis returns the spreading of movers that would spread along every axis as these do along one.
func (s *spreading) alongAxis(axis int) *spreading {
	along := *s
	along.pick = func(v r3.Vec) float64 { return float64(s.dim) * components(v)[axis] }
	along.msd = along.meanSquares(len(s.msd))
	along.d, along.autocorrelation = along.integrate()
	return &along
}

// meanSquares returns the MSD at the first lags, of which the last must exist. Across lags that the
// pattern of sampling lacks, it runs straight.
func (s *spreading) meanSquares(lags int) []sample {
	msd := make([]sample, lags)
	before := 0
	for k := range msd {
		lag := float64(s.chords[k])
		msd[k] = sample{lag: lag, from: lag, to: lag, unseen: k > 0 && s.fallsInGaps(k, oneChord)}
		if msd[k].unseen {
			continue
		}
		msd[k].statistic = s.mean(k, oneChord)
		for between := before + 1; between < k; between++ {
			share := (msd[between].lag - msd[before].lag) / (lag - msd[before].lag)
			msd[between].statistic = msd[before].scaled(1 - share).plus(msd[k].scaled(share))
		}
		before = k
	}
	return msd
}

// slopeOfMSD returns D from the MSD itself, from one of its samples to the next. It is NaN beyond the last.
func (s *spreading) slopeOfMSD(k int) statistic {
	if k+1 >= len(s.msd) {
		return s.squaredSpeed.scaled(math.NaN())
	}
	from, to := s.msd[k], s.msd[k+1]
	return to.minus(from.statistic).scaled(1 / (2 * float64(s.dim) * (to.lag - from.lag)))
}

// mean returns the mean measure of a kind of stretch. Long stretches lie in the long
// tracks, which are often those of slow individuals, so it is scaled to the speed of all.
func (s *spreading) mean(chord int, of stretchKind) statistic {
	squaredSpeed, mean := s.means(chord, of, s.pick)
	if squaredSpeed.value > 0 {
		return mean.times(s.squaredSpeed.over(squaredSpeed))
	}
	return mean
}

// integrate builds D(t) from the autocorrelation (Green and Kubo). The product of two
// chords of ℓ frames, mℓ apart, is exactly what the MSD's slope gains from the ℓ lags
// before mℓ to the ℓ after. Unlike the slope of a pooled MSD, the sum stays level when
// the tracks that make it up change with the lag; and an offset in position that is
// short-lived, such as noise or sway, drops out of it. Where the pattern of sampling
// leaves no such chords, the MSD's own slope stands in.
func (s *spreading) integrate() (d, autocorrelation []sample) {
	if len(s.msd) < 2 {
		return nil, nil
	}
	dim := float64(s.dim)
	// A sample of D is the MSD's slope between two lags, and stands midway.
	slopeBetween := func(from, to float64, value statistic) sample {
		return sample{statistic: value, lag: (from + to) / 2, from: from, to: to}
	}
	sum := s.mean(0, twoSteps).scaled(1 / (2 * dim))
	if s.fallsInGaps(0, twoSteps) {
		sum = s.slopeOfMSD(0)
	}
	if math.IsNaN(sum.value) {
		return nil, nil
	}
	d = append(d, slopeBetween(1, 2, sum))
	for k, chord := range s.chords {
		if !isPowerOfTwo(chord) {
			continue
		}
		length := float64(chord)
		for i, of := range []stretchKind{threeChords, fourChords} {
			product := s.mean(k, of)
			if s.fallsInGaps(k, of) {
				// The MSD's sample k is at the lag where D's begins.
				product = s.slopeOfMSD(len(d)).minus(sum).scaled(dim / length)
			}
			apart := length * float64(2+i)
			if len(d)+1 >= len(s.msd) || math.IsNaN(product.value) {
				return d, autocorrelation
			}
			sum = sum.plus(product.scaled(length / dim))
			autocorrelation = append(autocorrelation, sample{statistic: product, lag: apart, from: apart - length, to: apart + length})
			d = append(d, slopeBetween(apart, apart+length, sum))
		}
		// Chords twice as long start from the slope over both of these.
		sum = sum.mean(d[len(d)-2].statistic)
	}
	return d, autocorrelation
}

// growth returns the share by which D grows from one sample to a later one.
func (s *spreading) growth(from, to int) statistic {
	return s.d[to].minus(s.d[from].statistic).over(s.d[from].statistic)
}

// exponentBetween returns the power of time with which a curve grows from one sample to another.
func exponentBetween(from, to sample) statistic {
	return to.over(from.statistic).log().scaled(1 / math.Log(to.lag/from.lag))
}

func (s *spreading) dExponent(from, to int) statistic { return exponentBetween(s.d[from], s.d[to]) }
func (s *spreading) msdExponent(from, to int) statistic {
	return exponentBetween(s.msd[from], s.msd[to])
}

func (s *spreading) curves(frame float64) Curves {
	return Curves{
		MSD:              curveOf(s.msd, frame, 0, positiveInterval),
		D:                curveOf(s.d, frame, 1, evenInterval),
		Autocorrelation:  curveOf(s.autocorrelation, frame, 2, evenInterval),
		MSDLogCovariance: logCovariances(s.msd),
	}
}

func evenInterval(s statistic) *estimate.Quantity     { return s.quantity("") }
func positiveInterval(s statistic) *estimate.Quantity { return s.positiveQuantity(0, "") }

// curveOf returns samples in the data's units. Their own unit holds a power perTime of one over time.
func curveOf(samples []sample, frame, perTime float64, interval func(statistic) *estimate.Quantity) []Point {
	points := []Point{}
	for _, at := range samples {
		if q := interval(at.scaled(math.Pow(frame, -perTime))); q != nil && !at.unseen {
			points = append(points, Point{Time: at.lag * frame, Value: q.Value, Low: q.Low, High: q.High})
		}
	}
	return points
}
