package calibrate

import "math"

// A parameter indexes a candidate's coordinates.
type parameter int

const (
	// runScale and the shapes mean what each family says.
	runScale parameter = iota
	shape1
	shape2
	shape3
	shape4
	kappa
	speed
	noise
	// The rest belong to effects, and are free only in candidates that have them.
	body
	cutoff
	speedCV
	reversalShare
	reversalKappa
	rest
	restShare
	wobble
	fluctuation
	fluctuationTime
	speedMemory
	speedSpread
	runTimeSpread
	still
	drift
	smoothing
	parameterCount
)

// linearRange is the change of a coordinate over which summaries are roughly linear, as package moments asks.
const linearRange = 0.5

// An axis maps a coordinate to a value. Its gain or its knee is chosen to give that linear range.
type axis struct {
	value, coordinate func(float64) float64
	// least and most bound the value.
	least, most float64
}

func (a axis) bounds() (low, high float64) { return a.coordinate(a.least), a.coordinate(a.most) }

func logarithmic(gain, least, most float64) axis {
	return axis{func(x float64) float64 { return math.Exp(x / gain) }, func(v float64) float64 { return gain * math.Log(v) }, least, most}
}

func linear(gain, least, most float64) axis {
	return axis{func(x float64) float64 { return x / gain }, func(v float64) float64 { return gain * v }, least, most}
}

// fromZero is for values that may vanish. It is linear in value^power below knee,
// and logarithmic above.
func fromZero(power, knee, most float64) axis {
	return axis{
		func(x float64) float64 { return knee * math.Pow(math.Expm1(max(0, x)*power), 1/power) },
		func(v float64) float64 { return math.Log1p(math.Pow(v/knee, power)) / power }, 0, most,
	}
}

func logistic(least, most float64) axis {
	return axis{func(x float64) float64 { return 1 / (1 + math.Exp(-x)) }, func(v float64) float64 { return math.Log(v / (1 - v)) }, least, most}
}

func concentration(least, most float64) axis { return axis{math.Sinh, math.Asinh, least, most} }

// A description gives a parameter's axis and its name in messages.
type description struct {
	name string
	axis
}

// descriptions holds the parameters that do not belong to a family. Times are in
// frames, and lengths in usual steps.
var descriptions = [parameterCount]description{
	kappa:           {"the turn concentration", concentration(-500, 500)},
	speed:           {"the speed", logarithmic(2, 0.02, 30)},
	noise:           {"the localisation noise", fromZero(2, 0.004, 3)},
	body:            {"the body of the run-time law", logarithmic(1, 0.4, 25)},
	cutoff:          {"the cut-off", fromZero(0.5, 0.002, 3)}, // as a rate
	speedCV:         {"the spread of speeds between runs", fromZero(2, 0.03, 1.6)},
	reversalShare:   {"the share of reversals", fromZero(1, 0.1, 0.95)},
	reversalKappa:   {"the concentration of reversals", concentration(0, 500)},
	rest:            {"the mean rest", fromZero(1, 0.1, 1e3)},
	restShare:       {"the share of runs that end in a rest", logarithmic(0.7, 0.001, 1)},
	wobble:          {"the wobble", fromZero(1, 1e-4, 0.3)},
	fluctuation:     {"the fluctuation of speed", fromZero(2, 0.03, 2.5)},
	fluctuationTime: {"the time of speed fluctuations", logarithmic(0.7, 1, 1e3)},
	speedMemory:     {"the speed memory", linear(2, 0, 0.99)},
	speedSpread:     {"the spread of speeds between individuals", fromZero(2, 0.1, 1.5)},
	runTimeSpread:   {"the spread of run times between individuals", fromZero(2, 0.4, 1.5)},
	still:           {"the share of individuals that never move", fromZero(1, 0.1, 0.9)},
	drift:           {"the drift", linear(3, 0, 10)},
	smoothing:       {"the smoothing", fromZero(1, 0.15, 1.3)},
}
