package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/internal/movers"
)

func rangesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "ranges [MOVER...]",
		Short: "Hold the law of run times and the Lévy range against the truth, for walks that end and for their mimics",
	}
	study := moverStudy{film: movers.New("", 1)}
	study.addFlags(cmd, 20)
	flags := cmd.Flags()
	flags.Float64SliceVar(&study.cutoffs, "cutoffs", []float64{30, 50, 100}, "times that end a Lévy walk, of which each film gets one")
	flags.StringSliceVar(&study.textures, "textures", []string{"sway", "stride", "inertia", "jitter", "glitch", "paced"}, "textures of which each film gets up to three")
	flags.IntVar(&study.film.Dim, "dim", study.film.Dim, "dimension")
	flags.BoolVar(&study.uncalibrated, "uncalibrated", false, "fit no walk through the camera, which is several times quicker")
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		if len(names) == 0 {
			names = []string{"truncated", "abrupt", "levy+curving", "humped+curving", "rare+curving", "switching", "composite", "threefold", "restless", "tumbling"}
		}
		fmt.Printf("| mover | law: exponential, broad, power | range named | seen to end | denied | error in α | within 0.25 | α covered | D₁₊α covered | end within a factor of 2 | error in D_eff | covered |\n%s|\n", strings.Repeat("|---", 12))
		for _, name := range names {
			trials, err := study.run(cmd.Context(), name)
			if err != nil {
				return err
			}
			fmt.Println(rangesRow(name, trials))
		}
		return nil
	}
	return cmd
}

// rangesRow scores the estimates of the films in which a range is named.
func rangesRow(name string, trials []trial) string {
	var named []trial
	laws := map[string]int{}
	for _, t := range trials {
		if t.LevyRange != nil {
			named = append(named, t)
		}
		if t.Runs.Law != nil {
			laws[string(*t.Runs.Law)]++
		}
	}
	ended := countOf(named, func(t trial) bool { return t.LevyRange.Ends() })
	nearEnd := countOf(named, func(t trial) bool {
		end := t.Estimates.CrossoverTime
		return t.LevyRange.Ends() && end != nil && end.Value > t.film.Cutoff/2 && end.Value < 2*t.film.Cutoff
	})
	denied := countOf(trials, func(t trial) bool { return t.Levy == motion.LevyRejected })
	alpha := comparison(ofAlpha).score(named, false)
	d1Alpha := comparison(ofD1Alpha).score(named, true)
	d := comparison(func(t trial) (*estimate.Quantity, float64) { return t.Estimates.DEff, t.truth.D }).score(named, true)
	return fmt.Sprintf("| %s | %d, %d, %d | %s | %d | %d | %s | %s | %s | %s | %s | %s | %s |", name, laws["exponential"], laws["broad"], laws["power"],
		outOf(len(named), len(trials)), ended, denied, alpha.bias("%+.2f ± %.2f", 1), alpha.within(0.25), alpha.coverage(), d1Alpha.coverage(),
		outOf(nearEnd, ended), d.bias("%+.0f ± %.0f%%", 100), d.coverage())
}
