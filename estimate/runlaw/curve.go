package runlaw

import (
	"math"

	"github.com/levyfit/levyfit/internal/numeric"
)

// curve returns the observed and the fitted survival of the spans that begin within a track. The
// observed one is the actuarial life table, with Greenwood's variance, up to where few spans are left.
func (c *comparison) curve() []Point {
	exponential, _ := c.exponential.population()
	two, _ := c.two.population()
	power, _ := c.power.population()
	points := []Point{}
	survival, logVariance := 1.0, 0.0
	atRisk := c.count(func(k class) bool { return !k.underWay })
	for bin := 0; atRisk >= fewestReaching && survival > 0; bin++ {
		fitted := func(p population) float64 { return p.begun(edge(bin)) / p.begun(1) }
		factor := math.Exp(numeric.Z95 * math.Sqrt(logVariance))
		points = append(points, Point{
			Time: c.from * edge(bin), Observed: survival, Low: survival / factor, High: min(1, survival*factor),
			Exponential: fitted(exponential), TwoExponential: fitted(two), Power: fitted(power),
		})
		ended := c.count(func(k class) bool { return k == class{bin: bin} })
		censored := c.count(func(k class) bool { return k == class{bin: bin, unfinished: true} })
		exposed := atRisk - censored/2
		survival *= 1 - ended/exposed
		logVariance += ended / (exposed * (exposed - ended))
		atRisk -= ended + censored
	}
	return points
}
