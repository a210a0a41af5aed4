package comoving

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/numeric"
)

// A Field is a flow whose velocity depends on the place. It is a polynomial of the coordinates, fitted
// to the movers' legs. Its degree is chosen by cross-validation (Stone 1974), in which whole movers are left out.
type Field struct {
	Pattern Pattern
	// Speed is the root of its mean square, where the movers are.
	Speed float64

	basis basis
	fit   polynomial
	// fastest bounds its speed, since a polynomial runs away beyond the places that it was fitted at.
	fastest float64
}

const (
	// folds is the number of groups of movers that are left out in turn.
	folds = 10
	// moversPerFunction keeps the fit from taking over a quarter of the movers' own net motion, and far less over a leg.
	moversPerFunction = 4
	// leastExplained is the share of the legs' squared moves that a field must explain. With less, it adds
	// under a tenth to D at half the length of the tracks.
	leastExplained = 0.02
	// leastForetold is the share of what a field explains that it must also foretell from where each mover began.
	// A true flow gives nearly all, and movers that only spread from where they were put give none.
	leastForetold = 0.25
)

// A crossValidation holds the movers' legs, and the equations without each fold of them.
type crossValidation struct {
	movers  [][]leg
	basis   basis
	all     normalEquations
	without [folds]normalEquations
	fastest float64
}

func newCrossValidation(movers [][]leg, b basis) *crossValidation {
	c := &crossValidation{movers: movers, basis: b, all: newNormalEquations(len(b.powers))}
	var own [folds]normalEquations
	for fold := range own {
		own[fold] = newNormalEquations(len(b.powers))
		for i := fold; i < len(movers); i += folds {
			eachLeg(movers[i:i+1], func(l *leg) {
				l.values = make([]float64, len(b.powers))
				for _, at := range l.places {
					b.addTo(l.values, 1.0/placesInLeg, at)
				}
				// A diffusing mover's mean velocity has a variance of one over its duration.
				own[fold].add(l.values, l.lasts, l.velocity)
				c.fastest = max(c.fastest, r3.Norm(l.velocity))
			})
		}
		c.all = c.all.plus(1, own[fold])
	}
	for fold := range own {
		c.without[fold] = c.all.plus(-1, own[fold])
	}
	return c
}

// fits returns the fit of a degree without each fold.
func (c *crossValidation) fits(degree int) (fits [folds]polynomial) {
	for fold := range fits {
		fits[fold] = c.without[fold].solve(c.basis.upTo[degree])
	}
	return fits
}

// misfit returns the sum of the movers' squared errors, each under the fit of a degree that left it out.
func (c *crossValidation) misfit(degree int) (sum float64) {
	fits := c.fits(degree)
	for i, legs := range c.movers {
		for _, l := range legs {
			sum += l.lasts * r3.Norm2(r3.Sub(l.velocity, fits[i%folds].of(l.values)))
		}
	}
	return sum
}

// bestDegree returns the degree that predicts best, or 0 unless that is shown to beat a uniform drift.
func (c *crossValidation) bestDegree() int {
	uniform := c.misfit(0)
	best, least := 0, uniform
	for degree := 1; degree < len(c.basis.upTo); degree++ {
		misfit := c.misfit(degree)
		if misfit < least {
			best, least = degree, misfit
		}
	}
	if !(least < (1-leastExplained)*uniform) || !c.predicts(best) {
		return 0
	}
	return best
}

// predicts reports whether the movers are shown to go the way of a fit that left them out. Each is
// scored by its move along the predicted one, so that the few in the fastest flow do not set the error.
func (c *crossValidation) predicts(degree int) bool {
	fits, drifts := c.fits(degree), c.fits(0)
	scores := make([]float64, len(c.movers))
	for i, legs := range c.movers {
		drift := drifts[i%folds][0]
		var along, squares float64
		for _, l := range legs {
			predicted := r3.Sub(fits[i%folds].of(l.values), drift)
			along += l.lasts * r3.Dot(predicted, r3.Sub(l.velocity, drift))
			squares += l.lasts * r3.Norm2(predicted)
		}
		if squares > 0 {
			scores[i] = along / math.Sqrt(squares)
		}
	}
	// Each mover helps to predict those that predict it, which doubles the variance of the mean score.
	return tStatistic(scores) > math.Sqrt2*numeric.Z999
}

