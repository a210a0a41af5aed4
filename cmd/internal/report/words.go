package report

import (
	"fmt"
	"html"
	"html/template"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/internal/text"
)

// grouped spells a count with commas between its thousands.
func grouped(n int) string {
	s := strconv.Itoa(n)
	for i := len(s) - 3; i > 0; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return grouped(n) + " " + noun + "s"
}

// sentence gives a reason a capital and a full stop. A Greek symbol keeps its case.
func sentence(s string) string {
	if s == "" {
		return ""
	}
	if s[0] < unicode.MaxASCII {
		s = strings.ToUpper(s[:1]) + s[1:]
	}
	return strings.TrimSuffix(s, ".") + "."
}

// listed joins words as in "a, b and c".
func listed(words []string) string {
	if n := len(words) - 1; n > 0 {
		return strings.Join(words[:n], ", ") + " and " + words[n]
	}
	return strings.Join(words, "")
}

var (
	symbols = strings.NewReplacer("^(1/(1+α))", "<sup>1/(1+α)</sup>", "^(1+α)", "<sup>1+α</sup>", "^(−2−α)", "<sup>−2−α</sup>",
		"D_eff", "D<sub>eff</sub>", "D₁₊α", "D<sub>1+α</sub>", "D₂", "D<sub>2</sub>", "m⁰", "m<sup>0</sup>")
	exponent = regexp.MustCompile(`\b(\d(?:\.\d+)?)e(?:\+|(-))0*(\d+)\b`)
	negative = regexp.MustCompile(`(^|[ (>])-([\d∞])`)
	quoted   = regexp.MustCompile("`([^`]+)`")
)

// typeset escapes the product's own words, and sets their symbols and numbers properly.
func typeset(s string) template.HTML {
	s = exponent.ReplaceAllString(html.EscapeString(text.Printable(s)), "$1×10<sup>$2$3</sup>")
	s = quoted.ReplaceAllString(negative.ReplaceAllString(s, "$1−$2"), "<code>$1</code>")
	return template.HTML(symbols.Replace(s))
}

const noTail, openWord = "no power tail seen", "open"

// tailless reports whether α stands at the bound of its fit, where it means no tail at all.
func tailless(alpha *estimate.Quantity) bool {
	return alpha != nil && alpha.Value > 0.9*law.LargestAlpha
}

// isCalibrated reports whether the model is the calibrated walk, and not that of the measured runs.
func isCalibrated(r *pipeline.Results) bool { return r.Model != nil && r.Model.Measured == nil }

// interval spells a quantity with its interval, in words where an end is open.
func interval(q *estimate.Quantity) string {
	if q == nil {
		return "–"
	}
	switch low, high := q.Interval(); {
	case math.IsInf(low, -1) && math.IsInf(high, 1):
		return text.Rounded(q.Value) + " (unbounded)"
	case math.IsInf(low, -1):
		return fmt.Sprintf("%s (up to %s)", text.Rounded(q.Value), text.Rounded(high))
	case math.IsInf(high, 1):
		return fmt.Sprintf("%s (%s or more)", text.Rounded(q.Value), text.Rounded(low))
	case low == high:
		return text.Rounded(q.Value) + " (no interval)" // as when one run is resampled
	case text.Rounded(low) == text.Rounded(high):
		digits := min(7, max(4, 2+int(math.Log10(math.Abs(high)/(high-low)))))
		return fmt.Sprintf("%.*g (%.*g to %.*g)", digits, q.Value, digits, low, digits, high)
	}
	return q.String()
}

func value(q *estimate.Quantity) string {
	if q == nil {
		return "–"
	}
	return text.Rounded(q.Value)
}

// conventions spells α as other tools name it.
func conventions(alpha float64) string {
	return fmt.Sprintf("α = %.2f is a density exponent of %.2f (ecology's μ; the alpha of powerlaw and plfit) and a survival exponent of %.2f.",
		alpha, 2+alpha, 1+alpha)
}

// lawName spells the name of a run-time law for people.
func lawName(name string) string {
	switch name {
	case "power":
		return "power tail"
	case "power-cutoff":
		return "cut-off power"
	case "lognormal":
		return "log-normal"
	}
	return name
}

// effectWords holds for each effect of a calibration a short name, and what its size is.
var effectWords = map[string]struct{ name, size string }{
	"free_body":              {"shape of short runs", "Burr shape of the run-time law; 1 is the Lomax law"},
	"cutoff":                 {"cut-off", "time beyond which the power tail dies away"},
	"speed_cv":               {"speed change between runs", "coefficient of variation"},
	"reversals":              {"reversals", "share of turns that tend backwards"},
	"rest":                   {"rests", "mean time at rest for each run"},
	"rest_share":             {"runs that end in a rest", "share of runs"},
	"wobble":                 {"curving of runs", "rotational diffusion coefficient"},
	"speed_fluctuation":      {"speed change within runs", "coefficient of variation"},
	"speed_fluctuation_time": {"duration of speed changes", "time over which a change within a run fades"},
	"speed_memory":           {"speed kept through turns", "chance at each turn"},
	"speed_spread":           {"speed differences between individuals", "coefficient of variation"},
	"run_time_spread":        {"run-time differences between individuals", "standard deviation of the logarithm"},
	"still":                  {"motionless individuals", "share of individuals"},
	"drift":                  {"drift", "speed of a uniform flow"},
	"smoothing":              {"smoothing by the tracker", "variance of its moving average"},
}

func effectName(name string) string {
	if words, known := effectWords[name]; known {
		return words.name
	}
	return strings.ReplaceAll(name, "_", " ")
}
