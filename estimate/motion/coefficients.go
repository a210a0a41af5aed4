package motion

// The coefficients in this file were set together on simulated Lévy walks, so that 95% intervals
// hold the truth. This study fits each again, on films whose true R(t) is known:
//
//	go test ./estimate/motion -run Refit -refit 24 -v
//
// The comments give its results, with their standard errors. It takes the other coefficients as
// they are in use, so one that it finds too low may be making up for another.

// These turn the shares of a scale into two measures of R(t).
const (
	// The times for which the two measures show no turn, in chords. The outer chords are 2 apart,
	// and need to lie mostly, not wholly, within the run. The study gives 2.085 ± 0.010 and 2.29 ± 0.01.
	correlatedTime, straightTime = 2.08, 2.35
	// gentleRemoved is the part of the gentle turns' apparent share that is taken out of the
	// autocorrelation. It is under 1 since jitter adds oblique stretches too. The study gives 0.90 ± 0.01.
	gentleRemoved = 0.45
	// runEnds is what that apparent share comes to, over the autocorrelation, where turns keep no
	// direction: a stretch that holds the end of a run is often oblique. The study gives 0.07 ± 0.01.
	runEnds = 0.09
)

// Turns that tend to keep the direction add to a correlation at all angles, so the stretches
// that no run can give tell how much. These are the factors, by dimension.
var (
	// fromLoose gives what they add to the straight share, from the stretches that are only loosely straight.
	// Even angles would make it 1 in the plane and 1/3 in space, but some of those hold the end of a run.
	// The study gives 0.73 ± 0.02 and 0.19 ± 0.02.
	fromLoose = [...]float64{2: 0.65, 3: 0.22}
	// fromOblique gives what they add to the whole autocorrelation. The study gives 5.4 ± 0.1 and 2.90 ± 0.03.
	fromOblique = [...]float64{2: 6.5, 3: 3.4}
)

// These give the systematic errors of the measures, as standard deviations relative to R(t).
const (
	// errorPerGentle is that of the autocorrelation, for each unit of gentleExcess. The study gives 0.86 ± 0.01.
	errorPerGentle = 0.43
	// That of the straight share is errorPerJitter for each unit of jitterLoss, and
	// errorOfOneFrame over the frames in a chord. The study gives 0.30 ± 0.06 and 0.
	errorPerJitter, errorOfOneFrame = 0.5, 0.35
	// meanErrorFactor multiplies the error that their weighted mean would have if they erred independently.
	// The study gives 1.15 ± 0.07.
	meanErrorFactor = 1.3
	// On a line it is lineError·R^linePower, for the turns that leave no trace. The study gives
	// 2.7 ± 0.4 and 1.0 ± 0.1, on films that include walkers who seldom reverse.
	lineError, linePower = 0.42, 0.7
	// amplitudeError is what is left in the size of the autocorrelation's tail. The study gives 0.036 ± 0.002.
	amplitudeError = 0.05
)

// These give the shift, in frames, that makes R(t) a power of t + shift.
const (
	// A fit whose first R is above bodyShare begins in the body. The shift is then
	// shiftPerBody times that excess times the first time. The study gives 0.3 ± 0.2 for the best α,
	// and 0.32 ± 0.01 for the shift of the true law.
	shiftPerBody = 1.6
	// The shift's standard deviation has a part that goes with the time at which the power law
	// would reach 1, a part that goes with the shift itself, and a part in frames. The study
	// gives 0.06 ± 0.04, 1.2 ± 0.1 and 0.6 ± 0.3.
	shiftErrorPerOnset, shiftErrorPerShift, shiftErrorFrames = 0.45, 0.85, 0.3
)
