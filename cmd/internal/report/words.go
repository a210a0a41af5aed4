package report

import (
	"fmt"
	"strings"
)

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
