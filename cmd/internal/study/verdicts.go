package main

import (
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/internal/movers"
	"github.com/levyfit/levyfit/internal/parallel"
	"github.com/levyfit/levyfit/validate"
)

// A verdictStudy counts how the walk check ends.
type verdictStudy struct {
	moverStudy
	measuredOnly bool
}

func verdictsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verdicts MOVER...",
		Short: "Count the verdicts of the walk check, under textures drawn at random",
		Args:  cobra.MinimumNArgs(1),
	}
	var study verdictStudy
	study.film = movers.New("", 1)
	study.addFlags(cmd, 10)
	// A burst can span a turn, so that neighbouring runs are no longer independent.
	textures := slices.DeleteFunc(slices.Clone(movers.Textures), func(name string) bool { return name == "bursts" })
	flags := cmd.Flags()
	flags.IntVar(&study.film.Dim, "dim", study.film.Dim, "dimension")
	flags.StringSliceVar(&study.textures, "textures", textures, "textures of which each film gets up to three")
	flags.BoolVar(&study.measuredOnly, "measured-only", false, "calibrate no walk, so that the measured one is always checked")
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		fmt.Println("| mover | films | `pass` | `inconclusive` | `fail` |")
		fmt.Println("|---|---|---|---|---|")
		for _, name := range names {
			counts, err := study.count(cmd.Context(), name)
			if err != nil {
				return err
			}
			fmt.Printf("| %s | %d | %d | %d | %d |\n", name, study.replicates, counts[validate.Pass], counts[validate.Inconclusive], counts[validate.Fail])
		}
		return nil
	}
	return cmd
}

func (study *verdictStudy) count(ctx context.Context, name string) (map[validate.Verdict]int, error) {
	verdicts := make([]validate.Verdict, study.replicates)
	err := parallel.For(ctx, study.workers, len(verdicts), func(i int) (err error) {
		film := study.draw(name, i)
		verdicts[i], err = study.check(ctx, film)
		if err != nil {
			return fmt.Errorf("%s, seed %d: %w", film.Case, film.Seed, err)
		}
		return nil
	})
	counts := map[validate.Verdict]int{}
	for _, verdict := range verdicts {
		counts[verdict]++
	}
	return counts, err
}

func (study *verdictStudy) check(ctx context.Context, film movers.Film) (validate.Verdict, error) {
	data, _, err := recordMovers(ctx, study.generator, film, false)
	if err != nil {
		return "", err
	}
	o := analysis.Defaults()
	o.Workers = 1
	o.Sensitivity.Enabled = false
	o.Calibration.Enabled = !study.measuredOnly
	r, err := analysis.Run(ctx, data, o)
	if err != nil {
		return "", err
	}
	v := r.Validation
	if study.verbose {
		fmt.Fprintf(os.Stderr, "%s seed=%d α=%g calibrated=%t %s: %s\n", film.Case, film.Seed, film.Alpha, r.Calibrated(), v.Verdict, v.Reason)
	}
	return v.Verdict, nil
}
