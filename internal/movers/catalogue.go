package movers

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// A mover returns its truth, and a function that starts one individual.
type mover func(source) (Truth, func() walker)

// Names lists the movers, the Lévy walks first.
var Names = []string{
	"levy", "humped", "rare", "stepped", "pausing", "released", "gentle",
	"brownian", "flowing", "persistent", "active", "circling", "tumbling", "flicking", "switching", "varied",
	"composite", "threefold", "restless", "gaussian", "crowded", "tethered",
}

var catalogue = map[string]mover{
	// The paper's walk, with ψ near 0.45.
	"levy": levyWalk(runner{spells: []spell{{1, 0, 1, true}}, bias: 0.75}),
	// No run is shorter than 0.4 s.
	"humped": levyWalk(runner{spells: []spell{{1, 0.4, 0.6, true}}, bias: 0.75}),
	// Only one run in five is drawn from the tail.
	"rare": levyWalk(runner{spells: []spell{{0.8, 0, 0.5, false}, {0.2, 0, 3, true}}, bias: 0.75}),
	// Runs of a few frames, the first of which begins with the film.
	"stepped": levyWalk(runner{spells: []spell{{1, 0.1, 0.2, true}}, fresh: true}),
	// Rests between runs, and a new speed for each.
	"pausing": levyWalk(runner{spells: []spell{{1, 0, 1, true}}, rest: 0.5, spread: 0.5}),
	// No short runs, and the first begins with the film.
	"released": levyWalk(runner{spells: []spell{{1, 0.4, 0.6, true}}, bias: 0.75, fresh: true}),
	// Turns of about 30°, with ψ near 0.85.
	"gentle": levyWalk(runner{spells: []spell{{1, 0, 1, true}}, bias: 2}),
	// The paper's walk, whose longest runs die away gradually or abruptly. They are not in Names, as the study `ranges` is for them.
	"truncated": truncatedWalk(runner{spells: []spell{{1, 0, 1, true}}, bias: 0.75}, 1),
	"abrupt":    truncatedWalk(runner{spells: []spell{{1, 0, 1, true}}, bias: 0.75}, 2),

	"brownian": brownian(0), "flowing": brownian(1.5),
	"persistent": furth(0), "varied": furth(1),
	"active": active(0.7, 0), "circling": active(0.4, 1),
	"tumbling":  exponentialWalk("diffusive", runner{spells: []spell{{share: 1, mean: 1.4}}, rest: 0.2}),
	"flicking":  flicking,
	"switching": exponentialWalk("diffusive", runner{spells: []spell{{share: 0.9, mean: 0.3}, {share: 0.1, mean: 3}}}),

	"composite": composite, "threefold": threefold, "restless": restless,
	"gaussian": gaussian, "crowded": crowded, "tethered": tethered,
	// This is not in Names, as the study `changes` is for it.
	"trapped": trapped,
}

// brownian is Brownian motion in a flow along x.
func brownian(flow float64) mover {
	const d = 2.5
	return func(s source) (Truth, func() walker) {
		return Truth{Kind: "diffusive", D: d, Flow: flow}, func() walker {
			return func() r3.Vec { return r3.Scale(math.Sqrt(2*d/tick), s.normal()) }
		}
	}
}

// furth is Fürth's persistent random walk. With a spread, faster individuals are also straighter.
func furth(spread float64) mover {
	return func(s source) (Truth, func() walker) {
		n := float64(s.dim)
		return Truth{Kind: "diffusive", D: speed * speed / n * math.Exp(spread*spread*1.2*1.2/2)}, func() walker {
			z := spread * s.NormFloat64()
			next := s.wander(math.Exp(0.6 * z))
			return func() r3.Vec { return r3.Scale(speed/math.Sqrt(n)*math.Exp(0.3*z), next()) }
		}
	}
}

// active is an active Brownian particle in the plane, which may also turn steadily.
func active(wobble, spin float64) mover {
	return func(s source) (Truth, func() walker) {
		return Truth{Kind: "diffusive", D: speed * speed / 2 * wobble / (wobble*wobble + spin*spin)}, func() walker {
			angle := 2 * math.Pi * s.Float64()
			return func() r3.Vec {
				angle += spin*tick + math.Sqrt(2*wobble*tick)*s.NormFloat64()
				y, x := math.Sincos(angle)
				return r3.Vec{X: speed * x, Y: speed * y}
			}
		}
	}
}

// flicking swims forwards, backs up the same way more slowly, and then takes any heading.
func flicking(s source) (Truth, func() walker) {
	const forward, backward, slower = 1.2, 0.8, 0.7
	out, back := speed*forward, slower*speed*backward
	return Truth{Kind: "diffusive", Mu: (forward + backward) / 2, Psi: -0.5, D: (out*out + back*back - out*back) / (forward + backward) / float64(s.dim)}, func() walker {
		heading, backing := s.direction(), s.Float64() < backward/(forward+backward)
		return func() r3.Vec {
			if backing && s.Float64() < tick/backward {
				next := s.direction()
				s.turned(0, r3.Scale(-1, heading), next)
				heading, backing = next, false
			} else if !backing && s.Float64() < tick/forward {
				s.turned(0, heading, r3.Scale(-1, heading))
				backing = true
			}
			if backing {
				return r3.Scale(-slower*speed, heading)
			}
			return r3.Scale(speed, heading)
		}
	}
}

// layered sums Ornstein–Uhlenbeck processes over a wide range of times, with variances
// that go as a power of the time and add up to 1.
func layered(s source, power float64) func() r3.Vec {
	var layers []func() r3.Vec
	var variances []float64
	var sum float64
	for time := 0.1; time < 1e4; time *= 5 {
		layers, variances, sum = append(layers, s.wander(time)), append(variances, math.Pow(time, power)), sum+math.Pow(time, power)
	}
	return func() (v r3.Vec) {
		for i, next := range layers {
			v = r3.Add(v, r3.Scale(math.Sqrt(variances[i]/sum), next()))
		}
		return v
	}
}

// gaussian has a Lévy walk's autocorrelation and no runs, like fractional Brownian motion.
func gaussian(s source) (Truth, func() walker) {
	return Truth{Kind: "superdiffusive"}, func() walker {
		next := layered(s, -s.alpha)
		return func() r3.Vec { return r3.Scale(speed/math.Sqrt(float64(s.dim)), next()) }
	}
}

// following returns the walker whose positions are given.
func following(size float64, position func() r3.Vec) walker {
	at := position()
	return func() r3.Vec {
		before := at
		at = position()
		return r3.Scale(size/tick, r3.Sub(at, before))
	}
}

// crowded has an MSD that grows as t^α, like a particle in a gel.
func crowded(s source) (Truth, func() walker) {
	return Truth{Kind: "subdiffusive"}, func() walker { return following(math.Pow(8e4, s.alpha/2), layered(s, s.alpha)) }
}

// tethered is Brownian motion in a harmonic trap.
func tethered(s source) (Truth, func() walker) {
	return Truth{Kind: "confined"}, func() walker { return following(3, s.wander(3)) }
}
