package config

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// unknownKey returns an error that suggests the nearest key. A right name in the
// wrong section counts as near.
func unknownKey(key string, settings []Setting) error {
	name := func(key string) string { return key[strings.LastIndex(key, ".")+1:] }
	nearest, least := "", 0
	for _, s := range settings {
		distance := min(2*levenshtein.ComputeDistance(key, s.Key), 1+2*levenshtein.ComputeDistance(name(key), name(s.Key)))
		if nearest == "" || distance < least {
			nearest, least = s.Key, distance
		}
	}
	return fmt.Errorf("unknown setting %q; did you mean %q? `levyfit init` lists them all", key, nearest)
}
