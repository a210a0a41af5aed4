package tail

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"sync/atomic"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/parallel"
)

// Bootstrap says how to resample. Results do not depend on Workers.
type Bootstrap struct {
	Resamples int
	Seed      uint64
	// Workers is the number of goroutines; 0 means one a core.
	Workers int
	// Progress, if not nil, is told the share that is done, from several goroutines.
	Progress func(done float64)
}

// Validate reports a number of resamples that is out of range.
func (b Bootstrap) Validate() error {
	if b.Resamples < 40 || b.Resamples > 1e6 {
		return fmt.Errorf("resamples is %d; a bootstrap needs from 40 to 1000000", b.Resamples)
	}
	return nil
}

// Resample returns the estimates with 95% intervals, from fits to values drawn with
// replacement. Each repeats a scan for xmin, and keeps the body. The exponent's
// interval is never narrower than that of the profile likelihood.
func (f *Fit) Resample(ctx context.Context, b Bootstrap) (Estimates, error) {
	if err := b.Validate(); err != nil {
		return Estimates{}, err
	}
	draws := make([][]float64, len(f.Parameters)+1) // the exponent comes last
	for k := range draws {
		for range b.Resamples {
			draws[k] = append(draws[k], math.NaN())
		}
	}
	err := f.replicate(ctx, b, newSource(f, false), func(i int, refitted fitted) {
		for k, p := range f.parameters(refitted) {
			draws[k][i] = p.value
		}
		draws[len(draws)-1][i] = 1 + refitted.power()
	})
	if err != nil {
		return Estimates{}, err
	}
	var e Estimates
	for k, p := range f.Parameters {
		if q := estimate.NewQuantity(p.Value, draws[k], ""); q != nil {
			p.Quantity = *q
		}
		e.Parameters = append(e.Parameters, p)
	}
	if f.Exponent != nil {
		low, high := estimate.NewQuantity(f.Exponent.Value, draws[len(draws)-1], "").Interval()
		profileLow, profileHigh := f.Exponent.Interval()
		e.Exponent = &estimate.Quantity{Value: f.Exponent.Value, Low: new(max(1-f.best.shift(), min(low, profileLow)))}
		high = max(high, profileHigh)
		if high < 0.9*mostPower {
			e.Exponent.High = &high
		}
	}
	return e, nil
}

// Goodness is the outcome of a test of fit.
type Goodness struct {
	// P is the share of samples from the fitted law that lie as far from their own
	// fit as the data do from theirs. A small P rejects the law.
	P float64 `json:"p_value"`
	// StandardError is the part of P that is due to chance in resampling.
	StandardError float64 `json:"standard_error"`
	// Resamples counts the samples that could be fitted.
	Resamples int `json:"resamples"`
}

// PValue tests the fit by its Distance. Samples are drawn from the fitted law, and
// censored as the data are. Below a scanned xmin they are drawn from the data, and
// each has a scan of its own.
func (f *Fit) PValue(ctx context.Context, b Bootstrap) (*Goodness, error) {
	if err := b.Validate(); err != nil {
		return nil, err
	}
	var tried, farther atomic.Int64
	err := f.replicate(ctx, b, newSource(f, true), func(_ int, refitted fitted) {
		if d := refitted.distance(); finite(d) {
			tried.Add(1)
			if d >= f.Distance*(1-1e-9) {
				farther.Add(1)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	n := float64(tried.Load())
	if n == 0 {
		return nil, errors.New("no sample from the fitted law could be fitted in turn; try another law, or no resamples")
	}
	p := (1 + float64(farther.Load())) / (1 + n)
	return &Goodness{P: p, StandardError: math.Sqrt(p * (1 - p) / n), Resamples: int(n)}, nil
}

// replicate fits each sample of a source, and passes on the fit while its storage
// lasts. It passes over a sample whose values are all alike.
func (f *Fit) replicate(ctx context.Context, b Bootstrap, from *source, use func(i int, refitted fitted)) error {
	type scratch struct {
		drawer
		scanner scanner
	}
	var done atomic.Int64
	return parallel.ForWith(ctx, b.Workers, b.Resamples, func() *scratch { return &scratch{drawer: drawer{source: from}} },
		func(w *scratch, i int) error {
			stream := 2 * uint64(i)
			if from.law != nil {
				stream++
			}
			if s := w.draw(rand.New(rand.NewPCG(b.Seed, stream))); s.varies() && f.Scanned {
				use(i, w.scanner.scan(s))
			} else if s.varies() {
				use(i, f.best.refit(s))
			}
			if b.Progress != nil {
				b.Progress(float64(done.Add(1)) / float64(b.Resamples))
			}
			return nil
		})
}
