package calibrate

// An effect is a departure from the plain walk. A candidate has it only where the
// data call for it.
type effect uint

const (
	freeBody effect = iota
	cutOff
	varyingSpeed
	reversals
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
	freeBody:     {"free_body", []parameter{body}, 1, [][]float64{{0.6}, {1.7}, {5}}},
	cutOff:       {"cutoff", []parameter{cutoff}, 0, [][]float64{{0.001}, {0.006}, {0.03}}},
	varyingSpeed: {"speed_cv", []parameter{speedCV}, 0, [][]float64{{0.04}, {0.25}}},
	reversals:    {"reversals", []parameter{reversalShare, reversalKappa}, 0, [][]float64{{0.1, 8}, {0.35, 3}, {0.7, 3}}},
}

// offered reports whether the data may add an effect to c. The cut-off is a rival
// law, and is tried apart.
func (f *fitter) offered(c candidate, e effect) bool {
	switch {
	case c.has(e) || e == cutOff:
		return false
	case e == freeBody:
		return c.family.tailed
	case e == reversals:
		return f.dim > 1
	}
	return true
}
