package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/movers"
	"github.com/levyfit/levyfit/internal/parallel"
	"github.com/levyfit/levyfit/validate"
)

type moverStudy struct {
	// film holds what all films share, with the first one's seed.
	film                movers.Film
	replicates, workers int
	textures            []string
	generator           string
	motionOnly, verbose bool
}

// A trial is the analysis of one film.
type trial struct {
	film  movers.Film
	truth movers.Truth
	pipeline.Results
}

func moversCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "movers [MOVER...]",
		Short: "Analyse movers from outside levyfit's family of walks, under textures drawn at random",
		Long:  "Movers, all by default: " + strings.Join(movers.Names, ", "),
	}
	study := moverStudy{film: movers.New("", 1)}
	flags, film := cmd.Flags(), &study.film
	flags.IntVar(&study.replicates, "replicates", 20, "films of each mover")
	flags.IntVar(&study.workers, "workers", 0, "films analysed at once, or 0 for one a core")
	flags.Uint64Var(&film.Seed, "first-seed", film.Seed, "seed of the first film")
	flags.IntVar(&film.Dim, "dim", film.Dim, "dimension")
	flags.IntVar(&film.Tracks, "tracks", film.Tracks, "movers in a film")
	flags.IntVar(&film.Frames, "frames", film.Frames, "frames in a film")
	flags.Float64Var(&film.View, "view", 0, "side of a field of view, in typical steps")
	flags.Float64Var(&film.Arena, "arena", 0, "side of an arena with reflecting walls, in typical steps")
	flags.StringSliceVar(&study.textures, "textures", movers.Textures, "textures of which each film gets up to three")
	flags.StringVar(&study.generator, "generator", "", "`program` that makes the tracks and their truth instead")
	flags.BoolVar(&study.motionOnly, "motion-only", false, "answer from the motion alone, as `levyfit measure` sees it")
	flags.BoolVarP(&study.verbose, "verbose", "v", false, "describe each film on standard error")
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		if len(names) == 0 {
			names = movers.Names
		}
		var tables moverTables
		for _, name := range names {
			trials := make([]trial, study.replicates)
			if err := parallel.For(cmd.Context(), study.workers, len(trials), func(i int) (err error) {
				trials[i], err = study.try(cmd.Context(), study.draw(name, i))
				return err
			}); err != nil {
				return err
			}
			tables.add(name, trials)
		}
		fmt.Print(tables.String())
		return nil
	}
	return cmd
}

// draw returns a mover's i-th film, with α from 0.3 to 0.7 and some textures in their given order.
func (study moverStudy) draw(name string, i int) movers.Film {
	f, hash := study.film, fnv.New64()
	f.Seed += uint64(i)
	hash.Write([]byte(name))
	rng := rand.New(rand.NewPCG(f.Seed, hash.Sum64()))
	f.Case, f.Alpha = name, math.Round(30+40*rng.Float64())/100
	for _, k := range slices.Sorted(slices.Values(rng.Perm(len(study.textures))[:min(len(study.textures), rng.IntN(4))])) {
		f.Case += "+" + study.textures[k]
	}
	return f
}

func (study moverStudy) try(ctx context.Context, f movers.Film) (t trial, err error) {
	var data *ingest.Dataset
	if t.film = f; study.generator != "" {
		data, t.truth, err = recordMovers(ctx, study.generator, f)
	} else {
		data, t.truth, err = f.Record()
	}
	if err == nil {
		t.Results, err = study.analyse(ctx, data)
	}
	if err != nil {
		return t, fmt.Errorf("%s, seed %d: %w", f.Case, f.Seed, err)
	}
	if study.verbose {
		fmt.Fprintln(os.Stderr, t.describe())
	}
	return t, nil
}

func (study moverStudy) analyse(ctx context.Context, data *ingest.Dataset) (r pipeline.Results, err error) {
	if !study.motionOnly {
		c := config.Defaults()
		c.Workers, c.Sensitivity.Enabled = 1, false
		a, err := pipeline.Analyse(ctx, data, c, nil)
		if err != nil {
			return r, err
		}
		return a.Results, nil
	}
	if r.Motion, err = motion.Measure(ctx, data, motion.Options{Workers: 1}); err != nil {
		return r, err
	}
	answer := validate.Conclude(validate.Findings{Motion: r.Motion})
	r.Regime, r.RegimeReason, r.TailSource, r.Estimates.DEff = answer.Regime, answer.Reason, answer.Tail, r.Motion.D
	if tail := r.Motion.Tail; answer.Tail == validate.FromMotion {
		r.Estimates.Alpha, r.Estimates.D1Alpha = tail.Alpha, tail.D1Alpha
	}
	return r, nil
}

// recordMovers has another program write a film's tracks as CSV, and its truth as JSON.
func recordMovers(ctx context.Context, generator string, f movers.Film) (data *ingest.Dataset, truth movers.Truth, err error) {
	file, err := os.CreateTemp("", "truth-*.json")
	if err != nil {
		return nil, truth, err
	}
	defer os.Remove(file.Name())
	file.Close()
	table, err := exec.CommandContext(ctx, generator, f.Case, flag("alpha", f.Alpha), flag("tracks", f.Tracks), flag("frames", f.Frames),
		flag("view", f.View), flag("arena", f.Arena), flag("seed", f.Seed), flag("truth", file.Name())).Output()
	if err != nil {
		return nil, truth, fmt.Errorf("%s: %w", generator, err)
	}
	content, err := os.ReadFile(file.Name())
	if err = errors.Join(err, json.Unmarshal(content, &truth)); err != nil {
		return nil, truth, err
	}
	truth.Kind, _, _ = strings.Cut(truth.Kind, ",")
	data, err = ingest.Read(ctx, []string{"-"}, ingest.Options{Stdin: bytes.NewReader(table), Workers: 1})
	return data, truth, err
}

func (t trial) describe() string {
	e, m := t.Estimates, t.Motion
	line := fmt.Sprintf("%s seed=%d truth=%+v: %s %s/%s tail=%s α=%v D₁₊α=%v D=%v", t.film.Case, t.film.Seed, t.truth,
		t.Regime, m.Kind, m.Levy, t.TailSource, e.Alpha, e.D1Alpha, e.DEff)
	if t.wrong() {
		line += " WRONG"
	}
	return line + "; " + t.RegimeReason
}
