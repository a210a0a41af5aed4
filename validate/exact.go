package validate

import (
	"context"
	"errors"
	"math"

	"github.com/levyfit/levyfit/fit/exact"
	"github.com/levyfit/levyfit/fit/walk"
)

// AddExact puts the exact solution of the walk beside its simulation, at each lag
// where there is one.
func (r *Result) AddExact(ctx context.Context, m walk.Model, workers int) error {
	if errors.Is(exact.Covers(m), exact.ErrUnsolved) {
		return nil
	}
	for i := range r.Lags {
		l := &r.Lags[i]
		p, err := exact.NewProfile(ctx, m, l.Time, exact.Options{Quick: true, Workers: workers})
		if errors.Is(err, exact.ErrUnsolved) || err == nil && p.Simulated != "" {
			return nil
		} else if err != nil {
			return err
		}
		var ks float64
		for k := range l.Profile {
			shell := &l.Profile[k]
			shell.Exact = p.CDF(shell.Radius)
			ks = max(ks, math.Abs(shell.Exact-shell.Simulated))
		}
		if m.Start != walk.Fresh { // later stretches of a track do not start fresh
			l.ExactKS = &ks
		}
	}
	return nil
}
