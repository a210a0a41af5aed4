package compare

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/cmd/internal/stored"
	"github.com/levyfit/levyfit/internal/warning"
)

func (k *Condition) replicateNames() (names []string) {
	for i := range k.replicates {
		names = append(names, k.replicateName(i))
	}
	return names
}

// checkPairs makes sure that each condition has pairs with the reference, and warns of replicates that have no partner.
func (c *Comparison) checkPairs(reference *Condition) error {
	for _, k := range c.Conditions {
		if !c.Paired || k == reference || k.Replicates == 0 {
			continue
		}
		own, others := k.replicateNames(), reference.replicateNames()
		lone := slices.DeleteFunc(slices.Concat(own, others), func(name string) bool { return slices.Contains(own, name) && slices.Contains(others, name) })
		unnamed := slices.ContainsFunc(slices.Concat(k.replicates, reference.replicates), func(sets []stored.DataSet) bool { return sets[0].Replicate == "" })
		switch {
		case unnamed && (len(lone) > 0 || len(k.LeftOut)+len(reference.LeftOut) > 0):
			return fmt.Errorf("the replicates of %q and %q have no names, and cannot be paired in order, as they are not as many or some are left out; name them in the sample sheet", k.Name, reference.Name)
		case len(own)+len(others)-len(lone) < 4:
			return fmt.Errorf("%q has the replicates %s, and %q has %s; --paired needs two or more that both have, so name them alike or leave it out", k.Name, some(own), reference.Name, some(others))
		case unnamed:
			c.caveat(warning.PairedInOrder, note{words: "Replicates are paired in the order given."}, "The replicates of %s and %s have no names, so they are paired in the order given.", k.Name, reference.Name)
		case len(lone) > 0:
			c.caveat(warning.Unpaired, note{words: "Left out for lack of a partner: " + some(lone) + "."}, "%s against %s leaves out the replicates that only one has: %s.", k.Name, reference.Name, some(lone))
		}
	}
	return nil
}

// pair returns two samples with only the replicates that both have, in one order.
func pair(a, b sample) (_, _ sample) {
	if a.reason != "" || b.reason != "" {
		return a, b
	}
	x, y := sample{unit: a.unit}, sample{unit: b.unit}
	for i, name := range a.names {
		if j := slices.Index(b.names, name); j >= 0 {
			x.replicates, y.replicates, x.names = append(x.replicates, a.replicates[i]), append(y.replicates, b.replicates[j]), append(x.names, name)
		}
	}
	if y.names = x.names; len(x.names) < 2 {
		x.reason = "fewer than two pairs of replicates give it"
		y.reason = x.reason
	}
	return x, y
}

// compareInPairs is Student's paired test, of values that are on the scale of the contrast.
func (k *Contrast) compareInPairs(own, reference []float64, unit string) {
	tested, base := scatterOf(floats.SubTo(make([]float64, len(own)), own, reference)), stat.Mean(reference, nil)
	if tested.down <= 1e-12*math.Abs(base) {
		k.Reason = noScatter
		return
	}
	k.Method = Paired
	k.conclude(tested, base, unit)
	if !k.Log {
		k.Ratio = nil
	}
}
