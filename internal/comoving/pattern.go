package comoving

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// A Pattern names the shape of a flow.
type Pattern string

// In three dimensions, a line may also be a plane.
const (
	Varying      Pattern = "varying"
	TowardsLine  Pattern = "towards_line"
	TowardsPoint Pattern = "towards_point"
	FromLine     Pattern = "from_line"
	FromPoint    Pattern = "from_point"
)

// Describe says what the tracks do, as the rest of a sentence about them.
func (p Pattern) Describe() string {
	switch p {
	case TowardsLine:
		return "move towards a line"
	case TowardsPoint:
		return "move towards a point"
	case FromLine:
		return "move away from a line"
	case FromPoint:
		return "move away from a point"
	}
	return "follow a flow that varies from place to place"
}

// pattern reads the shape of a fitted flow from its linear part. The symmetric part of that
// gradient, the rate of strain, says along which directions the movers draw together or apart.
func (c *crossValidation) pattern(fit polynomial, dim int) Pattern {
	// Each finding takes over half: of what the fit explains, of the gradient's size, and of the strongest strain.
	const most = 0.5
	linear, drift := c.all.solve(c.basis.upTo[1]), c.all.solve(1)[0]
	var byLinear, byFit float64
	eachLeg(c.movers, func(l *leg) {
		byLinear += l.lasts * r3.Norm2(r3.Sub(linear.of(l.values), drift))
		byFit += l.lasts * r3.Norm2(r3.Sub(fit.of(l.values), drift))
	})
	gradient := mat.NewDense(dim, dim, nil)
	for axis, v := range linear[1:] {
		gradient.SetCol(axis, []float64{v.X, v.Y, v.Z}[:dim])
	}
	divergence := mat.Trace(gradient)
	if !(byLinear > most*byFit && math.Abs(divergence) > most*mat.Norm(gradient, 2)) {
		return Varying
	}
	strain := mat.NewSymDense(dim, nil)
	for i := range dim {
		for j := range dim {
			// Divided by the divergence, the rates add up to 1 whether the flow gathers or scatters.
			strain.SetSym(i, j, (gradient.At(i, j)+gradient.At(j, i))/2/divergence)
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(strain, false) {
		return Varying
	}
	rates := eigen.Values(nil) // in ascending order
	allRound := rates[0] > most*rates[dim-1]
	switch {
	case divergence < 0 && allRound:
		return TowardsPoint
	case divergence < 0:
		return TowardsLine
	case allRound:
		return FromPoint
	}
	return FromLine
}
