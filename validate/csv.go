package validate

import (
	"encoding/csv"
	"io"
	"math"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/text"
)

// Densities returns the mean m⁰ between an inner shell and s, per unit of
// length, area or volume, at the radius halfway between them.
func (s Shell) Densities(inner Shell, dim int) Shell {
	n := float64(dim)
	volume := math.Pow(math.Pi, n/2) / math.Gamma(1+n/2) * (math.Pow(s.Radius, n) - math.Pow(inner.Radius, n))
	return Shell{
		Radius: (s.Radius + inner.Radius) / 2, Observed: (s.Observed - inner.Observed) / volume,
		Simulated: (s.Simulated - inner.Simulated) / volume, Exact: (s.Exact - inner.Exact) / volume,
		Asymptotic: (s.Asymptotic - inner.Asymptotic) / volume,
	}
}

// WriteProfiles writes m⁰ at each lag as CSV, one row a radial shell.
func (r *Result) WriteProfiles(w io.Writer, dim int, units ingest.Units) error {
	out := csv.NewWriter(w)
	// The writer keeps its first error for Flush.
	_ = out.Write([]string{
		"lag", "r_inner", "r_outer", "observed_density", "simulated_density", "exact_density", "asymptotic_density",
		"observed_cdf", "simulated_cdf", "exact_cdf", "asymptotic_cdf", "time_unit", "length_unit",
	})
	for _, l := range r.Lags {
		var inner Shell
		for _, s := range l.Profile {
			d := s.Densities(inner, dim)
			var row []string
			for _, v := range []float64{l.Time, inner.Radius, s.Radius, d.Observed, d.Simulated, d.Exact, d.Asymptotic, s.Observed, s.Simulated, s.Exact, s.Asymptotic} {
				row = append(row, text.Number(v))
			}
			_ = out.Write(append(row, text.Cell(units.Time), text.Cell(units.Length)))
			inner = s
		}
	}
	out.Flush()
	return out.Error()
}
