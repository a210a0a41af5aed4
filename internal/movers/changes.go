package movers

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// This file holds movers that change over the film, or that fall into groups.

// StuckShare is the share of individuals that the texture "stuck" holds still.
const StuckShare = 0.4

// AgeingExponent is that of the MSD from the start, for the mover "trapped".
const AgeingExponent = 0.6

// Paces holds, for the textures that change the movers, the factor on their speed at each share of the film.
var Paces = map[string]func(share float64) float64{
	"treated": func(share float64) float64 {
		if share < 0.5 {
			return 1
		}
		return 0.3
	},
	"tiring": func(share float64) float64 { return 1.3 - 0.9*share },
}

func changing(name string) texture {
	return texture{amend: leavesNoAverage, apply: func(s source, next walker) walker {
		return func() r3.Vec { return r3.Scale(Paces[name](s.log.time/s.duration), next()) }
	}}
}

func stuck(s source, next walker) walker {
	if s.Float64() < StuckShare {
		return func() r3.Vec { return r3.Vec{} }
	}
	return next
}

func leavesNoAverage(t *Truth) { *t = Truth{Kind: "in parts"} }

// trapped is a continuous-time random walk: it hops after waits whose mean is infinite (Montroll and Weiss 1965).
func trapped(s source) (Truth, func() walker) {
	const hop = 2 // in typical steps
	wait := func() float64 { return frame * math.Pow(1-s.Float64(), -1/AgeingExponent) }
	return Truth{Kind: "ageing"}, func() walker {
		left := wait()
		return func() r3.Vec {
			left -= tick
			if left > 0 {
				return r3.Vec{}
			}
			left = wait()
			return r3.Scale(hop/tick, s.normal())
		}
	}
}
