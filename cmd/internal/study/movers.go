package main

import (
	"context"
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/movers"
	"github.com/levyfit/levyfit/internal/parallel"
)

type moverStudy struct {
	// withTurns asks a generator for the true turns too, and checks the walk.
	withTurns bool
	// film holds what all films share, with the first one's seed.
	film                movers.Film
	replicates, workers int
	textures            []string
	// cutoffs is empty if all films have the usual one.
	cutoffs             []float64
	uncalibrated        bool
	generator           string
	motionOnly, verbose bool
}

// A trial is the analysis of one film.
type trial struct {
	film  movers.Film
	truth movers.Truth
	analysis.Result
	// cuts is zero unless the study is withTurns.
	cuts movers.Agreement
}

func moversCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "movers [MOVER...]",
		Short: "Analyse movers from outside levyfit's family of walks, under textures drawn at random",
		Long:  "Movers, all by default: " + strings.Join(movers.Names, ", "),
	}
	study := moverStudy{film: movers.New("", 1)}
	flags, film := cmd.Flags(), &study.film
	study.addFlags(cmd, 20)
	flags.IntVar(&film.Dim, "dim", film.Dim, "dimension")
	flags.IntVar(&film.Tracks, "tracks", film.Tracks, "movers in a film")
	flags.IntVar(&film.Frames, "frames", film.Frames, "frames in a film")
	flags.Float64Var(&film.View, "view", 0, "side of a field of view, in typical steps")
	flags.Float64Var(&film.Arena, "arena", 0, "side of an arena with reflecting walls, in typical steps")
	flags.StringSliceVar(&study.textures, "textures", movers.Textures, "textures of which each film gets up to three")
	flags.BoolVar(&study.motionOnly, "motion-only", false, "answer from the motion alone, as `levyfit measure` sees it")
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		if len(names) == 0 {
			names = movers.Names
		}
		var tables moverTables
		for _, name := range names {
			trials, err := study.run(cmd.Context(), name)
			if err != nil {
				return err
			}
			tables.add(name, trials)
		}
		fmt.Print(tables.String())
		return nil
	}
	return cmd
}

func (study *moverStudy) addFlags(cmd *cobra.Command, replicates int) {
	flags := cmd.Flags()
	flags.IntVar(&study.replicates, "replicates", replicates, "films of each mover")
	flags.IntVar(&study.workers, "workers", 0, "films analysed at once, or 0 for one a core")
	flags.Uint64Var(&study.film.Seed, "first-seed", study.film.Seed, "seed of the first film")
	flags.StringVar(&study.generator, "generator", "", "`program` that makes the tracks and their truth instead")
	flags.BoolVarP(&study.verbose, "verbose", "v", false, "describe each film on standard error")
}

func (study *moverStudy) run(ctx context.Context, name string) ([]trial, error) {
	trials := make([]trial, study.replicates)
	return trials, parallel.For(ctx, study.workers, len(trials), func(i int) (err error) {
		trials[i], err = study.try(ctx, study.draw(name, i))
		return err
	})
}

// draw returns a mover's i-th film, with α from 0.3 to 0.7 and some textures in their given order.
func (study *moverStudy) draw(name string, i int) movers.Film {
	f, hash := study.film, fnv.New64()
	f.Seed += uint64(i)
	hash.Write([]byte(name))
	rng := rand.New(rand.NewPCG(f.Seed, hash.Sum64()))
	f.Case, f.Alpha = name, math.Round(30+40*rng.Float64())/100
	for _, k := range slices.Sorted(slices.Values(rng.Perm(len(study.textures))[:min(len(study.textures), rng.IntN(4))])) {
		f.Case += "+" + study.textures[k]
	}
	if len(study.cutoffs) > 0 {
		f.Cutoff = study.cutoffs[rng.IntN(len(study.cutoffs))]
	}
	return f
}

func (study *moverStudy) try(ctx context.Context, f movers.Film) (t trial, err error) {
	var data *ingest.Dataset
	t.film = f
	if data, t.truth, err = recordMovers(ctx, study.generator, f, study.withTurns); err == nil {
		err = study.analyse(ctx, data, &t)
	}
	if err != nil {
		return t, fmt.Errorf("%s, seed %d: %w", f.Case, f.Seed, err)
	}
	t.Model = nil // a measured walk is large, and no table needs it
	if study.verbose {
		fmt.Fprintln(os.Stderr, t.describe())
	}
	return t, nil
}

func (study *moverStudy) analyse(ctx context.Context, data *ingest.Dataset, t *trial) error {
	o := analysis.Defaults()
	o.Workers = 1
	o.Sensitivity.Enabled = false
	o.Calibration.Enabled = !study.uncalibrated
	analyse := analysis.Answer
	if study.motionOnly {
		analyse = analysis.Measure
	} else if study.withTurns {
		analyse = analysis.Run
	}
	r, err := analyse(ctx, data, o)
	if err != nil {
		return err
	}
	if study.withTurns && !study.motionOnly {
		t.cuts.Add(data, t.truth, r.Segments)
	}
	r.Dataset, r.Recorded, r.Segments = nil, nil, nil // a study keeps hundreds of results
	t.Result = *r
	return nil
}

func (t trial) describe() string {
	e, m := t.Estimates, t.Motion
	line := fmt.Sprintf("%s seed=%d α=%g D=%.3g: %s %s/%s tail=%s α=%v D₁₊α=%v D=%v", t.film.Case, t.film.Seed, t.truth.Alpha, t.truth.D,
		t.Regime, m.Kind, m.Levy, t.TailSource, e.Alpha, e.D1Alpha, e.DEff)
	if t.Runs != nil {
		line += fmt.Sprintf(" μ=%v ψ=%v %s", e.Mu, e.Psi, t.Validation.Verdict)
	}
	if t.LevyRange != nil {
		line += fmt.Sprintf(" range=%.3g–%.3g by %s (cut-off %g)", t.LevyRange.From, t.LevyRange.To, t.LevyRange.EndedBy, t.film.Cutoff)
	}
	if codes := t.falseAlarms(); codes != nil {
		line += fmt.Sprint(" alarms=", codes)
	}
	if t.wrong() {
		line += " WRONG"
	}
	return line + "; " + t.RegimeReason
}
