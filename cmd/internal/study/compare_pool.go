package main

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/resultfolder"
	"github.com/levyfit/levyfit/internal/parallel"
)

// analysePool analyses n recordings of one walk into folders under dir, and reads
// them back. A folder that is there already is not analysed again.
func analysePool(ctx context.Context, dir string, alpha float64, firstSeed, n, workers int) ([]*pipeline.Results, error) {
	pool := make([]*pipeline.Results, n)
	err := parallel.For(ctx, workers, n, func(i int) (err error) {
		e := experiment{
			Walk:      config.Walk{Dim: 2, Law: "lomax", Alpha: alpha, Mu: 1, Kappa: 2, Speed: 1, Start: "stationary"},
			Recording: config.Recording{Tracks: 50, Frames: 300, FrameInterval: 0.2, Noise: 0.01}, seed: uint64(firstSeed + i),
		}
		folder := filepath.Join(dir, fmt.Sprintf("alpha-%g-seed-%d", alpha, e.seed))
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
