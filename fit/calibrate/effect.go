package calibrate

// An effect is a departure from the plain walk. A candidate has it only where the
// data call for it.
type effect uint

const (
	freeBody effect = iota
	cutOff
	varyingSpeed
	reversals
	resting
	curving
	fluctuating
	keepingSpeed
	differingSpeeds
	differingRuns
	drifting
	smoothed
	effectCount
)

// An effectDescription says which parameters an effect frees.
type effectDescription struct {
	name string
	// parameters lists first the size of the effect, which is at absent without it.
	parameters []parameter
	absent     float64
	// probes holds values of the parameters at which the effect is tried.
	probes [][]float64
}

var effects = [effectCount]effectDescription{
	freeBody:        {"free_body", []parameter{body}, 1, [][]float64{{0.6}, {1.7}, {5}}},
	cutOff:          {"cutoff", []parameter{cutoff}, 0, [][]float64{{0.001}, {0.006}, {0.03}}},
	varyingSpeed:    {"speed_cv", []parameter{speedCV}, 0, [][]float64{{0.04}, {0.25}}},
	reversals:       {"reversals", []parameter{reversalShare, reversalKappa}, 0, [][]float64{{0.1, 8}, {0.35, 3}, {0.7, 3}}},
	resting:         {"rest", []parameter{rest}, 0, [][]float64{{0.25}, {2}}},
	curving:         {"wobble", []parameter{wobble}, 0, [][]float64{{2e-4}, {0.005}}},
	fluctuating:     {"speed_fluctuation", []parameter{fluctuation, fluctuationTime}, 0, [][]float64{{0.05, 4}, {0.3, 4}}},
	keepingSpeed:    {"speed_memory", []parameter{speedMemory}, 0, [][]float64{{0.6}}},
	differingSpeeds: {"speed_spread", []parameter{speedSpread}, 0, [][]float64{{0.2}}},
	differingRuns:   {"run_time_spread", []parameter{runTimeSpread}, 0, [][]float64{{0.6}}},
	drifting:        {"drift", []parameter{drift}, 0, [][]float64{{0.1}}},
	smoothed:        {"smoothing", []parameter{smoothing}, 0, [][]float64{{0.15}}},
}

// fewestIndividuals is the number of tracks from which they may differ.
const fewestIndividuals = 5

// offered reports whether the data may add an effect to c. The cut-off is a rival
// law, and is tried apart.
func (f *fitter) offered(c candidate, e effect) bool {
	switch {
	case c.has(e) || e == cutOff:
		return false
	case e == freeBody:
		return c.family.tailed
	case e == reversals || e == curving:
		return f.dim > 1
	case e == keepingSpeed:
		return c.has(varyingSpeed)
	case e == differingSpeeds || e == differingRuns:
		return f.tracks >= fewestIndividuals
	case e == drifting:
		return f.flow != nil
	}
	return true
}
