package config

import (
	"fmt"

	"github.com/levyfit/levyfit/cmd/internal/words"
)

// unknownKey returns an error that suggests the nearest key.
func unknownKey(key string, settings []Setting) error {
	var keys []string
	for _, s := range settings {
		keys = append(keys, s.Key)
	}
	nearest, _ := words.Nearest(key, keys)
	return fmt.Errorf("unknown setting %q; did you mean %q? `levyfit init` lists them all", key, nearest)
}
