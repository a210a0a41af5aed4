// Package parallel spreads numbered jobs over goroutines.
//
// Callers stay deterministic by making each job depend on its number alone and
// by combining the results in job order.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Count returns the number of goroutines for a workers setting, where zero or
// less means one a core.
func Count(workers int) int {
	if workers <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return workers
}

// For calls job(i) for every i in [0, n) and returns the first error.
func For(ctx context.Context, workers, n int, job func(i int) error) error {
	return ForWith(ctx, workers, n, func() struct{} { return struct{}{} },
		func(_ struct{}, i int) error { return job(i) })
}

// ForWith is For with scratch space that each goroutine makes once.
func ForWith[S any](ctx context.Context, workers, n int, scratch func() S, job func(s S, i int) error) error {
	group, running := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(Count(workers), n) {
		group.Go(func() (err error) {
			// A panic here could not be caught by the caller, and would end a whole batch.
			defer func() {
				if r := recover(); r != nil {
					err = fmt.Errorf("internal error: %v", r)
				}
			}()
			s := scratch()
			for i := int(next.Add(1)) - 1; i < n && running.Err() == nil; i = int(next.Add(1)) - 1 {
				if err := job(s, i); err != nil {
					return err
				}
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
