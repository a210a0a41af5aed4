package motion

import (
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/ingest"
)

// Shake is a jerky motion of all tracks at once, as when a stage returns with a new error in each frame.
type Shake struct {
	// Step is the root of the mean square that it adds to a step.
	Step float64 `json:"step"`
	// SpeedWithout is the movers' speed once it is taken out.
	SpeedWithout *estimate.Quantity `json:"speed_without"`
}

// Flow is a motion that tracks share with their neighbours, and that varies from place to place.
type Flow struct {
	// Pattern is "towards_line", "towards_point", "from_line" or "from_point", or else "varying".
	Pattern string `json:"pattern"`
	// Speed is the root of its mean square, where the movers are.
	Speed float64 `json:"speed"`
}

// SteadyTracks returns the tracks that were measured, without any shake or uneven flow. It is nil if they had
// neither, and for a Motion that Measure did not return.
func (m *Motion) SteadyTracks() *ingest.Dataset { return m.steady }

// addShared adds to a Motion what the film's tracks share.
func (f *film) addShared(m *Motion) {
	if f.shared.Steady != f.Dataset {
		m.steady = f.shared.Steady
	}
	if shake := f.shared.Shake; shake != nil {
		m.Shake = &Shake{Step: shake.Step, SpeedWithout: f.speed(f.shared.Steady.Individuals())}
	}
	if field := f.shared.Field; field != nil {
		m.Flow = &Flow{Pattern: string(field.Pattern), Speed: field.Speed}
	}
}
