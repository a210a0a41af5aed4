package motion

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/internal/numeric"
)

var (
	refitRounds = flag.Int("refit", 0, "fit the coefficients again on this many `rounds` of 18 films")
	refitSeed   = flag.Uint64("refit-seed", 1, "seed of those films")
)

// TestRefit is the study behind coefficients.go. Each regression takes the other coefficients as they
// are in use. Standard errors come from leaving out one round of films at a time (the jackknife).
func TestRefit(t *testing.T) {
	if *refitRounds == 0 {
		t.Skip("a study, which runs with -refit")
	}
	films := knownFilms(t.Context(), *refitRounds, *refitSeed)
	fmt.Printf("%d films\n%-20s %8s %8s %8s\n", len(films), "coefficient", "in use", "refitted", "error")
	for _, r := range regressions {
		values, stdErrs := r.fit(films, *refitRounds)
		for i, c := range r.coefficients {
			fmt.Printf("%-20s %8.3g %8.3f %8.3f\n", c.name, c.inUse, values[i], stdErrs[i])
			if !(stdErrs[i] < math.Inf(1)) {
				t.Errorf("these films do not determine %s", c.name)
			}
		}
	}
}

type coefficient struct {
	name  string
	inUse float64
}

// A loss is one observation's −2 ln likelihood, or its squared error, at some values of the coefficients.
type loss func(x []float64) float64

// A regression finds the coefficients with the least sum of losses.
type regression struct {
	coefficients []coefficient
	// sizes says that they are standard deviations, whose sign means nothing.
	sizes  bool
	losses func(knownFilm) []loss
}

func (r regression) fit(films []knownFilm, rounds int) (values, stdErrs []float64) {
	byRound := make([][]loss, rounds)
	for _, f := range films {
		byRound[f.round] = append(byRound[f.round], r.losses(f)...)
	}
	var start []float64
	for _, c := range r.coefficients {
		start = append(start, c.inUse)
	}
	values = r.minimise(slices.Concat(byRound...), start)
	without := make([][]float64, len(values))
	for round := range rounds {
		others := slices.Concat(slices.Delete(slices.Clone(byRound), round, round+1)...)
		for i, value := range r.minimise(others, start) {
			without[i] = append(without[i], value)
		}
	}
	for _, v := range without {
		stdErrs = append(stdErrs, math.Sqrt(float64(rounds-1)*stat.PopVariance(v, nil)))
	}
	return values, stdErrs
}

func (r regression) minimise(losses []loss, start []float64) []float64 {
	unsigned := func(x []float64) []float64 {
		x = slices.Clone(x)
		for i := range x {
			if r.sizes {
				x[i] = math.Abs(x[i])
			}
		}
		return x
	}
	x, _ := numeric.Minimise(func(x []float64) (sum float64) {
		x = unsigned(x)
		for _, l := range losses {
			sum += l(x)
		}
		return sum
	}, start, 0.2)
	return unsigned(x)
}

// squared is the loss of an error that counts in per cent.
func squared(e float64) float64 { return 1e4 * e * e }

// normal is the loss of a normal error, whose variance is the sum of some squares.
func normal(e float64, deviations ...float64) float64 {
	var variance float64
	for _, d := range deviations {
		variance += d * d
	}
	return e*e/variance + math.Log(variance)
}

// perScale makes a loss for each scale of the fitted tail, in the films that are wanted.
func perScale(wanted func(knownFilm) bool, of func(knownFilm, knownScale) loss) func(knownFilm) []loss {
	return func(f knownFilm) (losses []loss) {
		if !wanted(f) {
			return nil
		}
		for _, s := range f.scales {
			losses = append(losses, of(f, s))
		}
		return losses
	}
}

func onALine(f knownFilm) bool    { return f.dim == 1 }
func withAngles(f knownFilm) bool { return f.dim > 1 }
func clean(f knownFilm) bool      { return f.dim > 1 && !f.textured }

func turnsAnywhere(f knownFilm) bool { return clean(f) && f.psi == 0 }

// chanceOf returns the relative error that stretches which are not straight add to a measure by chance.
func chanceOf(measure statistic, s knownScale) float64 {
	return measure.minus(s.straight).stdErr() / s.survival.value
}

