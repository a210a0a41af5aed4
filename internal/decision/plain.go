package decision

import (
	"slices"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/internal/quantity"
)

// Qualified returns estimates that stand beside the answer, such as those of the runs as cut.
// They name no regime, so only what could be anything is open, and a tail that is none.
func Qualified(e fit.Estimates) fit.Estimates {
	e = opened(e, meaningless(e))
	set := quantity.Set{Estimates: &e}
	for _, spec := range quantity.In(quantity.Estimates) {
		spec.Put(set, spec.Of(set).Within(spec.Least, spec.Most))
	}
	return e
}

// asCut returns the estimates of the runs as cut, which are all open if the cuts mean nothing.
func asCut(e fit.Estimates, runless bool) fit.Estimates {
	if runless {
		e = opened(e, quantity.In(quantity.Estimates))
	}
	return Qualified(e)
}

// meaningless lists the estimates that could be anything, and those of a tail that is none.
func meaningless(e fit.Estimates) []quantity.Spec {
	specs := slices.DeleteFunc(quantity.In(quantity.Estimates), func(s quantity.Spec) bool {
		q := s.Of(quantity.Set{Estimates: &e})
		return q == nil || !unbounded(q)
	})
	if tailless(e.Alpha) {
		specs = append(specs, tailSpecs...)
	}
	return specs
}

// tailless reports whether α only says that there is no power tail: it is above 1,
// and it or its interval has run to within a tenth of the bound of the fit.
func tailless(alpha *estimate.Quantity) bool {
	if alpha == nil {
		return false
	}
	low, _ := alpha.Interval()
	return alpha.Value > 0.9*law.LargestAlpha || low > 1 && alpha.High == nil
}

// opened returns estimates in which some are replaced by open copies.
func opened(e fit.Estimates, specs []quantity.Spec) fit.Estimates {
	set := quantity.Set{Estimates: &e}
	for _, spec := range specs {
		if q := spec.Of(set); q != nil {
			open := *q
			open.Open = true
			spec.Put(set, &open)
		}
	}
	return e
}
