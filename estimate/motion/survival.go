package motion

import "math"

// A survival is a measure of R(t), the chance that a mover met at random does not turn
// for a time t. In a Lévy walk it falls as t^(−α).
type survival struct {
	statistic
	time float64
	// systematicError is the standard deviation of its bias, as a share of it.
	systematicError float64
}

const (
	// tiny stands for a share that chance has left at or below 0.
	tiny = 1e-9
	// mostJitterLoss bounds a logarithm of such shares. By then the straight share has next to no weight.
	mostJitterLoss = 3
)

// measureSurvival weighs two measures of R(t), which err in opposite ways. The whole
// autocorrelation is blind to sway and jitter, but takes in series of gentle turns. The straight
// share takes in less of those and varies less, but sway and jitter hide some of it. Each is
// weighted by the inverse square of the error that the stretches at this scale suggest for it.
func (s scale) measureSurvival(dim int) survival {
	if dim == 1 { // on a line, a turn that does not reverse leaves no trace
		return survival{
			statistic:       s.correlated,
			time:            correlatedTime * s.chord,
			systematicError: lineError * math.Pow(max(0, s.correlated.value), linePower),
		}
	}
	whole := s.byAutocorrelation(dim)
	wholeError := errorPerGentle * s.gentleExcess(dim)
	straight := s.byStraightShare(dim)
	straightError := math.Hypot(errorPerJitter*s.jitterLoss(), errorOfOneFrame/s.chord)
	// The autocorrelation also holds the chance error of all the stretches that are not straight.
	chance := math.Hypot(whole.minus(straight).stdErr()/max(s.straight.value, tiny), 2*roughness)

	weight := straightError * straightError / (straightError*straightError + wholeError*wholeError + chance*chance)
	return survival{
		statistic:       whole.scaled(weight).plus(straight.scaled(1 - weight)),
		time:            (weight*correlatedTime + (1-weight)*straightTime) * s.chord,
		systematicError: meanErrorFactor * math.Hypot(weight*wholeError, (1-weight)*straightError),
	}
}

// gentleShare returns what gentle turns appear to add to the autocorrelation.
func (s scale) gentleShare(dim int) statistic { return s.oblique.scaled(fromOblique[dim]) }

// byAutocorrelation measures R at correlatedTime chords.
func (s scale) byAutocorrelation(dim int) statistic {
	return s.correlated.minus(s.gentleShare(dim).scaled(gentleRemoved))
}

// byStraightShare measures R at straightTime chords.
func (s scale) byStraightShare(dim int) statistic {
	return s.straight.minus(s.loose.minus(s.straight).scaled(fromLoose[dim]))
}

// gentleExcess returns how far the gentle turns' part of the autocorrelation is from what the ends of runs explain.
func (s scale) gentleExcess(dim int) float64 {
	return min(1, math.Abs(s.gentleShare(dim).value/max(s.correlated.value, tiny)-runEnds))
}

// jitterLoss tells how much noise bends the straight stretches. Where angles are spread evenly,
// halving the tolerance takes half as many gentle turns out as doubling it lets in. What more it takes is noise.
func (s scale) jitterLoss() float64 {
	return max(0, min(mostJitterLoss, logRatio(s.straight, s.tight)-logRatio(s.loose, s.straight)/2))
}

func logRatio(a, b statistic) float64 { return math.Log(max(a.value, tiny) / max(b.value, tiny)) }

// survivalDecay returns the decay of R(t) over some scales, with an allowance for its bias.
func survivalDecay(scales []scale) *decay {
	var times, errors []float64
	var shares []statistic
	for _, at := range scales {
		times = append(times, at.survival.time)
		shares = append(shares, at.survival.statistic)
		errors = append(errors, at.survival.systematicError)
	}
	return newDecay(times, shares).withSystematicErrors(errors)
}
