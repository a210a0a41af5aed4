package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/plan"
	"github.com/levyfit/levyfit/internal/text"
)

func planCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plan",
		Short: "Find out what an experiment of a given size would show",
		Long: "Plan films a walk several times in each of some designs, and analyses every film as `run` would. The walk is that\n" +
			"of a pilot's results, or is given by its flags. Without lists, it tries six designs in about a minute.",
		Example: "  levyfit plan --from pilot/results.json --out plan\n  levyfit plan --alpha 0.5 --mu 1 --tracks 30,100 --frames 300,1000 --films 20",
		Args:    cobra.NoArgs,
	}
	s := newSettings(cmd, config.Defaults()).withSection("walk").withFlags("recording.noise")
	var choices plan.Choices
	flags := cmd.Flags()
	from := flags.String("from", "", "film the walk fitted in this results `file`, with its camera")
	flags.IntSliceVar(&choices.Tracks, "tracks", nil, "`numbers` of tracks to try; in a view, of movers in sight at once")
	flags.IntSliceVar(&choices.Frames, "frames", nil, "`numbers` of frames to try")
	flags.Float64SliceVar(&choices.FrameIntervals, "frame-interval", nil, "`times` between frames to try (default the pilot's, or a fifth of a run)")
	flags.Float64SliceVar(&choices.Views, "view", nil, "`sides` of a square field of view to try, with 0 for none (default the pilot's)")
	films := flags.Int("films", 10, "number of films of each design")
	out := flags.String("out", "levyfit-plan", "`folder` for the figure, and the table as CSV and JSON")
	force := forceFlag(cmd)
	asJSON := flags.Bool("json", false, "print JSON, and write no folder unless --out names one")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := choices.Validate(*films); err != nil {
			return usageError("%w", err)
		}
		c, err := s.load(nil)
		if err != nil {
			return err
		}
		request := plan.Request{Films: *films, Analysis: c.Analysis()}
		if request.Subject, err = subjectToPlan(s, c, *from); err != nil {
			return err
		}
		if request.Designs, err = choices.Designs(request.Subject); err != nil {
			return err
		}
		saves := !*asJSON || flags.Changed("out")
		if saves {
			if err := plan.CheckFolder(*out, *force); err != nil {
				return err
			}
		}
		progress, finish := startProgress(cmd)
		request.Analysis.Progress = progress
		p, err := plan.Make(cmd.Context(), request)
		finish()
		if err == nil && saves {
			err = p.Save(cmd.Context(), *out, *force)
		}
		if err != nil {
			return err
		}
		defer warn(cmd, p.Warnings...)
		switch stdout := cmd.OutOrStdout(); {
		case *asJSON:
			err = pipeline.WriteJSON(stdout, p)
		case !quiet(cmd):
			err = p.WriteText(stdout)
			fmt.Fprintf(stdout, "\nOpen %s for the figure\n", text.Printable(filepath.Join(*out, plan.FigureFile)))
		}
		return afterSaving(err)
	}
	return cmd
}

// subjectToPlan returns the walk of the settings, or that of a pilot with the noise that the flag gives, if any.
func subjectToPlan(s *settings, c config.Config, from string) (plan.Subject, error) {
	if from == "" {
		return plan.OfWalk(c.Walk.Model(), c.Recording.Noise), nil
	}
	m, pilot, err := walkToPredict(s, c, from)
	if err != nil {
		return plan.Subject{}, err
	}
	subject := plan.OfPilot(pilot)
	subject.Model = m
	if s.cmd.Flags().Changed("noise") {
		subject.Camera.Noise = c.Recording.Noise
	}
	return subject, nil
}
