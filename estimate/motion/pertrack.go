package motion

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/ingest"
)

// Spreading is how one track spreads. It is far less sure than the Motion of all, and serves
// to find subgroups. A measure is NaN where the track is too short for it.
type Spreading struct {
	// MSDExponent and D are the slopes of the track's MSD over up to a factor of four in time,
	// at the start of the data set's window and of its plateau. D is NaN unless there is a plateau.
	MSDExponent, D float64
	// PersistenceTime is when the autocorrelation of the track's velocity has fallen to 1/e.
	PersistenceTime float64
}

// SpreadingOf measures one track of the data that m was measured on, without its steady drift.
// Of a very long track it takes the first million frames.
func (m *Motion) SpreadingOf(t ingest.Track, frame float64) Spreading {
	return m.SpreadingOfIndividual(ingest.Individual{Pieces: []ingest.Track{t}}, frame)
}

// SpreadingOfIndividual is SpreadingOf for a mover, across its gaps.
func (m *Motion) SpreadingOfIndividual(mover ingest.Individual, frame float64) Spreading {
	// mostFrames bounds memory and time.
	const mostFrames = 1 << 20
	var drift r3.Vec
	if m.Drift != nil {
		drift = vector(m.Drift.Velocity)
	}
	t := joined(mover, mover)
	frame = max(frame, mover.Watched()/float64(len(t.T))/mostFramesPerPoint)
	at := make(positions, 0, min(mostFrames, framesIn(t.Track, frame)))
	t.resample(frame, 0, cap(at), func(now moment) {
		p := r3.Sub(now.in(t.Track), r3.Scale(now.time-t.T[0], drift))
		if math.IsInf(now.unseen, 1) {
			p.X = math.NaN()
		}
		at = append(at, p)
	})

	s := Spreading{MSDExponent: math.NaN(), D: math.NaN(), PersistenceTime: math.NaN()}
	if m.Kind != Unclear {
		s.MSDExponent, _ = at.slopes(m.Window, frame)
	}
	if m.D != nil {
		_, slope := at.slopes(m.plateauWindow(), frame)
		s.D = slope / float64(2*len(t.Pos))
	}
	if m.PersistenceTime != nil {
		s.PersistenceTime = frame * at.persistenceFrames()
	}
	return s
}

// plateauWindow returns the window of the diffusive stage, or the motion's own if there is none.
func (m *Motion) plateauWindow() Window {
	for _, stage := range m.Stages {
		if stage.Kind == Diffusive {
			return stage.Window
		}
	}
	return m.Window
}

// positions holds those of one track, a frame apart. Within a long gap they are NaN.
type positions []r3.Vec

// slopes returns the exponent and the slope of the MSD at the start of a window, or NaN if the track is too short.
func (at positions) slopes(w Window, frame float64) (exponent, slope float64) {
	// span is the factor in time that the slopes cover. One track's MSD grows noisier with the lag.
	const span = 4
	from := max(1, int(math.Round(w.From/frame)))
	to := min(span*from, int(math.Round(w.To/frame)), len(at)/2)
	if to < 2*from {
		return math.NaN(), math.NaN()
	}
	early, late := at.meanProduct(from, 0), at.meanProduct(to, 0)
	return math.Log(late/early) / math.Log(float64(to)/float64(from)), (late - early) / (float64(to-from) * frame)
}

// meanProduct returns the mean product of two moves of some frames, a lag apart.
func (at positions) meanProduct(frames, lag int) (sum float64) {
	var count float64
	for i := range len(at) - frames - lag {
		if product := r3.Dot(r3.Sub(at[i+frames], at[i]), r3.Sub(at[i+lag+frames], at[i+lag])); !math.IsNaN(product) {
			sum += product
			count++
		}
	}
	return sum / count
}

// persistenceFrames returns when the autocorrelation has fallen to 1/e, or NaN.
func (at positions) persistenceFrames() float64 {
	const (
		// Steps firstLag apart share no point, and so no noise.
		firstLag = 2
		// fewestFrames leaves three more lags to try within half of the track.
		fewestFrames = 16
		// Each lag is longer than the last by 1/lagSteps of it. Finer steps would cost more passes over the track.
		lagSteps = 3
	)
	if len(at) < fewestFrames {
		return math.NaN()
	}
	start := at.meanProduct(1, firstLag)
	if !(start > 0) {
		return math.NaN()
	}
	lagBefore := firstLag
	shareBefore := 1.0
	for lag := firstLag + 1; lag < len(at)/2; lag += 1 + lag/lagSteps {
		share := at.meanProduct(1, lag) / start
		if math.IsNaN(share) {
			continue
		}
		if share < 1/math.E {
			return float64(lagBefore-firstLag) + float64(lag-lagBefore)*(shareBefore-1/math.E)/(shareBefore-share)
		}
		lagBefore = lag
		shareBefore = share
	}
	return math.NaN()
}
