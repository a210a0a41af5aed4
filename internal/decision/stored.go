package decision

import (
	"slices"

	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/internal/quantity"
)

// These complete the results of releases that stored less of the table's answer.

// StoredLevy returns whether results that did not say so are a Lévy walk. Those of the first
// release have no motion, and so an empty kind and finding.
func StoredLevy(regime fit.Regime, kind motion.Kind, byMotion motion.Support) motion.Support {
	switch {
	case regime == fit.Levy:
		return motion.LevySupported
	case regime != fit.Undetermined:
		return motion.LevyRejected
	case byMotion == motion.LevyRejected && kind != motion.Diffusive: // an undetermined plateau is a contested one
		return motion.LevyRejected
	}
	return motion.LevyOpen
}

// StoredInapplicable reports whether an open estimate of results without a basis does not apply to their movers.
func StoredInapplicable(key string, levy motion.Support) bool {
	return levy == motion.LevyRejected && slices.Contains(tailSpecs, quantity.ByKey(key))
}

// StoredEstimates marks the estimates of the first release, which left none open. It gave the
// parameters of a walk that fitted poorly, though many others would have done as well.
func StoredEstimates(e fit.Estimates, regime fit.Regime, poorFit bool) fit.Estimates {
	open := meaningless(e)
	if regime != fit.Levy && regime != fit.Ballistic {
		open = append(open, tailSpecs...)
	}
	if regime == fit.Undetermined {
		open = append(open, specsOf("d_eff", "d_eff_as_printed", "crossover_time")...)
	}
	if poorFit {
		open = append(open, specsOf("mu", "psi", "gamma", "d2", "d2_speed_corrected")...)
	}
	return opened(e, open)
}

// StoredSegmented marks the first release's estimates of the runs as cut.
func StoredSegmented(e fit.Estimates) fit.Estimates { return opened(e, meaningless(e)) }
