package plan

import (
	"slices"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/internal/quantity"
)

// Outcome is what the films of one design showed.
type Outcome struct {
	Design
	Films int `json:"films"`
	// ShareLevy is the share of films that showed a Lévy walk. ShareSettled is of those with the right answer,
	// and ShareWrong of those with the opposite one. The others left the question open.
	ShareLevy    float64 `json:"share_levy"`
	ShareSettled float64 `json:"share_settled"`
	ShareWrong   float64 `json:"share_wrong"`
	// The half-widths are those of the 95% intervals, as the median over the films that gave a value. They are nil
	// if none did. D is D₁₊α for a Lévy walk, and otherwise D_eff.
	AlphaHalfWidth *float64 `json:"alpha_half_width"`
	DHalfWidth     *float64 `json:"d_half_width"`
	MuHalfWidth    *float64 `json:"mu_half_width"`
	// These are the same as shares of the value.
	DRelativeHalfWidth  *float64 `json:"d_relative_half_width"`
	MuRelativeHalfWidth *float64 `json:"mu_relative_half_width"`
	// Works says that at least enoughSettled of the films settled the question.
	Works bool `json:"works"`
}

// enoughSettled is the power that experiments are usually planned for.
const enoughSettled = 0.8

// An answer is what a plan keeps of one film's analysis.
type answer struct {
	levy         motion.Support
	alpha, d, mu *estimate.Quantity
}

func answerOf(r *analysis.Result, levy bool) answer {
	a := answer{levy: r.Levy, alpha: r.Estimates.Alpha, d: r.Estimates.DEff, mu: r.Estimates.Mu}
	if levy {
		a.d = r.Estimates.D1Alpha
	}
	return a
}

func summarise(d Design, answers []answer, levy bool) Outcome {
	share := func(found motion.Support) float64 {
		count := len(slices.DeleteFunc(slices.Clone(answers), func(a answer) bool { return a.levy != found }))
		return float64(count) / float64(len(answers))
	}
	o := Outcome{Design: d, Films: len(answers), ShareLevy: share(motion.LevySupported)}
	o.ShareSettled, o.ShareWrong = share(motion.LevyRejected), o.ShareLevy
	if levy {
		o.ShareSettled, o.ShareWrong = o.ShareWrong, o.ShareSettled
	}
	o.Works = o.ShareSettled >= enoughSettled
	o.AlphaHalfWidth, _ = halfWidths(answers, func(a answer) *estimate.Quantity { return a.alpha })
	o.DHalfWidth, o.DRelativeHalfWidth = halfWidths(answers, func(a answer) *estimate.Quantity { return a.d })
	o.MuHalfWidth, o.MuRelativeHalfWidth = halfWidths(answers, func(a answer) *estimate.Quantity { return a.mu })
	return o
}

// halfWidths returns the medians over the films that establish a quantity within two bounds, or nil.
func halfWidths(answers []answer, of func(answer) *estimate.Quantity) (absolute, relative *float64) {
	var widths, shares []float64
	for _, a := range answers {
		if q := of(a); quantity.Known(q) && q.Low != nil && q.High != nil && q.Value != 0 {
			widths = append(widths, (*q.High-*q.Low)/2)
			shares = append(shares, (*q.High-*q.Low)/2/q.Value)
		}
	}
	return median(widths), median(shares)
}

func median(values []float64) *float64 {
	if len(values) == 0 {
		return nil
	}
	slices.Sort(values)
	return new((values[(len(values)-1)/2] + values[len(values)/2]) / 2)
}
