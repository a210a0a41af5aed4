package compare

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/stored"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/internal/warning"
)

// Condition says what stands behind one condition's numbers.
type Condition struct {
	Name       string `json:"name"`
	Replicates int    `json:"replicates"`
	// DataSets names those that were used, and LeftOut the others.
	DataSets []string `json:"data_sets"`
	LeftOut  []string `json:"left_out"`
	// Regimes counts the data sets that were used.
	Regimes map[fit.Regime]int `json:"regimes"`

	replicates [][]stored.DataSet
}

// screen returns the data sets that can be used, and warns of the others.
func (c *Comparison) screen(sets []stored.DataSet) (usable []stored.DataSet, err error) {
	corrected := slices.ContainsFunc(sets, func(d stored.DataSet) bool { return d.Results != nil && !uncorrected(d.Results) })
	for _, d := range sets {
		if d.Condition == "" {
			return nil, fmt.Errorf("%s has no condition; give it one in the sample sheet, and run `levyfit batch` again", d.Name)
		}
		original := slices.IndexFunc(usable, func(u stored.DataSet) bool {
			return d.Results != nil && u.Condition == d.Condition && sameTracks(u.Results, d.Results)
		})
		switch {
		case d.Results == nil:
			warning.Add(&c.Warnings, warning.Failed, "%s (%s) is left out, as its analysis failed: %s", d.Name, d.Condition, d.Failure)
		case corrected && uncorrected(d.Results):
			warning.Add(&c.Warnings, warning.NotCalibrated, "%s (%s) is left out. Unlike the others it is not corrected for the camera, whose bias would pass for a difference; analyse it again.", d.Name, d.Condition)
		case original >= 0:
			warning.Add(&c.Warnings, warning.Repeated, "%s (%s) is left out, as it holds the same tracks as %s.", d.Name, d.Condition, usable[original].Name)
		default:
			usable = append(usable, d)
		}
	}
	if usable == nil {
		return nil, errors.New("no data set has results; the reasons are in the batch's summary.csv")
	}
	c.Units = usable[0].Results.Data.Units
	return usable, commensurable(usable)
}

// uncorrected reports whether the estimates are those of the runs as cut. Only the first release gave such.
func uncorrected(r *pipeline.Results) bool { return r.Calibration == nil && r.Runs == nil }

// sameTracks allows for files that were split by a filter.
func sameTracks(a, b *pipeline.Results) bool {
	return a.Data.MeanStep == b.Data.MeanStep && a.Data.PointsAnalysed == b.Data.PointsAnalysed && stored.SameInput(a, b)
}

func commensurable(sets []stored.DataSet) error {
	first := sets[0]
	for _, d := range sets {
		switch a, b := first.Results.Data, d.Results.Data; {
		case a.Dimension != b.Dimension:
			return fmt.Errorf("%s is %dD and %s is %dD, so their speeds, turns and coefficients mean different things; analyse both on the same axes, with --columns",
				first.Name, a.Dimension, d.Name, b.Dimension)
		case a.Units != b.Units:
			return fmt.Errorf("%s is in %s and %s, but %s is in %s and %s; analyse both in the same units, with --pixel-size and --frame-interval, or input.length_unit and input.time_unit",
				first.Name, a.Units.Length, a.Units.Time, d.Name, b.Units.Length, b.Units.Time)
		}
	}
	return nil
}

func (c *Comparison) index(name string) int {
	return slices.IndexFunc(c.Conditions, func(k *Condition) bool { return k.Name == name })
}

// group sorts the usable data sets, which are in the order of all, into conditions and replicates.
func (c *Comparison) group(all, usable []stored.DataSet, reference string) (*Condition, error) {
	var names []string
	for _, d := range all {
		if c.index(d.Condition) < 0 {
			names = append(names, d.Condition)
			c.Conditions = append(c.Conditions, &Condition{Name: d.Condition, DataSets: []string{}, LeftOut: []string{}, Regimes: map[fit.Regime]int{}})
		}
		if k := c.Conditions[c.index(d.Condition)]; len(usable) > 0 && usable[0] == d {
			k.add(d)
			usable = usable[1:]
		} else {
			k.LeftOut = append(k.LeftOut, d.Name)
		}
	}
	c.Reference = cmp.Or(reference, names[0])
	return c.reference(names)
}

// reference returns the reference condition, if there is anything to compare with it.
func (c *Comparison) reference(names []string) (*Condition, error) {
	switch i := c.index(c.Reference); {
	case len(names) < 2:
		return nil, fmt.Errorf("there is only the condition %q; name two in the sample sheet, or as NAME=PATH", names[0])
	case i < 0:
		return nil, fmt.Errorf("there is no condition %q; --reference must be one of %s", c.Reference, some(names))
	case c.Conditions[i].Replicates == 0:
		return nil, c.emptyError(c.Conditions[i], "choose another --reference")
	}
	base := c.Conditions[c.index(c.Reference)]
	if others := slices.DeleteFunc(slices.Clone(c.Conditions), func(k *Condition) bool { return k == base }); !slices.ContainsFunc(others, func(k *Condition) bool { return k.Replicates > 0 }) {
		return nil, c.emptyError(others[0], "add data to it")
	}
	return base, nil
}

func (c *Comparison) emptyError(k *Condition, advice string) error {
	var reasons string
	for _, w := range c.Warnings {
		reasons += "\n  " + w.Message
	}
	return fmt.Errorf("the condition %q has no data set that can be used; mend them, or %s%s", k.Name, advice, reasons)
}

func (k *Condition) add(d stored.DataSet) {
	i := slices.IndexFunc(k.replicates, func(sets []stored.DataSet) bool { return d.Replicate != "" && sets[0].Replicate == d.Replicate })
	if i < 0 {
		i, k.replicates = len(k.replicates), append(k.replicates, nil)
	}
	k.replicates[i] = append(k.replicates[i], d)
	k.Replicates, k.DataSets = len(k.replicates), append(k.DataSets, d.Name)
	k.Regimes[d.Results.Regime]++
}

// replicateName is the sample sheet's, or else the replicate's place in its condition.
func (k *Condition) replicateName(i int) string {
	return cmp.Or(k.replicates[i][0].Replicate, "#"+strconv.Itoa(i+1))
}

// differ reports whether two positive numbers are more than a factor apart.
func differ(a, b, factor float64) bool { return math.Abs(math.Log(a/b)) > math.Log(factor) }
