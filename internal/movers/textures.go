package movers

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// A texture is what a body or a tracker adds over short times. It leaves α alone.
type texture struct {
	apply func(source, walker) walker
	// amend, if not nil, corrects the coefficients.
	amend func(*Truth)
}

// Textures lists the names of the textures.
var Textures = []string{"sway", "stride", "inertia", "jitter", "glitch", "paced", "bursts"}

var textures = map[string]texture{
	// The body swings from side to side, or lurches and waits.
	"sway":   {apply: gait(0.4, 0.45, func(ahead r3.Vec) r3.Vec { return r3.Cross(r3.Vec{Z: 1}, ahead) })},
	"stride": {apply: gait(0.7, 0.7, func(ahead r3.Vec) r3.Vec { return ahead })},
	// Turns take two frames.
	"inertia": {apply: func(_ source, next walker) walker { return smoothed(0.2, next) }},
	// The tracker's error lasts three frames, and differs between individuals.
	"jitter": {apply: func(s source, next walker) walker {
		return adding(next, following(0.3*math.Exp(0.4*s.NormFloat64()), s.wander(0.3)))
	}},
	"glitch": {apply: glitch},
	// Unlike the others these act over long times, so they are not in Textures.
	"curving": {curving, endsByCurving},
	"treated": changing("treated"),
	"tiring":  changing("tiring"),
	"stuck":   {stuck, leavesNoAverage},
	// Individuals have speeds from a tenth of the mean to nearly double.
	"paced": {func(s source, next walker) walker {
		factor := 0.1 + 1.8*s.Float64()
		return func() r3.Vec { return r3.Scale(factor, next()) }
	}, func(t *Truth) { t.D, t.D1Alpha = t.D*uniformMoment(0.9, 2), t.D1Alpha*uniformMoment(0.9, 1+t.Alpha) }},
	"bursts": {bursts, func(t *Truth) {
		// A move is no longer undone by its reverse, which is made at another speed.
		t.D, t.D1Alpha = 0, 0
		if t.Kind == "confined" || t.Kind == "subdiffusive" {
			t.Kind = "diffusive"
		}
	}},
}

func adding(a, b walker) walker { return func() r3.Vec { return r3.Add(a(), b()) } }

func smoothed(time float64, next walker) walker {
	keep, v := math.Exp(-tick/time), next()
	return func() r3.Vec {
		v = r3.Add(r3.Scale(keep, v), r3.Scale(1-keep, next()))
		return v
	}
}

// gait adds an offset that beats along an axis of the body.
func gait(size, period float64, axis func(ahead r3.Vec) r3.Vec) func(source, walker) walker {
	return func(s source, next walker) walker {
		var v r3.Vec
		body := smoothed(0.1, func() r3.Vec { v = next(); return v })
		phase := 2 * math.Pi * s.Float64()
		offset := following(size, func() r3.Vec {
			phase += 2*math.Pi*tick/period + 0.05*s.NormFloat64()
			ahead := body()
			return r3.Scale(math.Sin(phase)/(r3.Norm(ahead)+1e-9), axis(ahead))
		})
		return func() r3.Vec {
			beat := offset()
			return r3.Add(v, beat)
		}
	}
}

// glitch puts one position in fifty off by a few steps.
func glitch(s source, next walker) walker {
	var offset r3.Vec
	var ticks int
	return adding(next, following(2, func() r3.Vec {
		ticks++
		if ticks%ticksPerFrame == 0 {
			offset = r3.Vec{}
			if s.Float64() < 0.02 {
				offset = s.normal()
			}
		}
		return offset
	}))
}

// bursts makes the speed rise and fall by large factors, over tenths of a second and
// over several seconds, as an ant's does.
func bursts(s source, next walker) walker {
	const quickSize, slowSize = 0.6, 0.5
	quick, slow := s.wander(0.3), s.wander(4)
	return func() r3.Vec {
		return r3.Scale(math.Exp(quickSize*quick().X+slowSize*slow().X-(quickSize*quickSize+slowSize*slowSize)/2), next())
	}
}
