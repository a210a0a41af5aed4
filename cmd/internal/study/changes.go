package main

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/internal/movers"
)

func changesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "changes [MOVER...]",
		Short: "Hold what is said of movers that change or fall into groups against the truth",
	}
	study := moverStudy{film: movers.New("", 1), motionOnly: true}
	study.addFlags(cmd, 20)
	cmd.Flags().StringSliceVar(&study.textures, "textures", []string{"sway", "stride", "inertia", "jitter"}, "textures of which each film gets up to three")
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		if len(names) == 0 {
			names = []string{"tumbling+treated", "tumbling+tiring", "tumbling+stuck", "trapped"}
		}
		fmt.Printf("| mover | described rightly | error in D of a part | within 15%% | covered |\n%s|\n", strings.Repeat("|---", 5))
		for _, name := range names {
			row, err := study.changesRow(cmd.Context(), name)
			if err != nil {
				return err
			}
			fmt.Println(row)
		}
		return nil
	}
	return cmd
}

func (study *moverStudy) changesRow(ctx context.Context, name string) (string, error) {
	mover, change, _ := strings.Cut(name, "+")
	unchanged := movers.New(mover, 1)
	unchanged.Tracks = 1
	_, truth, err := recordMovers(ctx, study.generator, unchanged, false)
	if err != nil {
		return "", err
	}
	trials, err := study.run(ctx, name)
	if err != nil {
		return "", err
	}
	var d score
	for _, t := range trials {
		d.addParts(t.Motion, change, truth.D)
	}
	right := countOf(trials, func(t trial) bool { return describesRightly(t.Motion, change) })
	return fmt.Sprintf("| %s | %s | %s | %s | %s |", name, outOf(right, len(trials)), d.bias("%+.0f ± %.0f%%", 100), d.within(0.15), d.coverage()), nil
}

// describesRightly reports whether a change is named as what it is, and nothing else is. Without one, the mover ages.
func describesRightly(m *motion.Motion, change string) bool {
	// These are the errors allowed in the time of a change, as a share of the film, and in an exponent.
	const ofTime, ofExponent = 0.02, 0.15
	if change == "stuck" {
		// A share is held to its interval, since that of one film's individuals differs from the population's.
		return m.Steady && len(m.Subgroups) == 2 && m.Subgroups[0].Still && holds(m.Subgroups[0].Share, movers.StuckShare)
	}
	if m.Steady || len(m.Subgroups) > 0 {
		return false
	}
	switch change {
	case "treated":
		return m.Change.Onset == motion.Sudden && math.Abs(*m.Change.Time/m.Change.Late.To-0.5) < ofTime
	case "tiring":
		return m.Change.Onset == motion.Gradual
	}
	return m.Change.Onset == motion.Ageing && math.Abs(m.MSDExponentFromStart.Value-movers.AgeingExponent) < ofExponent
}

func holds(q *estimate.Quantity, truth float64) bool {
	low, high := q.Interval()
	return low <= truth && truth <= high
}

// addParts scores the D of each period, or of the group that moves, given that of the unchanged mover.
func (s *score) addParts(m *motion.Motion, change string, d float64) {
	if change == "stuck" && len(m.Subgroups) > 0 {
		s.add(m.Subgroups[len(m.Subgroups)-1].D, d, true)
	}
	pace := movers.Paces[change]
	if pace == nil {
		return
	}
	// So many points place a step in the pace to a thousandth of a period.
	const points = 1000
	end := m.Periods[len(m.Periods)-1].To
	for _, p := range m.Periods {
		squaredPace := quad.Fixed(func(time float64) float64 { return math.Pow(pace(time/end), 2) }, p.From, p.To, points, nil, 0)
		s.add(p.D, d*squaredPace/(p.To-p.From), true)
	}
}
