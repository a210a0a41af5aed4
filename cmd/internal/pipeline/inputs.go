package pipeline

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/ingest"
)

// ErrNoInput is returned when neither the caller nor the settings name a file.
var ErrNoInput = errors.New("no input: name a track file, or list inputs in a --config file")

// Expand replaces each glob pattern by the files that match it. A name that
// exists is never taken for a pattern.
func Expand(patterns []string) ([]string, error) {
	if len(patterns) == 0 {
		return nil, ErrNoInput
	}
	var paths []string
	for _, pattern := range patterns {
		if _, err := os.Stat(pattern); err == nil || !strings.ContainsAny(pattern, "*?[") {
			paths = append(paths, pattern)
			continue
		}
		matches, err := filepath.Glob(pattern)
		if err != nil || len(matches) == 0 {
			return nil, fmt.Errorf("%s: no file matches; check the path and the pattern", pattern)
		}
		paths = append(paths, matches...)
	}
	return paths, nil
}

// Read reads the inputs that the settings name, as one data set.
func Read(ctx context.Context, c config.Config) (*ingest.Dataset, error) {
	paths, err := Expand(c.Inputs)
	if err != nil {
		return nil, err
	}
	return ingest.Read(ctx, paths, c.Reading())
}
