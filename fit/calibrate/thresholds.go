package calibrate

// Scores are −2 ln likelihood, so a parameter that is not needed gains 1 on average.
const (
	// penalty is the cost that each free parameter must save: ln N for the few hundred tracks of
	// a usual recording, as in the Bayesian information criterion.
	penalty = 6
	// effectPenalty is higher, because many effects are tried. It is the 99.95% point of χ²
	// with one degree of freedom, so chance gives any of them that gain under once in 100 times.
	effectPenalty = 12
	// lightPenalty is all that a rival pays for an extra parameter when a power tail
	// is to be claimed (Akaike's criterion). At the usual penalty, small samples of a
	// three-exponential walk would often pass for Lévy walks.
	lightPenalty = 2
	// margin is the lead by which a power tail beats another law, and losingMargin the deficit
	// by which it loses, for which it has several chances by accident. They are Burnham and
	// Anderson's (2002) marks for considerably less support, and for essentially none.
	margin, losingMargin = 4, 10
	// closeCall is the difference within which trials get a closer look. A coarse cost sums a
	// hundred noisy squares, and so scatters by about half of this.
	closeCall = 40
)

// Misfits are errors in a share of chord pairs.
const (
	// misfitTolerance still counts as a fit, however significant it is. It is about the standard
	// error of a summary in the largest recordings, and far above the simulator's own error.
	misfitTolerance = 0.001
	// farMisfit is where the search for a walk is given up. A fine search seldom gains a
	// factor of two on a coarse one, and every real organism tried stayed above this with all effects.
	farMisfit = 5 * misfitTolerance
	// grossMisfit is some three times the error that a pilot search's sample leaves in a summary.
	grossMisfit = 4 * farMisfit
	// fitLevel is the significance of a misfit, so that one true walk in a thousand is refused.
	fitLevel = 0.001
)

// leastSupport is the ratio of times over which a power tail must show: the decade that
// is the least anyone accepts for a power law (Stumpf and Porter 2012 ask for two).
const leastSupport = 10
