package main

import (
	"context"
	"fmt"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/resultfolder"
	"github.com/levyfit/levyfit/internal/parallel"
)

// analysePool analyses n recordings of one walk into folders whose paths begin with prefix, and
// reads them back. A folder that is there already is not analysed again.
func analysePool(ctx context.Context, prefix string, w config.Walk, recording config.Recording, firstSeed, n, workers int) ([]*pipeline.Results, error) {
	pool := make([]*pipeline.Results, n)
	err := parallel.For(ctx, workers, n, func(i int) (err error) {
		e := experiment{Walk: w, Recording: recording, seed: uint64(firstSeed + i)}
		folder := fmt.Sprintf("%s-seed-%d", prefix, e.seed)
		if pool[i], err = pipeline.ReadResults(folder); err == nil {
			return nil
		}
		data, err := e.record(ctx)
		if err != nil {
			return err
		}
		c := config.Defaults()
		c.Workers, c.Sensitivity.Enabled = 1, false
		a, err := pipeline.Analyse(ctx, data, c, nil)
		if err != nil {
			return fmt.Errorf("%v: %w", e, err)
		}
		if err := resultfolder.Open(folder, false).Save(ctx, a, nil); err != nil {
			return err
		}
		pool[i], err = pipeline.ReadResults(folder)
		return err
	})
	return pool, err
}
