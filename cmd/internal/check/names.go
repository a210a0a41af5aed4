package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/internal/decision"
)

// choices lists the values of the keys that take one.
var choices = map[string][]string{
	"regime":      {"levy", "diffusive", "ballistic", "undetermined"},
	"levy":        {"supported", "rejected", "open"},
	"reason_code": decision.Codes(),
	lawKey:        {"exponential", "broad", "power"},
	kindKey:       {"diffusive", "superdiffusive", "subdiffusive", "confined", "persistent", "unclear"},
	levyKey:       {"supported", "rejected", "open"},
	"verdict":     {"pass", "fail", "inconclusive"},
	"law":         {"power", "power-cutoff", "exponential", "two-exponential", "three-exponential", "gamma", "lognormal"},
}

// known returns an error with a suggestion, unless name is one of the choices.
func known(kind, name string, choices []string) error {
	if slices.Contains(choices, name) {
		return nil
	}
	nearest, distance := words.Nearest(name, choices)
	if distance > 1+len(name)/3 && len(choices) < 30 {
		return fmt.Errorf("unknown %s %q; it must be one of %s", kind, name, strings.Join(choices, ", "))
	}
	return fmt.Errorf("unknown %s %q; did you mean %q?", kind, name, nearest)
}
