package tail

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/levyfit/levyfit/internal/parallel"
)

// Test names a likelihood-ratio test.
type Test string

const (
	// Vuong is for laws of which neither holds the other. It is two-sided, and
	// charges each law one unit of log likelihood a parameter.
	Vuong Test = "vuong"
	// Boundary is for a law that is a limit of the other. Twice the ratio then
	// follows an even mixture of two χ² laws.
	Boundary Test = "boundary"
	// Untested marks a rival that could not be fitted, or has too many parameters for the values.
	Untested Test = "none"
)

// significance is the p-value below which a test favours a law.
const significance = 0.05

// Comparison sets a power tail against a rival, on the same values.
type Comparison struct {
	Rival Law  `json:"rival"`
	Test  Test `json:"test"`
	// ExtraParameters is how many more the rival has than the power tail.
	ExtraParameters int `json:"extra_parameters"`
	// LogRatio is the power tail's log likelihood minus the rival's.
	LogRatio float64 `json:"log_likelihood_ratio"`
	P        float64 `json:"p_value"`
	// Favours is Power, the rival, or empty if P is 0.05 or more.
	Favours Law `json:"favours"`
}

// Compare sets a power tail against each rival law. The power tail is f itself,
// or the Power law if f has no pure power tail. A Pareto law also meets Lomax,
// which tells whether the tail has reached its power at xmin.
func (f *Fit) Compare(ctx context.Context, workers int) ([]Comparison, error) {
	power := f.best
	if !f.purePower() {
		var err error
		if power, err = fitBest(ctx, f.best.sample, familiesOf(Power)); err != nil {
			return nil, err
		}
	}
	if s := power.sample; power.family.body == Pareto && !s.pinned {
		// The rivals get the same hard minimum.
		first := slices.IndexFunc(s.levels, func(l level) bool { return l.exact > 0 })
		power = power.family.at(s.startingAt(first), power.x)
	}
	families := append(slices.Clone(rivals), power.family.cutOff())
	if f.Law == Pareto {
		families = append(families, lomaxFamily)
	}
	comparisons := make([]Comparison, len(families))
	err := parallel.For(ctx, workers, len(families), func(i int) error {
		s := power.sample
		rival := families[i].fit(s, families[i].starts(&s))
		comparisons[i] = compare(&power, &rival)
		return nil
	})
	return comparisons, err
}

func (f *Fit) purePower() bool { return f.Body != "" && f.Law != PowerCutoff }

func compare(power, rival *fitted) Comparison {
	c := Comparison{Rival: rival.family.name, Test: Untested, ExtraParameters: rival.parameterCount() - power.parameterCount(), P: 1}
	ratio := power.logLikelihood() - rival.logLikelihood()
	if exact, _ := power.sample.size(); !finite(ratio) || exact < float64(3*rival.parameterCount()) {
		return c
	}
	lead := ratio
	c.LogRatio = ratio
	if nested(power, c.Rival) {
		// The larger law can come as close to the smaller as it likes.
		c.LogRatio = max(0, ratio)
		if c.ExtraParameters > 0 {
			c.LogRatio = min(0, ratio)
		}
		c.Test, c.P = Boundary, boundaryP(2*math.Abs(c.LogRatio), max(c.ExtraParameters, -c.ExtraParameters))
	} else {
		lead += float64(c.ExtraParameters)
		c.Test, c.P = Vuong, vuongP(power, rival, lead)
	}
	switch {
	case c.P >= significance:
	case lead > 0:
		c.Favours = Power
	default:
		c.Favours = c.Rival
	}
	return c
}

// nested reports whether one of the laws is a limit of the other. Lomax and Burr
// laws tend to an exponential one as they steepen. Above xmin, a Lomax law tends to
// a Pareto law as its scale shrinks, and a log-normal law as it widens.
func nested(power *fitted, rival Law) bool {
	if power.family.body == Pareto {
		return rival == PowerCutoff || rival == LogNormal || rival == Lomax
	}
	return rival == PowerCutoff || rival == Exponential
}

// boundaryP returns the p-value of a deviance, when the larger law has extra
// parameters of which one is at its limit (Self and Liang 1987).
func boundaryP(deviance float64, extra int) float64 {
	if deviance < 1e-6 {
		return 1
	}
	p := distuv.ChiSquared{K: float64(extra)}.Survival(deviance) / 2
	if extra > 1 {
		p += distuv.ChiSquared{K: float64(extra - 1)}.Survival(deviance) / 2
	}
	return p
}

// vuongP returns the two-sided p-value of a lead in log likelihood (Vuong 1989).
func vuongP(a, b *fitted, lead float64) float64 {
	var differences, counts []float64
	a.eachTerm(func(term, count float64) { differences, counts = append(differences, term), append(counts, count) })
	i, n := 0, 0.0
	b.eachTerm(func(term, count float64) {
		differences[i] -= term
		i, n = i+1, n+count
	})
	// Where the laws all but coincide, the lead is only the charge for parameters,
	// and a vanishing spread must not make that look like evidence.
	variance := max(n*stat.PopVariance(differences, counts), 2*math.Abs(float64(a.parameterCount()-b.parameterCount())), 1)
	if !finite(variance) {
		return 1
	}
	return math.Erfc(math.Abs(lead) / math.Sqrt(2*variance))
}
