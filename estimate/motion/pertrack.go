package motion

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/ingest"
)

// Spreading is how one track spreads. It is far less sure than the Motion of all, and serves
// to find subgroups. A measure is NaN where the track is too short for it.
type Spreading struct {
	// MSDExponent and D are the slopes of the track's MSD at the start of the data set's
	// window, over up to a factor of four in time. D is NaN unless the data set has a plateau.
	MSDExponent, D float64
	// PersistenceTime is when the autocorrelation of the track's velocity has fallen to 1/e.
	PersistenceTime float64
}

// SpreadingOf measures one track of the data that m was measured on, without its steady drift.
// Of a very long track it takes the first million frames.
func (m *Motion) SpreadingOf(t ingest.Track, frame float64) Spreading {
	const mostFrames = 1 << 20
	var drift [3]float64
	if m.Drift != nil {
		copy(drift[:], m.Drift.Velocity)
	}
	// Points that come in rare bursts would leave a grid at their own spacing nearly empty.
	f := &film{frame: max(frame, duration(t)/float64(len(t.T))/4)}
	at := make([]r3.Vec, 0, min(mostFrames, int(duration(t)/f.frame+0.01)+1))
	f.resample(t, 0, cap(at), func(time float64, p r3.Vec, _ float64) {
		at = append(at, r3.Sub(p, r3.Scale(time-t.T[0], r3.Vec{X: drift[0], Y: drift[1], Z: drift[2]})))
	})
	// product returns the mean product of two moves of some frames, a lag apart.
	product := func(frames, lag int) (sum float64) {
		starts := len(at) - frames - lag
		for i := range starts {
			sum += r3.Dot(r3.Sub(at[i+frames], at[i]), r3.Sub(at[i+lag+frames], at[i+lag]))
		}
		return sum / float64(starts)
	}
	s := Spreading{math.NaN(), math.NaN(), math.NaN()}
	from := max(1, int(math.Round(m.Window.From/f.frame)))
	if to := min(4*from, int(math.Round(m.Window.To/f.frame)), len(at)/2); m.Kind != Unclear && to >= 2*from {
		early, late := product(from, 0), product(to, 0)
		if s.MSDExponent = math.Log(late/early) / math.Log(float64(to)/float64(from)); m.D != nil {
			s.D = (late - early) / (2 * float64(len(t.Pos)*(to-from)) * f.frame)
		}
	}
	// Steps two apart share no point, and so no noise.
	const first = 2
	if m.PersistenceTime == nil || len(at) < 8*first || !(product(1, first) > 0) {
		return s
	}
	start, before, above := product(1, first), first, 1.0
	for lag := first + 1; lag < len(at)/2; lag += 1 + lag/3 {
		share := product(1, lag) / start
		if share < 1/math.E {
			s.PersistenceTime = f.frame * (float64(before-first) + float64(lag-before)*(above-1/math.E)/(above-share))
			break
		}
		before, above = lag, share
	}
	return s
}
