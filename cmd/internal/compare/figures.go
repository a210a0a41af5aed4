package compare

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/report"
	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/internal/quantity"
	"github.com/levyfit/levyfit/internal/warning"
)

const mainFigure, otherFigure = "comparison", "comparison_more"

// foremost lists the quantities that have first claim on the main figure.
var foremost = []string{"alpha", "motion_speed", "speed_mean", "mu", "psi", "rest_share", "motion_persistence_time", "d_eff", "d2", "motion_straightness", "motion_turning_angle", "motion_msd_exponent"}

// figures returns the main figure, and one with the remaining quantities if there are any.
func (c *Comparison) figures() ([]figure.Figure, error) {
	tracks, err := c.readTracks()
	if err != nil {
		return nil, err
	}
	first, others := c.choosePanels()

	main := figure.Figure{Name: mainFigure, Title: "The conditions side by side", Rows: c.curves()}
	if main.Rows != nil {
		main.Caption = "Curves: one line for each data set, as far as it can be trusted, corrected for drift and for the field of view."
	}
	all := []figure.Figure{c.withPlots(main, first, tracks)}
	if len(others) > 0 {
		all = append(all, c.withPlots(figure.Figure{Name: otherFigure, Title: "The other quantities"}, others, tracks))
	}
	return all, nil
}

// choosePanels returns the quantities of the main figure, and the other ones that were compared.
func (c *Comparison) choosePanels() (first, others []quantity.Spec) {
	inMain, order := 8, slices.Concat(c.headlined(), foremost)
	if c.panels != nil {
		order = slices.DeleteFunc(slices.Clone(c.panels), func(key string) bool { return !c.compares(key) })
		inMain = len(slices.Compact(slices.Sorted(slices.Values(order))))
	}
	compared := slices.DeleteFunc(slices.Clone(measures), func(m quantity.Spec) bool { return !c.compares(m.Key()) })
	rank := func(m quantity.Spec) uint { return uint(slices.Index(order, m.Key())) } // −1 comes last
	slices.SortStableFunc(compared, func(a, b quantity.Spec) int { return cmp.Compare(rank(a), rank(b)) })
	inMain = min(inMain, len(compared))
	return compared[:inMain], compared[inMain:]
}

// checkPanels reports a chosen panel that is no quantity, and warns of one that there is nothing to draw in.
func (c *Comparison) checkPanels() error {
	compared := slices.DeleteFunc(quantity.Keys(), func(key string) bool { return !c.compares(key) })
	for _, key := range c.panels {
		if !slices.Contains(quantity.Keys(), key) {
			return fmt.Errorf("--panels names %q, which is no quantity of comparison.csv; choose from %s", key, strings.Join(compared, ", "))
		}
		if !c.compares(key) {
			warning.Add(&c.Warnings, warning.LeftOut, "The figure has no panel for %s, which is not compared.", key)
		}
	}
	return nil
}

// withPlots adds a SuperPlot for each quantity, and to the caption what its marks mean and the caveats that concern them.
func (c *Comparison) withPlots(f figure.Figure, quantities []quantity.Spec, tracks trackValues) figure.Figure {
	f.Lettered = true
	columns := max(1, min(4, 12/len(c.Conditions)))
	for chunk := range slices.Chunk(quantities, columns) {
		row := figure.Row{Height: 175, Panels: make([]figure.Panel, columns)}
		for i, m := range chunk {
			row.Panels[i] = c.superPlot(m, tracks)
		}
		f.Rows = append(f.Rows, row)
	}
	var counts, methods []string
	for _, k := range c.Conditions {
		counts = append(counts, fmt.Sprintf("%s, %s", shortened(k.Name), words.Count(k.Replicates, "replicate")))
	}
	shown := func(key string) bool {
		return slices.ContainsFunc(quantities, func(m quantity.Spec) bool { return m.Key() == key })
	}
	for _, k := range c.Contrasts {
		if k.Method != "" && shown(k.Quantity) && !slices.Contains(methods, testWords[k.Method]) {
			methods = append(methods, testWords[k.Method])
		}
	}
	key := fmt.Sprintf("Small dots are a sample of tracks, without far outliers, and large dots are replicates, coloured by replicate (%s). ", strings.Join(counts, "; "))
	if methods != nil {
		key += fmt.Sprintf("Against %s by %s: * p < 0.05; ** still so after Holm's correction.", shortened(c.Reference), strings.Join(methods, " or "))
	}
	var caveats []string
	for _, n := range c.notes {
		if (n.about == nil || slices.ContainsFunc(n.about, shown)) && !slices.Contains(caveats, n.words) {
			caveats = append(caveats, n.words)
		}
	}
	f.Caption = strings.TrimSpace(strings.Join(slices.Concat([]string{f.Caption, key}, caveats), " "))
	return f
}

var testWords = map[Method]string{Welch: "Welch's t-test on replicates", Paired: "a paired t-test on replicates", Borrowed: "a t-test on replicates", Own: "the estimates' own intervals"}

// curves overlays the data sets' curves, in their condition's colour. It is nil if none has any.
func (c *Comparison) curves() []figure.Row {
	msd, d, autocorrelation := report.CurvePanels(c.Units)
	var drawn bool
	for i, k := range c.Conditions {
		// These colours are not the first that replicates get.
		style := figure.Nth(i)
		style.Color = []color.NRGBA{figure.Black, figure.Purple, figure.Sky, figure.Grey, figure.Orange, figure.Green, figure.Vermilion}[i%7]
		for _, set := range slices.Concat(k.replicates...) {
			m := set.Results.Motion
			if m == nil {
				continue
			}
			for p, points := range map[*figure.Panel][]motion.Point{&msd: m.Curves.MSD, &d: m.Curves.D, &autocorrelation: m.Curves.Autocorrelation} {
				line := figure.Series{Name: shortened(k.Name), Style: style}
				band := figure.Series{Name: line.Name + ", 95% band", Unlisted: true, Kind: figure.Band, Style: figure.Style{Color: figure.Faint(style.Color, 0.15)}}
				for _, point := range report.Curve(points) {
					if point.Time > 1.01*m.Window.To {
						break
					}
					line.Add(point.Time, point.Value)
					band.AddRange(point.Time, point.Value, *point.Low, *point.High)
				}
				if len(k.DataSets) == 1 {
					p.Series = append(p.Series, band)
				}
				p.Series, drawn = append(p.Series, line), drawn || len(line.X) > 1
			}
		}
	}
	if !drawn {
		return nil
	}
	return []figure.Row{{Height: 180, Panels: []figure.Panel{msd, d, autocorrelation}}}
}
