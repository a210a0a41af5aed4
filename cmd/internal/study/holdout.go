package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/numeric"
	"github.com/levyfit/levyfit/internal/parallel"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/validate"
)

var predictors = []string{"levyfit", "persistent random walk", "the fitted half itself"}

func holdoutCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "holdout CONFIG [INPUT...]",
		Short: "Fit half of the tracks, and predict the displacements of the others",
		Args:  cobra.MinimumNArgs(1),
	}
	splits := cmd.Flags().Int("splits", 12, "random splits to average over")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		c, err := config.Load(config.Defaults(), args[0], nil)
		if err != nil {
			return err
		}
		if c.Sensitivity.Enabled, c.Workers = false, 1; len(args) > 1 {
			c.Inputs = args[1:]
		}
		data, err := pipeline.Read(cmd.Context(), c)
		if err != nil {
			return err
		}
		var lags []int
		for frames := 3; len(validate.Radii(data, frames)) >= 150; frames *= 2 {
			lags = append(lags, frames)
		}
		distances := make([][][]float64, *splits)
		err = parallel.For(cmd.Context(), 0, *splits, func(i int) (err error) {
			distances[i], err = holdOut(cmd.Context(), data, c, lags, uint64(i))
			return err
		})
		if err == nil {
			printHoldout(data, lags, distances)
		}
		return err
	}
	return cmd
}

func printHoldout(data *ingest.Dataset, lags []int, distances [][][]float64) {
	fmt.Printf("| KS distance at a lag (%s) of |", data.Units.Time)
	for _, frames := range lags {
		fmt.Printf(" %s |", text.Rounded(float64(frames)*data.FrameInterval))
	}
	fmt.Printf("\n%s|\n", strings.Repeat("|---", 1+len(lags)))
	for p, name := range predictors {
		fmt.Printf("| %s |", name)
		for k := range lags {
			var mean float64
			for _, split := range distances {
				mean += split[k][p] / float64(len(distances))
			}
			fmt.Printf(" %.3f |", mean)
		}
		fmt.Println()
	}
}

// holdOut returns, for each lag, the distance of each predictor from the half that it has not seen.
func holdOut(ctx context.Context, data *ingest.Dataset, c config.Config, lags []int, seed uint64) ([][]float64, error) {
	halves := halve(data, rand.New(rand.NewPCG(seed, 0)))
	fitted, unseen := halves[0], halves[1]
	predicted := ingest.Dataset{Dim: data.Dim, FrameInterval: data.FrameInterval}
	a, err := pipeline.Analyse(ctx, &fitted, c, nil)
	if err != nil {
		return nil, err
	}
	if a.Model == nil {
		return nil, fmt.Errorf("no walk was fitted: %s", a.RegimeReason)
	}
	sim, err := walk.New(a.Model.Model, a.Model.Camera)
	if err != nil {
		return nil, err
	}
	const copies = 40
	recorder, rng := sim.Recorder(), rand.New(rand.NewPCG(seed, 1))
	for i, t := range slices.Repeat(unseen.Tracks, copies) {
		recorder.Individual = alikeInLength(a.Model.Measured, t, rng)
		// The real track stayed in view for this long, so its prediction must.
		const tries = 20
		var simulated ingest.Track
		for try := range tries {
			if simulated, err = recorder.Track(ctx, seed, tries*i+try, t.T); err != nil {
				return nil, err
			}
			if rng.Float64() < chanceInView(simulated, a.Motion.Bounds) {
				break
			}
		}
		predicted.Tracks = append(predicted.Tracks, simulated)
	}
	msd := fitFurth(&fitted, lags)
	var distances [][]float64
	for _, frames := range lags {
		want := validate.Radii(&unseen, frames)
		gaussian := distuv.ChiSquared{K: float64(data.Dim)}
		distances = append(distances, []float64{
			stat.KolmogorovSmirnov(want, nil, validate.Radii(&predicted, frames), nil),
			distanceTo(want, func(r float64) float64 { return gaussian.CDF(gaussian.K * r * r / msd(float64(frames))) }),
			stat.KolmogorovSmirnov(want, nil, validate.Radii(&fitted, frames), nil),
		})
	}
	return distances, nil
}

// chanceInView returns the share of a view's starting places from which a track would stay within it.
func chanceInView(t ingest.Track, bounds []motion.Bound) float64 {
	chance := 1.0
	for axis, b := range bounds {
		if b.By == motion.ByView {
			chance *= max(0, 1-(slices.Max(t.Pos[axis])-slices.Min(t.Pos[axis]))/(b.To-b.From))
		}
	}
	return chance
}

// alikeInLength returns a measured individual that was tracked for about as long as a track, or 0 if
// there are none. A view keeps slow individuals for longer, in both halves alike.
func alikeInLength(m *walk.Measured, t ingest.Track, rng *rand.Rand) int {
	if m == nil {
		return 0
	}
	for {
		i := rng.IntN(len(m.Individuals))
		if ratio := math.Log(m.Individuals[i].Duration() / (t.T[len(t.T)-1] - t.T[0])); rng.Float64() < 1e-3+math.Exp(-ratio*ratio) {
			return i + 1
		}
	}
}

// fitFurth fits the usual persistent random walk, whose velocity is an
// Ornstein–Uhlenbeck process and whose displacements are Gaussian: Fürth's
// formula with localisation noise, by least squares on the log MSD.
func fitFurth(data *ingest.Dataset, lags []int) func(frames float64) float64 {
	lags = append([]int{1, 2}, lags...)
	logMSD := make([]float64, len(lags))
	for k, frames := range lags {
		logMSD[k] = math.Log(stat.MomentAbout(2, validate.Radii(data, frames), 0, nil))
	}
	furth := func(x []float64, t float64) float64 {
		persistence := math.Exp(x[1])
		return 2*math.Exp(x[0])*persistence*(t+persistence*math.Expm1(-t/persistence)) + math.Exp(x[2])
	}
	x, _ := numeric.Minimise(func(x []float64) (sum float64) {
		for k, frames := range lags {
			miss := math.Log(furth(x, float64(frames))) - logMSD[k]
			sum += 100 * miss * miss
		}
		return sum
	}, []float64{logMSD[0], 2, logMSD[0] - 2}, 1)
	return func(frames float64) float64 { return furth(x, frames) }
}

// distanceTo returns the Kolmogorov–Smirnov distance of sorted values from a law.
func distanceTo(sorted []float64, cdf func(float64) float64) (ks float64) {
	n := float64(len(sorted))
	for i, v := range sorted {
		p := cdf(v)
		ks = max(ks, p-float64(i)/n, float64(i+1)/n-p)
	}
	return ks
}
