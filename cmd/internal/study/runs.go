package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/movers"
	"github.com/levyfit/levyfit/validate"
)

func runsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "runs [MOVER...]",
		Short: "Hold the cuts, μ, ψ and the verdict against the truth, for movers that run, under each texture in turn",
	}
	study := moverStudy{film: movers.New("", 1), withTurns: true}
	study.addFlags(cmd, 5)
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		if len(names) == 0 {
			names = []string{"tumbling", "flicking", "levy"}
		}
		fmt.Printf("| mover | chord | turns found | cuts true | error in μ | within 20%% | covered | error in ψ | within 0.1 | covered | `fail` |\n%s|\n", strings.Repeat("|---", 11))
		for _, name := range names {
			for _, texture := range []string{"", "+sway", "+stride", "+inertia", "+jitter", "+glitch"} {
				trials, err := study.run(cmd.Context(), name+texture)
				if err != nil {
					return err
				}
				fmt.Println(runsRow(name+texture, trials))
			}
		}
		return nil
	}
	return cmd
}

func runsRow(name string, trials []trial) string {
	var cuts movers.Agreement
	var chord float64
	for _, t := range trials {
		cuts = movers.Agreement{Sharp: cuts.Sharp + t.cuts.Sharp, Found: cuts.Found + t.cuts.Found, Cuts: cuts.Cuts + t.cuts.Cuts, True: cuts.True + t.cuts.True}
		chord += float64(t.Runs.Scale.Frames) / float64(len(trials))
	}
	mu := comparison(func(t trial) (*estimate.Quantity, float64) { return t.Estimates.Mu, t.truth.Mu }).score(trials, true)
	psi := comparison(func(t trial) (*estimate.Quantity, float64) { return t.Estimates.Psi, t.truth.Psi }).score(trials, false)
	return fmt.Sprintf("| %s | %.2g | %.0f%% | %.0f%% | %s | %s | %s | %s | %s | %s | %s |", name, chord, 100*cuts.Recall(), 100*cuts.Precision(),
		mu.bias("%+.0f ± %.0f%%", 100), mu.within(0.2), mu.coverage(), psi.bias("%+.2f ± %.2f", 1), psi.within(0.1), psi.coverage(),
		outOf(countOf(trials, func(t trial) bool { return t.Validation.Verdict == validate.Fail }), len(trials)))
}
