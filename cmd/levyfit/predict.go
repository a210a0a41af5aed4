package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/report"
	"github.com/levyfit/levyfit/fit/walk"
)

func predictCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "predict",
		Short: "Compute the coefficients and m⁰ of a walk",
		Example: "  levyfit predict --alpha 0.5 --mu 1 --kappa 10 --time 1000 --radius 50,100,200\n" +
			"  levyfit predict --from results/results.json --time 60 --radius 100",
		Args: cobra.NoArgs,
	}
	s := newSettings(cmd, config.Defaults()).withSection("walk")
	from := cmd.Flags().String("from", "", "use the walk fitted in this results `file`")
	time := cmd.Flags().Float64("time", 0, "time since the start (default 100 mean run times)")
	radii := cmd.Flags().Float64Slice("radius", nil, "distances from the start at which to give m⁰")
	asJSON := cmd.Flags().Bool("json", false, "print JSON")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if cmd.Flags().Changed("time") && !(*time > 0 && *time < math.Inf(1)) {
			return usageError("--time is %g; it must be a positive number", *time)
		}
		for _, r := range *radii {
			if !(r >= 0 && r < math.Inf(1)) {
				return usageError("--radius holds %g; distances must be zero or more", r)
			}
		}
		c, err := s.load(nil)
		if err != nil {
			return err
		}
		m, fitted, err := walkToPredict(s, c, *from)
		if err != nil {
			return err
		}
		if *time == 0 {
			*time = defaultTime(m)
		}
		p, err := pipeline.Predict(cmd.Context(), m, fitted, *time, *radii, c)
		if err != nil {
			return err
		}
		defer warn(cmd, p.Warnings...)
		if *asJSON {
			return pipeline.WriteJSON(cmd.OutOrStdout(), p)
		}
		return report.WritePrediction(cmd.OutOrStdout(), p)
	}
	return cmd
}

// walkToPredict returns the walk of the settings or, with its results, a fitted one.
func walkToPredict(s *settings, c config.Config, from string) (walk.Model, *pipeline.Results, error) {
	if from == "" {
		return c.Walk.Model(), nil, nil
	}
	for _, key := range s.keys {
		if strings.HasPrefix(key, "walk.") && key != "walk.start" && s.cmd.Flags().Changed(flagName(key)) {
			return walk.Model{}, nil, usageError("--from gives the whole walk; leave out --%s", flagName(key))
		}
	}
	results, err := pipeline.ReadResults(from)
	if err != nil {
		return walk.Model{}, nil, err
	}
	if results.Model == nil {
		return walk.Model{}, nil, fmt.Errorf("%s: no walk was fitted, as %s; give the walk by its flags instead", from, results.RegimeReason)
	}
	m := results.Model.Model
	if s.cmd.Flags().Changed("start") {
		m.Start = walk.Start(c.Walk.Start)
	}
	return m, results, m.Validate()
}

func defaultTime(m walk.Model) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(100*m.TypicalRun(), 'g', 3, 64), 64)
	return rounded
}
