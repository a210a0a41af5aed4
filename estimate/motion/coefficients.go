package motion

// The coefficients in this file were set on simulated walks. This study fits each again, on
// films whose true R(t) is known, and prints it with its standard error:
//
//	go test ./estimate/motion -run Refit -refit 24 -v

// These turn the shares of a scale into two measures of R(t).
const (
	// The times for which the two measures show no turn, in chords. The outer chords are 2 apart,
	// and need to lie mostly, not wholly, within the run.
	correlatedTime, straightTime = 2.08, 2.35
	// gentleRemoved is the part of the gentle turns' apparent share that is taken out of the
	// autocorrelation. It is under 1 since jitter adds oblique stretches too.
	gentleRemoved = 0.45
	// runEnds is what that apparent share comes to, over the autocorrelation, where turns keep no
	// direction: a stretch that holds the end of a run is often oblique.
	runEnds = 0.09
)

// Turns that tend to keep the direction add to a correlation at all angles, so the stretches
// that no run can give tell how much. These are the factors, by dimension.
var (
	// fromLoose gives what they add to the straight share, from the stretches that are only loosely straight.
	// Even angles would make it 1 in the plane and 1/3 in space, but some of those hold the end of a run.
	fromLoose = [...]float64{2: 0.65, 3: 0.22}
	// fromOblique gives what they add to the whole autocorrelation.
	fromOblique = [...]float64{2: 6.5, 3: 3.4}
)

// These give the systematic errors of the measures, as standard deviations relative to R(t).
const (
	// errorPerGentle is that of the autocorrelation, for each unit of gentleExcess.
	errorPerGentle = 0.43
	// That of the straight share is errorPerJitter for each unit of jitterLoss, and
	// errorOfOneFrame over the frames in a chord.
	errorPerJitter, errorOfOneFrame = 0.5, 0.35
	// meanErrorFactor multiplies the error that their weighted mean would have if they erred independently.
	meanErrorFactor = 1.3
	// On a line it is lineError·R^linePower, for the turns that leave no trace.
	lineError, linePower = 0.42, 0.7
	// amplitudeError is what is left in the size of the autocorrelation's tail.
	amplitudeError = 0.05
)

// These give the shift, in frames, that makes R(t) a power of t + shift.
const (
	// A fit whose first R is above bodyShare begins in the body. The shift is then
	// shiftPerBody times that excess times the first time.
	shiftPerBody = 1.6
	// The shift's standard deviation has a part that goes with the time at which the power law
	// would reach 1, a part that goes with the shift itself, and a part in frames.
	shiftErrorPerOnset, shiftErrorPerShift, shiftErrorFrames = 0.45, 0.85, 0.3
)
