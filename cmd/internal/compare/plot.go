package compare

import (
	"io"
	"slices"

	"github.com/levyfit/levyfit/cmd/internal/report/figure"
)

// WriteSVG draws a row for each quantity: the conditions with their replicates
// on the left, and their contrasts with the reference on the right.
func (c *Comparison) WriteSVG(w io.Writer) error {
	svg, err := c.figure().Render("svg")
	if err == nil {
		_, err = w.Write(svg)
	}
	return err
}

func (c *Comparison) figure() figure.Figure {
	var names []string
	for _, k := range c.Conditions {
		names = append(names, shortened(k.Name))
	}
	f := figure.Figure{Name: "comparison"}
	for _, m := range measures {
		if c.compares(m.key) {
			f.Rows = append(f.Rows, figure.Row{Height: 44 + 19*float64(len(names)), Panels: c.panels(m, names)})
		}
	}
	return f
}

// shortened keeps both ends of a long name, since either may be what tells it from the others.
func shortened(name string) string {
	const half = 16
	if r := []rune(name); len(r) > 2*half+1 {
		return string(r[:half]) + "…" + string(r[len(r)-half:])
	}
	return name
}

func (c *Comparison) panels(m measure, names []string) []figure.Panel {
	interval := func(name string, style figure.Style) figure.Series {
		style.Size = 2.6
		return figure.Series{Name: name, Kind: figure.Intervals, Style: style}
	}
	replicates := figure.Series{Name: "replicates", Kind: figure.Rings, Style: figure.Style{Color: figure.Grey}}
	means := interval("mean, 95% interval", figure.Style{Color: figure.Black})
	alike, apart := interval("p ≥ 0.05", figure.Style{Color: figure.Blue}), interval("p < 0.05, uncorrected", figure.Style{Color: figure.Vermilion})
	if c.restsOn(Own) {
		means.Name = "estimate, 95% interval (a lone replicate's omits variation between replicates)"
	}
	left, right, none := figure.Axis{Label: m.label}, figure.Axis{Label: "difference from " + shortened(c.Reference)}, 0.0
	levels, unit := make([]*Level, len(names)), ""
	for _, k := range c.Contrasts {
		if k.Quantity != m.key {
			continue
		}
		levels[c.index(k.Condition)], levels[c.index(c.Reference)] = k.Estimate, k.Reference
		change, series := k.Difference, &alike
		if k.Log {
			change, left.Log, right, none = k.Ratio, true, figure.Axis{Label: "ratio to " + shortened(c.Reference), Log: true}, 1
		}
		if k.Differs {
			series = &apart
		}
		series.AddQuantity(c.index(k.Condition), change)
	}
	for i, l := range levels {
		if l == nil {
			continue
		}
		means.AddQuantity(i, &l.Quantity)
		for j := 0; len(l.Replicates) > 1 && j < len(l.Replicates); j++ {
			replicates.Add(l.Replicates[j], float64(i)+0.3)
		}
		unit = l.Unit
	}
	if m.key == "spread" {
		left.Label += " at t = " + c.when()
	}
	if unit != "" {
		left.Label += " (" + unit + ")"
	}
	rule := figure.Series{Name: "no change", Unlisted: true, Kind: figure.Vertical, Style: figure.Style{Color: figure.Grey, Size: 0.8, Dashes: []float64{3, 3}}, X: []float64{none}}
	return []figure.Panel{
		{X: left, Y: figure.Axis{Names: names}, Series: []figure.Series{replicates, means}},
		{X: right, Y: figure.Axis{Names: names, Hidden: true}, Series: []figure.Series{rule, alike, apart}},
	}
}

func (c *Comparison) restsOn(method Method) bool {
	return slices.ContainsFunc(c.Contrasts, func(k Contrast) bool { return k.Method == method })
}
