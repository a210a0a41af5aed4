package motion

import (
	"math"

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
}

// spreading holds the curves of a film in frames, up to the lag where knowledge ends.
type spreading struct {
	*tallies
	msd, d, autocorrelation []sample
	// pace is the mean squared speed of all tracks.
	pace statistic
	// reach is the longest window that can be trusted, and limit is what sets it.
	reach float64
	limit Limit
	// weighted says that windows were weighted for a view or walls.
	weighted bool
	dim      int
}

const (
	// mostFilling is the share of the MSD that may come from windows that nearly fill
	// the region. Up to it, the D of diffusing walkers stays within a few per cent.
	mostFilling = 0.1
	// leastPace is the pace of the tracks that last long enough, over that of all,
	// below which they no longer stand for the rest.
	leastPace = 0.25
)

func newSpreading(f *film, t *tallies, r *region) *spreading {
	s := &spreading{tallies: t, reach: float64(f.reach), limit: ByTracks, weighted: r.bounded(), dim: f.Dim}
	var before float64
	for k, chord := range t.chords {
		lag := float64(chord)
		filling := t.of(k, func(t *tally) float64 { return t.filling }).value
		if share := filling / t.of(k, func(t *tally) float64 { return t.ones.measure }).value; share > mostFilling && k > 0 {
			last := float64(t.chords[k-1])
			if s.reach, s.limit = last+(lag-last)*(mostFilling-before)/(share-before), ByWalls; r.has(ByView) {
				s.limit = ByView
			}
			break
		} else if share > 0 {
			before = share
		}
		if pace, _ := t.means(k, ones); k == 0 {
			s.pace = pace
		} else if !(pace.value >= leastPace*s.pace.value) {
			s.reach = float64(t.chords[k-1])
			break
		}
		s.msd = append(s.msd, sample{s.mean(k, ones), lag, lag, lag})
	}
	s.integrate()
	return s
}

// mean returns the mean measure of a kind of window. Long windows lie in the long
// tracks, which are often those of slow individuals, so it is scaled to the pace of all.
func (s *spreading) mean(chord int, of kind) statistic {
	pace, mean := s.means(chord, of)
	if pace.value > 0 {
		return mean.times(s.pace.over(pace))
	}
	return mean
}

// integrate builds D(t) from the autocorrelation (Green and Kubo). The product of two
// chords of ℓ frames, mℓ apart, is exactly what the MSD's slope gains from the ℓ lags
// before mℓ to the ℓ after. Unlike the slope of a pooled MSD, the sum stays level when
// the tracks that make it up change with the lag; and an offset in position that is
// short-lived, such as noise or sway, drops out of it.
func (s *spreading) integrate() {
	dim := float64(s.dim)
	if s.reach < 2 {
		return
	}
	level := s.mean(0, twos).scaled(1 / (2 * dim))
	if math.IsNaN(level.value) {
		return
	}
	s.d = append(s.d, sample{level, 1.5, 1, 2})
	for k, chord := range s.chords {
		if !isPowerOfTwo(chord) {
			continue
		}
		length, d := float64(chord), level
		for i, of := range []kind{threes, fours} {
			c, apart := s.mean(k, of), length*float64(2+i)
			if apart+length > s.reach || math.IsNaN(c.value) {
				return
			}
			d = d.plus(c.scaled(length / dim))
			s.autocorrelation = append(s.autocorrelation, sample{c, apart, apart - length, apart + length})
			s.d = append(s.d, sample{d, apart + length/2, apart, apart + length})
		}
		level = d.plus(s.d[len(s.d)-2].statistic).scaled(0.5)
	}
}

func (s *spreading) curves(frame float64) Curves {
	curve := func(samples []sample, perTime float64, interval func(statistic) *estimate.Quantity) []Point {
		points := []Point{}
		for _, at := range samples {
			if q := interval(at.scaled(math.Pow(frame, -perTime))); q != nil {
				points = append(points, Point{at.lag * frame, q.Value, q.Low, q.High})
			}
		}
		return points
	}
	even := func(s statistic) *estimate.Quantity { return s.quantity("") }
	return Curves{
		MSD: curve(s.msd, 0, func(s statistic) *estimate.Quantity { return s.positiveQuantity(0, "") }),
		D:   curve(s.d, 1, even), Autocorrelation: curve(s.autocorrelation, 2, even),
	}
}

// persistenceTime returns the time in which the autocorrelation falls to 1/e of its
// early value. It is nil if direction is lost within two frames, and open if the
// curve ends first. The first lag is passed over, since noise makes up much of it.
func (s *spreading) persistenceTime(frame float64, unit string) *estimate.Quantity {
	c := s.autocorrelation
	if len(c) == 0 {
		return nil
	}
	first := 0
	for k := range min(3, len(c)) {
		if c[k].value > c[first].value {
			first = k
		}
	}
	if !(c[first].lower(certain) > 0) {
		return nil
	}
	// crossing follows the curve at some standard errors above or below its value.
	crossing := func(z float64) float64 {
		at := func(k int) float64 {
			ratio := c[k].over(c[first].statistic)
			return ratio.value + z*ratio.margin(z95)
		}
		for k := first + 1; k < len(c); k++ {
			if at(k) < 1/math.E && (k+1 == len(c) || c[k+1].value < c[first].value/math.E || z < 0) {
				above, below := math.Log(max(at(k-1), 1/math.E)), math.Log(max(at(k), 0.05))
				return frame * (c[k-1].lag + (c[k].lag-c[k-1].lag)*(above+1)/(above-below) - c[first].lag)
			}
		}
		return math.Inf(1)
	}
	// Chords smooth the curve, which moves the crossing by up to this share.
	const smoothing = 0.04
	longest := frame * (c[len(c)-1].lag - c[first].lag)
	time := crossing(0)
	q := estimate.Between(min(time, longest), min(crossing(-1), longest)*(1-smoothing), crossing(1)*(1+smoothing), unit)
	q.Open = time > longest
	return q
}
