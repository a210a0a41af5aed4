package compare

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/stored"
)

// Load reads data sets from arguments of the form PATH or CONDITION=PATH. A path
// names results, a batch or a glob pattern of them. Where no condition is given,
// by the argument or by a batch, each data set is its own.
func Load(args []string) (all []stored.DataSet, err error) {
	for _, arg := range args {
		condition, pattern, named := strings.Cut(arg, "=")
		if _, err := os.Stat(arg); err == nil || !named {
			condition, pattern = "", arg
		} else if condition == "" || pattern == "" {
			return nil, fmt.Errorf("%q must be a path, or CONDITION=PATH", arg)
		}
		paths, err := pipeline.Expand([]string{pattern})
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			sets, isBatch, err := stored.Read(path)
			if err != nil {
				return nil, err
			}
			if isBatch && (len(args) > 1 || len(paths) > 1) {
				for i := range sets {
					sets[i].Name = filepath.Join(path, sets[i].Name) // batches may share names
				}
			}
			label(sets, condition)
			all = append(all, sets...)
		}
	}
	return all, nil
}

func label(sets []stored.DataSet, condition string) {
	unlabelled := !slices.ContainsFunc(sets, func(d stored.DataSet) bool { return d.Condition != "" })
	for i := range sets {
		if condition != "" {
			sets[i].Condition = condition
		} else if unlabelled {
			sets[i].Condition = sets[i].Name
		}
	}
}
