package calibrate

import "github.com/levyfit/levyfit/fit/calibrate/internal/summary"

// An effect is a departure from the plain walk. A candidate has it only where the
// data call for it.
type effect uint

const (
	freeBody effect = iota
	cutOff
	varyingSpeed
	reversals
	resting
	rareRests
	curving
	fluctuating
	keepingSpeed
	differingSpeeds
	differingRuns
	someStill
	drifting
	smoothed
	effectCount
)

// twoEffects is the number of free parameters of a power tail with two simple effects.
const twoEffects = 7

// An effectDescription says which parameters an effect frees.
type effectDescription struct {
	name string
	// parameters lists first the size of the effect, which is at absent without it.
	parameters []parameter
	absent     float64
	// probes holds values of the parameters at which the effect is tried.
	probes [][]float64
	// usual holds values typical of real organisms, or is nil.
	usual []float64
}

// effects holds values in frames and steps. They are judgements, and only say where searches begin.
var effects = [effectCount]effectDescription{
	freeBody:        {"free_body", []parameter{body}, 1, [][]float64{{0.6}, {1.7}, {5}}, nil},
	cutOff:          {"cutoff", []parameter{cutoff}, 0, [][]float64{{0.001}, {0.006}, {0.03}}, nil},
	varyingSpeed:    {"speed_cv", []parameter{speedCV}, 0, [][]float64{{0.04}, {0.25}}, []float64{0.2}},
	reversals:       {"reversals", []parameter{reversalShare, reversalKappa}, 0, [][]float64{{0.1, 8}, {0.35, 3}, {0.7, 3}}, []float64{0.1, 1}},
	resting:         {"rest", []parameter{rest}, 0, [][]float64{{0.25}, {2}}, []float64{1.5}},
	rareRests:       {"rest_share", []parameter{restShare}, 1, [][]float64{{0.3}}, nil},
	curving:         {"wobble", []parameter{wobble}, 0, [][]float64{{2e-4}, {0.005}}, []float64{0.005}},
	fluctuating:     {"speed_fluctuation", []parameter{fluctuation, fluctuationTime}, 0, [][]float64{{0.05, 4}, {0.3, 4}}, []float64{0.25, 3}},
	keepingSpeed:    {"speed_memory", []parameter{speedMemory}, 0, [][]float64{{0.6}}, nil},
	differingSpeeds: {"speed_spread", []parameter{speedSpread}, 0, [][]float64{{0.2}}, []float64{0.25}},
	differingRuns:   {"run_time_spread", []parameter{runTimeSpread}, 0, [][]float64{{0.6}}, []float64{0.7}},
	someStill:       {"still", []parameter{still}, 0, [][]float64{{0.1}}, []float64{0.05}},
	drifting:        {"drift", []parameter{drift}, 0, [][]float64{{0.1}}, []float64{0.05}},
	smoothed:        {"smoothing", []parameter{smoothing}, 0, [][]float64{{0.15}}, []float64{0.1}},
}

// offers reports whether the data may add an effect to c. The cut-off is a rival
// law, and is tried apart.
func (s space) offers(c candidate, e effect) bool {
	switch {
	case c.has(e) || e == cutOff:
		return false
	case e == freeBody:
		return c.family.tailed
	case e == reversals || e == curving:
		return s.Dim > 1
	case e == rareRests:
		return c.has(resting)
	case e == keepingSpeed:
		return c.has(varyingSpeed)
	case e == differingSpeeds || e == differingRuns || e == someStill:
		return s.Tracks >= summary.FewestIndividuals
	case e == drifting:
		return s.Flow != nil
	}
	return true
}
