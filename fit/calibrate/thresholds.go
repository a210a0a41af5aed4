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
	// worthSharpening and worthRefining are the deficits up to which a coarsely fitted rival gets a
	// larger sample, and a fine search. They are wide, since a coarse search can stop far up a shallow valley.
	worthSharpening, worthRefining = 5 * closeCall, 4 * closeCall
)

// Misfits are errors in a share of chord pairs.
const (
	// misfitTolerance still counts as a fit, however significant it is. It is about the standard
	// error of a summary in the largest recordings, and far above the simulator's own error.
	misfitTolerance = 0.001
	// nearMisfit is as far as a coarse trial may miss and still count as a fit, and reachableMisfit
	// as far as it may miss and still be searched finely. See farMisfit for what that can gain.
	nearMisfit, reachableMisfit = 2 * misfitTolerance, 3 * misfitTolerance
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

// These are the bits that are kept of what a search takes from the data; summary.Significant says
// why. Observed summaries are rounded by less than their least error. The guesses only start the search.
const (
	observedBits, pixelBits, unitBits           = 13, 10, 8
	guessedSpeedBits, guessedNoiseBits          = 5, 8
	guessedQuartileBits, guessedPersistenceBits = 2, 4
)

// nearestLawBits is kept of the coordinates of one family's nearest law to another's, which only
// starts a search. That minimum is so flat that rounding moves it by up to about 10⁻⁶, too much for
// the fine grid of package moments to erase.
const nearestLawBits = 6

// z95 is the half-width of a 95% interval, in standard errors.
const z95 = 1.96
