package motion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"
)

// In Akaike's criterion, a power law must lead a law with as few parameters by lead, and a mixture
// whose memory ends well within the tracks by 1 a kind of run. It has several chances to trail a
// longer memory by accident, so that takes the wider deficit.
const lead, deficit = 4, 6

// rival names a law that the power law does not beat, or is empty. Mixtures are compared
// from a little before the tail, where they can no longer pass for it. One exponential
// must also lose in the tail alone, or it may be a single long kind of run among short ones.
func (t *tailFit) rival() string {
	from := t.start
	for from > max(0, t.start-3) && t.seen[from-1].chord >= shortestChord {
		from--
	}
	d, late := t.decay(from), t.decay(max(t.start, t.bodyEnd()))
	score := d.powerScore(max(d.times[0]/2, 3*t.shift))
	switch {
	case d.exponentialScore() < score+lead || late.exponentialScore() < late.powerScore(max(late.times[0]/4, t.shift))+lead:
		return "one kind of long run"
	case d.mixtureScore(2, d.last()/3) < score+2 || d.mixtureScore(2, 10*d.last()) < score-deficit:
		return "a mixture of two kinds of run"
	case d.mixtureScore(3, d.last()/3) < score+3:
		return "a mixture of three kinds of run"
	case t.steepening() > lead:
		return "a limit on how long runs can be"
	case d.lomaxScore(1, 3) < d.lomaxScore(0.02, 1)+lead:
		return "runs that grow rare too fast for a Lévy walk"
	}
	return ""
}

// steepening returns the lead that a cut-off gains in the tail.
func (t *tailFit) steepening() float64 {
	d := t.decay(t.start)
	return d.powerScore(max(d.times[0]/2, 3*t.shift)) - d.cutoffScore()
}

// least returns the smallest χ² of the memories that each passes to its argument.
func (d *decay) least(each func(try func(memory))) float64 {
	best := math.Inf(1)
	each(func(m memory) {
		chiSquare, _ := d.fit(m)
		best = min(best, chiSquare)
	})
	return best
}

// timeScales returns times that rise by a factor each, from well before the decay's first up to a limit.
func (d *decay) timeScales(longest, factor float64) (times []float64) {
	for t := longest; t > d.times[0]/4; t /= factor {
		times = append(times, t)
	}
	return times
}

// The functions below return Akaike's criterion for a family: χ² plus 2 a parameter.

// powerScore is for a power law, shifted by up to so many frames. Exponents above
// steepest count as finite memory.
func (d *decay) powerScore(shift float64) float64 {
	const steepest = 1.2
	return 6 + d.least(func(try func(memory)) {
		for alpha := 0.02; alpha <= steepest; alpha += 0.02 {
			for share := -0.4; share <= 1; share += 0.1 {
				try(power(alpha, max(share*shift, -d.times[0]/2)))
			}
		}
	})
}

// lomaxScore is for power laws with exponents in a range, each shifted by up to a little more than
// Lomax's law would be. With such a shift a steep one begins like a shallow one, above all after a fresh start.
func (d *decay) lomaxScore(least, most float64) float64 {
	return 6 + d.least(func(try func(memory)) {
		for alpha := least; alpha < most; alpha += 0.03 {
			longest := 1.2 * d.times[0] / (math.Pow(min(0.9, d.shares[0]), -1/alpha) - 1)
			for shift := longest; shift > -0.4*d.times[0]; shift -= max(longest, d.times[0]) / 10 {
				try(power(alpha, shift))
			}
		}
	})
}

func (d *decay) exponentialScore() float64 {
	return 4 + d.least(func(try func(memory)) {
		for _, time := range d.timeScales(100*d.last(), 1.12) {
			try(exponential(time))
		}
	})
}

// mixtureScore is for a sum of exponentials, none slower than a limit. For each choice of
// their times, the weights come from linear least squares.
func (d *decay) mixtureScore(kinds int, slowest float64) float64 {
	var parts, whitened [][]float64
	for _, time := range d.timeScales(slowest, 1.2) {
		part := make([]float64, len(d.times))
		for i := range part {
			part[i] = d.seen(exponential(time), i)
		}
		parts, whitened = append(parts, part), append(whitened, d.whitened(func(i int) float64 { return part[i] / d.shares[i] }))
	}
	best := math.Inf(1)
	if len(parts) < kinds {
		return best
	}
	var cholesky mat.Cholesky
	products, weights := mat.NewSymDense(kinds, nil), mat.NewVecDense(kinds, nil)
	for _, chosen := range combin.Combinations(len(parts), kinds) {
		for i, a := range chosen {
			for j, b := range chosen[:i+1] {
				products.SetSym(i, j, floats.Dot(whitened[a], whitened[b]))
			}
			weights.SetVec(i, floats.Dot(whitened[a], d.level))
		}
		if !cholesky.Factorize(products) || cholesky.SolveVecTo(weights, weights) != nil || slices.Min(weights.RawVector().Data) < 0 {
			continue
		}
		chiSquare, _ := d.fitSeen(func(i int) (sum float64) {
			for k, a := range chosen {
				sum += weights.AtVec(k) * parts[a][i]
			}
			return sum
		})
		best = min(best, chiSquare)
	}
	return 4*float64(kinds) + best
}

// cutoffScore is for a power law with an exponential cut-off.
func (d *decay) cutoffScore() float64 {
	return 6 + d.least(func(try func(memory)) {
		for _, time := range d.timeScales(2*d.last(), 1.12) {
			for alpha := 0.04; alpha <= 1.5; alpha += 0.04 {
				try(func(t float64) float64 { return math.Exp(-alpha*math.Log(t) - t/time) })
			}
		}
	})
}
