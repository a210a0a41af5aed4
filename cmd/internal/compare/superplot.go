package compare

import (
	"fmt"
	"image/color"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/internal/text"

	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/internal/quantity"
)

// trackColumns names the column of per_track.csv that goes with a quantity. The others are
// corrected or fitted over all tracks, so that single tracks would not centre on them.
var trackColumns = map[string]string{
	"motion_speed": "speed", "motion_path_length": "path_length", "motion_net_displacement": "net_displacement",
	"motion_straightness": "straightness", "motion_turning_angle": "turning_angle", "rest_share": "rest_share",
	"motion_fmi_x": "fmi_x", "motion_fmi_y": "fmi_y", "motion_fmi_z": "fmi_z", "speed_mean": "segmented_speed",
}

// trackValues holds a sample of single tracks: by condition, replicate and column.
type trackValues [][]map[string][]float64

func (c *Comparison) readTracks() (trackValues, error) {
	const perCondition = 360
	all, columns := make(trackValues, len(c.Conditions)), slices.Collect(maps.Values(trackColumns))
	for i, k := range c.Conditions {
		for _, sets := range k.replicates {
			replicate := map[string][]float64{}
			for _, d := range sets {
				values, err := d.Tracks(columns, max(1, perCondition/k.Replicates/len(sets)))
				if err != nil {
					return nil, err
				}
				for column, v := range values {
					replicate[column] = append(replicate[column], v...)
				}
			}
			all[i] = append(all[i], replicate)
		}
	}
	return all, nil
}

// superPlot shows tracks, replicates and means in one panel (Lord et al. 2020, J. Cell Biol. 219:e202001064).
func (c *Comparison) superPlot(m quantity.Spec, tracks trackValues) figure.Panel {
	p, unit := figure.Panel{Remark: " "}, ""
	levels := make([]*Level, len(c.Conditions))
	for _, k := range slices.Backward(c.Contrasts) {
		if k.Quantity == m.Key() {
			levels[c.index(k.Condition)], levels[c.index(c.Reference)] = k.Estimate, k.Reference
			if len(levels) == 2 {
				p.Remark = k.remark()
			}
		}
	}
	column := trackColumns[m.Key()]
	if window := c.windowOf(m.Key()); window != nil {
		column = "" // whole tracks would not centre on their excerpts
		p.Title = strings.TrimPrefix(c.label(m.Key()), m.Label+" ")
	}
	means := figure.Series{Name: "mean, 95% interval", Kind: figure.Bars, Style: figure.Style{Color: figure.Black}}
	var dots, beads []figure.Series
	links := map[string]*figure.Series{}
	for i, k := range c.Conditions {
		p.X.Names = append(p.X.Names, shortened(k.Name)+c.mark(m, k))
		l := levels[i]
		if l == nil {
			continue
		}
		means.AddQuantity(i, &l.Quantity)
		unit = text.Unit(l.Unit)
		var cloud [][]float64
		for _, name := range l.names {
			cloud = append(cloud, tracks[i][slices.Index(k.replicateNames(), name)][column])
		}
		dropOutliers(cloud)
		density := densityOf(slices.Concat(cloud...))
		for j, name := range l.names {
			colour, x := figure.Nth(c.replicateIndex(name)).Color, float64(i)+0.5*((float64(j)+0.5)/float64(len(l.names))-0.5)
			dots = append(dots, swarm(float64(i), cloud[j], density, figure.Faint(colour, 0.3), "tracks, replicate "+name))
			beads = append(beads, figure.Series{Name: "replicate " + name, Unlisted: true, Kind: figure.Beads, Style: figure.Style{Color: colour, Size: 3}, X: []float64{x}, Y: l.Replicates[j : j+1]})
			if links[name] == nil {
				links[name] = &figure.Series{Name: "pair " + name, Unlisted: true, Style: figure.Style{Color: colour, Size: 0.7}}
			}
			links[name].Add(x, l.Replicates[j])
		}
	}
	p.Series = dots
	if c.Paired {
		for _, name := range slices.Sorted(maps.Keys(links)) {
			p.Series = append(p.Series, *links[name])
		}
	}
	p.Series = append(append(p.Series, means), beads...)
	if p.Y.Label = strings.Replace(m.Label, "D_eff", "D", 1); unit != "" {
		p.Y.Label += " (" + unit + ")"
	}
	if m.Name == "spread" {
		p.Y.Label += " at t = " + c.when()
	}
	fitScale(&p, m)
	return p
}

