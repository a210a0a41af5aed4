package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit/measured"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

func halvesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "halves INPUT...",
		Short: "Measure μ and ψ on random halves of the individuals, and compare their scatter with that of the runs as cut",
		Args:  cobra.MinimumNArgs(1),
	}
	var reading ingest.Options
	flags := cmd.Flags()
	splits := flags.Int("splits", 100, "random splits of the individuals into two halves")
	seed := flags.Uint64("seed", 1, "seed of the splits")
	flags.Float64Var(&reading.FrameInterval, "frame-interval", 0, "seconds a frame, for files that count frames")
	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		data, err := ingest.Read(cmd.Context(), files, reading)
		if err != nil {
			return err
		}
		whole, err := measureRuns(cmd.Context(), data)
		if err != nil {
			return err
		}
		if whole == nil || len(data.Individuals()) < 2 {
			return fmt.Errorf("%s: the study needs two individuals or more, with runs", files[0])
		}
		pairs, err := measureHalves(cmd.Context(), data, *splits, *seed)
		if err != nil {
			return err
		}
		printHalves(whole, pairs)
		return nil
	}
	return cmd
}

// A runEstimate holds μ and ψ, as cut and corrected.
type runEstimate struct {
	cut      measured.AtScale
	mu, psi  *estimate.Quantity
	resolved bool
}

// measureRuns returns nil for tracks without runs.
func measureRuns(ctx context.Context, data *ingest.Dataset) (*runEstimate, error) {
	runs, err := measured.FromTracks(ctx, data, measured.Options{Segmenting: segment.Defaults()})
	if err != nil {
		return nil, err
	}
	own := slices.IndexFunc(runs.ByScale, func(s measured.AtScale) bool { return s.Frames == runs.Scale.Frames })
	if own < 0 {
		return nil, nil
	}
	return &runEstimate{
		cut:      runs.ByScale[own],
		mu:       runs.Quantity("", func(p estimate.Parameters) float64 { return p.Mu }),
		psi:      runs.Quantity("", func(p estimate.Parameters) float64 { return p.Psi }),
		resolved: runs.Resolved,
	}, nil
}

// halve deals the individuals at random into two data sets.
func halve(data *ingest.Dataset, rng *rand.Rand) [2]ingest.Dataset {
	halves := [2]ingest.Dataset{*data, *data}
	halves[0].Tracks, halves[1].Tracks = nil, nil
	individuals := data.Individuals()
	for place, i := range rng.Perm(len(individuals)) {
		half := &halves[place%2]
		half.Tracks = append(half.Tracks, individuals[i].Pieces...)
	}
	return halves
}

// measureHalves analyses each half by itself, as a replicate would be, and returns the splits in which both have runs.
func measureHalves(ctx context.Context, data *ingest.Dataset, splits int, seed uint64) (pairs [][2]*runEstimate, err error) {
	rng := rand.New(rand.NewPCG(seed, 0))
	for range splits {
		var pair [2]*runEstimate
		for k, half := range halve(data, rng) {
			pair[k], err = measureRuns(ctx, &half)
			if err != nil {
				return nil, err
			}
		}
		if pair[0] != nil && pair[1] != nil {
			pairs = append(pairs, pair)
		}
	}
	return pairs, nil
}

// scatter returns the standard deviation of a value between halves.
func scatter(pairs [][2]*runEstimate, value func(*runEstimate) float64) float64 {
	var squares float64
	for _, pair := range pairs {
		difference := value(pair[0]) - value(pair[1])
		squares += difference * difference
	}
	return math.Sqrt(squares / float64(2*len(pairs)))
}

// printHalves gives the scatter of μ as that of its logarithm, so that to shorten every run gains nothing.
func printHalves(whole *runEstimate, pairs [][2]*runEstimate) {
	muCut := scatter(pairs, func(e *runEstimate) float64 { return math.Log(e.cut.Mu.Value) })
	mu := scatter(pairs, func(e *runEstimate) float64 { return math.Log(e.mu.Value) })
	psiCut := scatter(pairs, func(e *runEstimate) float64 { return e.cut.Psi.Value })
	psi := scatter(pairs, func(e *runEstimate) float64 { return e.psi.Value })
	var resolved, oneChord int
	for _, pair := range pairs {
		if pair[0].resolved && pair[1].resolved {
			resolved++
		}
		if pair[0].cut.Frames == pair[1].cut.Frames {
			oneChord++
		}
	}
	fmt.Printf("| | as cut | corrected | scatter as cut | corrected | ratio |\n%s|\n", strings.Repeat("|---", 6))
	fmt.Printf("| μ | %v | %v | %.0f%% | %.0f%% | %.2f |\n", whole.cut.Mu, whole.mu, 100*muCut, 100*mu, mu/muCut)
	fmt.Printf("| ψ | %v | %v | %.3f | %.3f | %.2f |\n", whole.cut.Psi, whole.psi, psiCut, psi, psi/psiCut)
	fmt.Printf("\nOf %d splits with runs, both halves resolve them in %d, and take the same chord in %d.\n", len(pairs), resolved, oneChord)
}
