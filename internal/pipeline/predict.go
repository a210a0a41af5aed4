package pipeline

import (
	"fmt"
	"math"

	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
)

// Prediction is the theory of one walk. A value that diverges or does not apply is nil.
type Prediction struct {
	Alpha            *float64 `json:"alpha"`
	Mu               *float64 `json:"mu"`
	Gamma            *float64 `json:"gamma"`
	Psi              *float64 `json:"psi"`
	D2               *float64 `json:"d2"`
	D2SpeedCorrected *float64 `json:"d2_speed_corrected"`
	D1Alpha          *float64 `json:"d_1_alpha"`
	D1AlphaAsPrinted *float64 `json:"d_1_alpha_as_printed"`
	DEff             *float64 `json:"d_eff"`
	DEffAsPrinted    *float64 `json:"d_eff_as_printed"`

	Time    float64  `json:"time"`
	Spread  *float64 `json:"spread"`
	Profile []Point  `json:"profile"`
	// Units is nil unless the walk was fitted to data.
	Units    *ingest.Units    `json:"units"`
	Warnings []ingest.Warning `json:"warnings"`
}

// Point is m⁰ at one distance from the start.
type Point struct {
	R                 float64  `json:"r"`
	AsymptoticDensity *float64 `json:"asymptotic_density"`
	AsymptoticCDF     *float64 `json:"asymptotic_cdf"`
}

func finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}

// Predict returns the coefficients of a walk, and m⁰ at time t and the given radii.
func Predict(m walk.Model, t float64, radii []float64) *Prediction {
	p := fit.ParametersOf(m)
	c := fit.Compute(p)
	out := &Prediction{
		Alpha: finite(p.Alpha), Mu: finite(p.Mu), Gamma: finite(p.Gamma), Psi: finite(p.Psi),
		D2: finite(c.D2), D2SpeedCorrected: finite(c.D2SpeedCorrected), DEff: finite(c.DEff), DEffAsPrinted: finite(c.DEffAsPrinted),
		Time: t, Profile: []Point{}, Warnings: []ingest.Warning{},
	}
	if out.Gamma != nil {
		out.D1Alpha, out.D1AlphaAsPrinted, out.Spread = finite(c.D1Alpha), finite(c.D1AlphaAsPrinted), finite(c.Spread(p.Alpha, t))
	}
	equation, err := fit.NewAsymptotic(p)
	if err != nil {
		out.Warnings = append(out.Warnings, ingest.Warning{Code: "asymptotic_undefined", Message: fmt.Sprintf("The long-time m⁰ is undefined: %v.", err)})
	}
	for _, r := range radii {
		point := Point{R: r}
		if err == nil {
			point.AsymptoticDensity, point.AsymptoticCDF = finite(equation.Density(t, r)), finite(equation.CDF(t, r))
		}
		out.Profile = append(out.Profile, point)
	}
	return out
}
