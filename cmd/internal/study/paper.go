package main

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/walk"
)

func paperCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "paper", Short: "Repeat the paper's experiment: simulated against analytic m⁰", Args: cobra.NoArgs}
	walkers := cmd.Flags().Int("walkers", 1e4, "number of walkers")
	end := cmd.Flags().Float64("time", 1e5, "time at which they are compared")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		const limit = 0.025
		fmt.Print("| κ | D₂ | D₁₊α | KS distance | simulation |\n|---|---|---|---|---|\n")
		var worst float64
		for _, kappa := range []float64{0, 10} {
			m := walk.Model{Dim: 2, RunTime: law.LomaxWithMean(0.5, 1), Turn: walk.Turn{Kappa: kappa}, Speed: walk.Speed{Mean: 1}, Start: walk.Fresh}
			sim, err := walk.New(m, walk.Camera{})
			if err != nil {
				return err
			}
			equation, err := fit.NewAsymptotic(fit.ParametersOf(m))
			if err != nil {
				return err
			}
			start := time.Now()
			radii, err := sim.Radii(cmd.Context(), walk.Sample{Walkers: *walkers, Seed: 1}, *end)
			if err != nil {
				return err
			}
			elapsed := time.Since(start)
			ks := distanceTo(radii, func(r float64) float64 { return equation.CDF(*end, r) })
			worst = max(worst, ks)
			fmt.Printf("| %g | %.3f | %.3f | %.4f | %.1f s |\n", kappa, equation.D2, equation.D1Alpha, ks, elapsed.Seconds())
		}
		if worst >= limit {
			return fmt.Errorf("a KS distance of %.4f is not under %g", worst, limit)
		}
		return nil
	}
	return cmd
}