// fitScale starts a positive quantity's axis at zero, or makes it logarithmic where its values lie far apart.
func fitScale(p *figure.Panel, m quantity.Spec) {
	least, most := math.Inf(1), math.Inf(-1)
	for _, s := range p.Series {
		for _, y := range s.Y {
			least, most = min(least, y), max(most, y)
		}
	}
	if p.Y.Log = m.Scale == quantity.Positive && least > 0 && most > 5*least && (most > 300*least || trackColumns[m.Key()] == ""); !p.Y.Log && m.Least <= 0 {
		p.Series = slices.Insert(p.Series, 0, figure.Series{Name: "zero", Unlisted: true, Kind: figure.Horizontal, Style: figure.Style{Color: figure.Pale, Size: 0.8}, Y: []float64{0}})
	}
}

// dropOutliers removes what lies over five interquartile ranges above the upper quartile and is also in the
// top twentieth. A few tracking errors would otherwise squeeze all other tracks into a line.
func dropOutliers(cloud [][]float64) {
	all := slices.Sorted(slices.Values(slices.Concat(cloud...)))
	if n := len(all); n > 0 {
		limit := max(all[n*3/4]+5*(all[n*3/4]-all[n/4]), all[n*19/20])
		for i := range cloud {
			cloud[i] = slices.DeleteFunc(slices.Clone(cloud[i]), func(y float64) bool { return y > limit })
		}
	}
}

// A density says how many of a condition's tracks lie near a value, and near the commonest one.
type density struct {
	all         []float64
	reach, peak float64
}

func densityOf(all []float64) density {
	if len(all) == 0 {
		return density{}
	}
	d := density{all: all, reach: max(stat.PopStdDev(all, nil)/3, math.SmallestNonzeroFloat64)}
	for _, y := range all {
		d.peak = max(d.peak, d.at(y))
	}
	return d
}

func (d density) at(y float64) (sum float64) {
	for _, other := range d.all {
		sum += 1 / (1 + math.Pow((y-other)/d.reach, 4))
	}
	return sum
}

// swarm spreads values about a place, as widely as all of a condition's are dense there.
func swarm(place float64, values []float64, d density, colour color.NRGBA, name string) figure.Series {
	s := figure.Series{Name: name, Unlisted: true, Kind: figure.Dots, Style: figure.Style{Color: colour, Size: 1.1}}
	for i, y := range values {
		_, even := math.Modf(float64(i)*math.Phi + float64(len(name))/7 + math.Abs(values[0]))
		s.Add(place+0.8*(even-0.5)*d.at(y)/d.peak, y)
	}
	return s
}

// replicateIndex gives replicates of one name the same colour in every condition.
func (c *Comparison) replicateIndex(name string) int {
	var names []string
	for _, k := range c.Conditions {
		for _, n := range k.replicateNames() {
			if !slices.Contains(names, n) {
				names = append(names, n)
			}
		}
	}
	return slices.Index(names, name)
}

func (k Contrast) remark() string {
	if k.PValue == nil {
		return "not compared"
	}
	p := "p = " + spellP(*k.PValue)
	if *k.PValue < 1e-4 {
		p = "p < 0.0001"
	}
	if k.Log && k.Ratio != nil {
		return fmt.Sprintf("ratio %s, %s%s", words.About(k.Ratio.Value), p, k.stars())
	}
	return p + k.stars()
}

// mark returns the stars of a condition, where the conditions are too many for a remark.
func (c *Comparison) mark(m quantity.Spec, condition *Condition) string {
	for _, k := range c.Contrasts {
		if len(c.Conditions) > 2 && k.Quantity == m.Key() && k.Condition == condition.Name && k.Differs {
			return " " + k.stars()
		}
	}
	return ""
}

// shortened keeps both ends of a long name, since either may be what tells it from the others.
func shortened(name string) string {
	const half = 10
	if r := []rune(name); len(r) > 2*half+1 {
		return string(r[:half]) + "…" + string(r[len(r)-half:])
	}
	return name
}