var regressions = []regression{
	{
		coefficients: []coefficient{{"correlatedTime", correlatedTime}, {"gentleRemoved", gentleRemoved}},
		losses: perScale(withAngles, func(f knownFilm, s knownScale) loss {
			gentle := s.gentleShare(f.dim).value
			return func(x []float64) float64 { return squared(s.miss(s.correlated.value-x[1]*gentle, x[0])) }
		}),
	},
	{
		coefficients: []coefficient{{"straightTime", straightTime}, {"fromLoose, 2D", fromLoose[2]}, {"fromLoose, 3D", fromLoose[3]}},
		losses: perScale(clean, func(f knownFilm, s knownScale) loss {
			return func(x []float64) float64 {
				return squared(s.miss(s.straight.value-x[f.dim-1]*(s.loose.value-s.straight.value), x[0]))
			}
		}),
	},
	{
		// The part of the autocorrelation that is not R, against the oblique part.
		coefficients: []coefficient{{"fromOblique, 2D", fromOblique[2]}, {"fromOblique, 3D", fromOblique[3]}},
		losses: perScale(clean, func(f knownFilm, s knownScale) loss {
			excess := 1 - s.trueShare(correlatedTime)/s.correlated.value
			return func(x []float64) float64 {
				return squared(excess - x[f.dim-2]*s.oblique.value/s.correlated.value)
			}
		}),
	},
	{
		coefficients: []coefficient{{"runEnds", runEnds}},
		losses: perScale(turnsAnywhere, func(f knownFilm, s knownScale) loss {
			apparent := s.gentleShare(f.dim).value / s.correlated.value
			return func(x []float64) float64 { return squared(apparent - x[0]) }
		}),
	},
	{
		coefficients: []coefficient{{"errorPerGentle", errorPerGentle}},
		sizes:        true,
		losses: perScale(withAngles, func(f knownFilm, s knownScale) loss {
			whole := s.byAutocorrelation(f.dim)
			miss := s.miss(whole.value, correlatedTime)
			excess := s.gentleExcess(f.dim)
			chance := chanceOf(whole, s)
			return func(x []float64) float64 { return normal(miss, x[0]*excess, chance, amplitudeError) }
		}),
	},
	{
		coefficients: []coefficient{{"errorPerJitter", errorPerJitter}, {"errorOfOneFrame", errorOfOneFrame}},
		sizes:        true,
		losses: perScale(withAngles, func(f knownFilm, s knownScale) loss {
			straight := s.byStraightShare(f.dim)
			miss := s.miss(straight.value, straightTime)
			jitter := s.jitterLoss()
			chance := chanceOf(straight, s)
			return func(x []float64) float64 { return normal(miss, x[0]*jitter, x[1]/s.chord, chance, amplitudeError) }
		}),
	},
	{
		coefficients: []coefficient{{"meanErrorFactor", meanErrorFactor}},
		sizes:        true,
		losses: perScale(withAngles, func(_ knownFilm, s knownScale) loss {
			miss := s.miss(s.survival.value, s.survival.time/s.chord)
			independent := s.survival.systematicError / meanErrorFactor
			chance := chanceOf(s.survival.statistic, s)
			return func(x []float64) float64 { return normal(miss, x[0]*independent, chance, amplitudeError) }
		}),
	},
	{
		coefficients: []coefficient{{"lineError", lineError}, {"linePower", linePower}},
		losses: perScale(onALine, func(_ knownFilm, s knownScale) loss {
			miss := s.miss(s.survival.value, s.survival.time/s.chord)
			chance := chanceOf(s.survival.statistic, s)
			return func(x []float64) float64 {
				return normal(miss, x[0]*math.Pow(s.survival.value, x[1]), chance, amplitudeError)
			}
		}),
	},
	{
		coefficients: []coefficient{{"amplitudeError", amplitudeError}},
		sizes:        true,
		losses: func(f knownFilm) []loss {
			if onALine(f) { // the unseen turns there would swamp it
				return nil
			}
			s := f.scales[0]
			miss := s.miss(s.survival.value, s.survival.time/s.chord)
			chance := chanceOf(s.survival.statistic, s)
			return []loss{func(x []float64) float64 { return normal(miss, x[0], s.survival.systematicError, chance) }}
		},
	},
	{
		// This is the value that gives α best, by a parabola through the errors at three values.
		coefficients: []coefficient{{"shiftPerBody", shiftPerBody}},
		losses: func(f knownFilm) []loss {
			if onALine(f) {
				return nil
			}
			m := f.alphaMiss
			return []loss{func(x []float64) float64 {
				u := x[0]/shiftPerBody - 1
				return squared(m[1] + u*(m[2]-m[0])/2 + u*u*(m[2]-2*m[1]+m[0])/2)
			}}
		},
	},
	{
		// This is the value that gives the shift of the law of run times best, whatever the measures add to it.
		coefficients: []coefficient{{"shiftPerBody, by law", shiftPerBody}},
		losses: func(f knownFilm) []loss {
			return []loss{func(x []float64) float64 { return squared(f.trueShift - x[0]*f.inBody) }}
		},
	},
	{
		coefficients: []coefficient{{"shiftErrorPerOnset", shiftErrorPerOnset}, {"shiftErrorPerShift", shiftErrorPerShift}, {"shiftErrorFrames", shiftErrorFrames}},
		sizes:        true,
		losses: func(f knownFilm) []loss {
			return []loss{func(x []float64) float64 { return normal(f.trueShift-f.shift, x[0]*f.onset+x[1]*f.shift, x[2]) }}
		},
	},
}
