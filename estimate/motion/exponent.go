package motion

import (
	"math"
	"sort"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/numeric"
)

// Exponent returns the power of time that fits the MSD best over a window of lags, on logarithmic axes.
// Curves of any frame rate are read at the same lags. It is nil if the MSD does not span the window.
func (c Curves) Exponent(w Window) *estimate.Quantity {
	// The curve is read at so many lags, evenly in their logarithm. It is smooth, so more would change nothing.
	const readings = 16
	// An end may miss the curve by this share, which is rounding.
	const rounding = 1e-6
	n := len(c.MSD)
	if n < 2 || !(w.From < w.To) || w.From < c.MSD[0].Time*(1-rounding) || w.To > c.MSD[n-1].Time*(1+rounding) {
		return nil
	}
	// The slope is a weighted sum of the logarithms of the curve's points.
	weights := make([]float64, n)
	step := math.Log(w.To/w.From) / (readings - 1)
	squares := step * step * readings * (readings*readings - 1) / 12
	for i := range readings {
		time := w.From * math.Exp(step*float64(i))
		after := max(1, min(n-1, sort.Search(n, func(k int) bool { return c.MSD[k].Time >= time })))
		share := math.Log(time/c.MSD[after-1].Time) / math.Log(c.MSD[after].Time/c.MSD[after-1].Time)
		weight := step * (float64(i) - (readings-1)/2.0) / squares
		weights[after-1] += weight * (1 - share)
		weights[after] += weight * share
	}
	var slope, variance float64
	for i, weight := range weights {
		if weight == 0 {
			continue
		}
		slope += weight * math.Log(c.MSD[i].Value)
		for j, other := range weights {
			if other != 0 {
				variance += weight * other * c.logCovariance(max(i, j), min(i, j))
			}
		}
	}
	margin := numeric.Z95 * math.Sqrt(variance)
	return estimate.Between(slope, slope-margin, slope+margin, "")
}

// logCovariance is for the points i ≥ j. Results of earlier releases have only each point's interval, and then
// the points are taken to be independent.
func (c Curves) logCovariance(i, j int) float64 {
	switch {
	case len(c.MSDLogCovariance) == len(c.MSD) && j < len(c.MSDLogCovariance[i]):
		return c.MSDLogCovariance[i][j]
	case i != j:
		return 0
	case c.MSD[i].Low == nil:
		return math.Inf(1)
	}
	return math.Pow(math.Log(c.MSD[i].Value / *c.MSD[i].Low)/numeric.Z95, 2)
}

// logCovariances returns Curves.MSDLogCovariance for the samples that are on the curve, or nil if any is unknown.
func logCovariances(msd []sample) (rows [][]float64) {
	var logs []statistic
	for _, at := range msd {
		if at.unseen {
			continue
		}
		log := at.log()
		logs = append(logs, log.scaled(log.deviate(numeric.Z95)/numeric.Z95))
		row := make([]float64, len(logs))
		for j, earlier := range logs {
			row[j] = logs[len(logs)-1].covariance(earlier)
			if math.IsNaN(row[j]) || math.IsInf(row[j], 0) {
				return nil
			}
		}
		rows = append(rows, row)
	}
	return rows
}