// foretells reports whether the field of a degree carries the movers from their first points the way that they
// went. Movers that spread from a patch are also found moving outwards at its rim, but not because they are there.
func (c *crossValidation) foretells(degree int) bool {
	fits, drifts := c.fits(degree), c.fits(0)
	foretold := make([]float64, len(c.movers))
	var explained float64
	for i, legs := range c.movers {
		field := Field{basis: c.basis, fit: fits[i%folds], fastest: c.fastest}
		drift := drifts[i%folds][0]
		at := legs[0].from
		for _, l := range legs {
			// This is the midpoint rule.
			velocity := field.at(r3.Add(at, r3.Scale(l.lasts/2, field.at(at))))
			at = r3.Add(at, r3.Scale(l.lasts, velocity))
			foretold[i] += l.lasts * r3.Dot(r3.Sub(velocity, drift), l.ownVelocity)
			explained += l.lasts * r3.Dot(r3.Sub(field.fit.of(l.values), drift), l.ownVelocity)
		}
	}
	return tStatistic(foretold) > numeric.Z95 && floats.Sum(foretold) > leastForetold*explained
}

func tStatistic(values []float64) float64 {
	mean, deviation := stat.MeanStdDev(values, nil)
	return mean / stat.StdErr(deviation, float64(len(values)))
}

// findField returns nil unless the movers are shown to be carried by a flow that varies with place.
func findField(data *ingest.Dataset) *Field {
	movers := legsOf(data)
	centre, radius := extentOf(movers)
	b := newBasis(data.Dim, len(movers)/moversPerFunction, centre, radius)
	if len(b.upTo) < 2 || len(movers) < folds || beginTogether(movers) {
		return nil
	}
	c := newCrossValidation(movers, b)
	degree := c.bestDegree()
	if degree == 0 || !c.foretells(degree) {
		return nil
	}
	f := &Field{basis: b, fit: c.all.solve(b.upTo[degree])}
	var squares, time float64
	eachLeg(movers, func(l *leg) {
		speed := r3.Norm(f.fit.of(l.values))
		f.fastest = max(f.fastest, speed)
		squares += l.lasts * speed * speed
		time += l.lasts
	})
	f.Speed = math.Sqrt(squares / time)
	f.Pattern = c.pattern(f.fit, data.Dim)
	return f
}

// at returns the velocity at a place.
func (f *Field) at(place r3.Vec) r3.Vec {
	var room [mostFunctions]float64
	values := room[:len(f.fit)]
	f.basis.addTo(values, 1, place)
	v := f.fit.of(values)
	if speed := r3.Norm(v); speed > f.fastest {
		return r3.Scale(f.fastest/speed, v)
	}
	return v
}

// subtract takes from each mover the way that the flow has carried it, by the trapezoidal rule.
func (f *Field) subtract(data *ingest.Dataset) *ingest.Dataset {
	tracks := make([]ingest.Track, 0, len(data.Tracks))
	for _, mover := range data.Individuals() {
		var carried r3.Vec
		time, velocity := mover.Pieces[0].T[0], f.at(point(mover.Pieces[0], 0))
		for _, t := range mover.Pieces {
			tracks = append(tracks, shifted(t, func(i int) r3.Vec {
				next := f.at(point(t, i))
				carried = r3.Add(carried, r3.Scale((t.T[i]-time)/2, r3.Add(velocity, next)))
				time, velocity = t.T[i], next
				return carried
			}))
		}
	}
	return withTracks(data, tracks)
}
