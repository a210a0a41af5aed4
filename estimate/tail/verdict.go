package tail

import (
	"fmt"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/internal/text"
)

// Support says whether the data have a power tail.
type Support string

// The verdicts.
const (
	Supported    Support = "supported"
	NotSupported Support = "not_supported"
	Undetermined Support = "undetermined"
)

// Verdict is a judgement of the power tail, with the reason in plain words.
type Verdict struct {
	PowerLaw Support `json:"power_law"`
	Reason   string  `json:"reason"`
}

const (
	// decisive is the p-value that rejects a power tail. It is stricter than
	// significance, since any of several tests may do so.
	decisive = 0.01
	// leastSpan is the factor over which a power law must be seen to hold.
	leastSpan = 10
	// steep is an exponent above which a tail that does not beat an exponential one is taken for one.
	steep = 6
)

// Judge weighs the results of Compare and PValue; goodness may be nil. A power tail
// is supported if it fits, beats each rival, and gains nothing from those that hold it.
func (f *Fit) Judge(comparisons []Comparison, goodness *Goodness) Verdict {
	verdict := func(s Support, format string, args ...any) Verdict { return Verdict{s, fmt.Sprintf(format, args...)} }
	if n := f.Counts.Fitted - f.Counts.Censored; n < fewestToJudge {
		return verdict(Undetermined, "%d uncensored values are too few; at least %d are needed, and usually thousands", n, fewestToJudge)
	}
	winner, unbeaten := standings(comparisons)
	tested := goodness != nil && f.purePower()
	switch {
	case stillBending(comparisons):
		return verdict(Undetermined, "the tail still steepens beyond xmin, so this exponent is too low; the power law (the default) allows for that")
	case winner != nil && winner.P < decisive:
		return verdict(NotSupported, "the %s law fits better than a pure power tail (p = %.2g)", winner.Rival, winner.P)
	case f.purePower() && *f.Exponent.Low > steep && slices.Contains(unbeaten, string(Exponential)):
		return verdict(NotSupported, "the tail falls as fast as an exponential one")
	case tested && goodness.P < decisive && f.Law == Pareto:
		return verdict(NotSupported, "the values stray further from the fitted law than chance allows (p = %.2g)", goodness.P)
	case tested && goodness.P < decisive:
		return verdict(NotSupported, "the values stray further from the fitted law than chance allows (p = %.2g); "+
			"the fault may lie in the small values, which the pareto law leaves out", goodness.P)
	case winner != nil:
		return verdict(Undetermined, "the %s law fits somewhat better than a pure power tail (p = %.2g)", winner.Rival, winner.P)
	case tested && goodness.P < significance:
		return verdict(Undetermined, "the fit is doubtful (p = %.2g)", goodness.P)
	case len(unbeaten) > 0:
		return verdict(Undetermined, "a power tail does not beat these laws: %s", strings.Join(unbeaten, ", "))
	case !f.purePower():
		return verdict(Undetermined, "a power tail beats its rivals, but its own fit is tested only when it is the chosen law")
	case !tested || len(comparisons) == 0:
		return verdict(Undetermined, "no rival beats the power tail, but its fit was not tested")
	}
	from, to := f.powerRange()
	if to < leastSpan*from {
		return verdict(Undetermined, "the power tail spans less than a factor of %d", leastSpan)
	}
	return verdict(Supported, "a power tail fits (p = %.2g) and beats its rivals; it is seen from about %s to %s",
		goodness.P, text.Rounded(from), text.Rounded(to))
}

// standings returns the rival that beats the power tail most clearly, if any, and
// those that the power tail ought to beat but does not.
func standings(comparisons []Comparison) (winner *Comparison, unbeaten []string) {
	for i, c := range comparisons {
		holdsPower := c.Test == Boundary && c.ExtraParameters > 0
		switch {
		case c.Favours == c.Rival:
			if winner == nil || c.P < winner.P {
				winner = &comparisons[i]
			}
		case c.Favours == "" && !holdsPower:
			unbeaten = append(unbeaten, string(c.Rival))
		}
	}
	return winner, unbeaten
}

// stillBending reports whether a Lomax law beats the Pareto law, and no rival clearly
// beats both. A power tail may then lie further out.
func stillBending(comparisons []Comparison) bool {
	i := slices.IndexFunc(comparisons, func(c Comparison) bool { return c.Favours == Lomax })
	const clearly = 3 // in log likelihood
	cost := func(c Comparison) float64 { return c.LogRatio + float64(c.ExtraParameters) }
	return i >= 0 && !slices.ContainsFunc(comparisons, func(c Comparison) bool { return cost(c) < cost(comparisons[i])-clearly })
}

// powerRange returns the range from the end of the body to the largest value.
func (f *Fit) powerRange() (from, to float64) {
	from = f.Xmin
	for _, p := range f.Parameters {
		if p.Name == "scale" {
			from = max(from, p.Value)
		}
	}
	return from, f.best.sample.largest()
}
