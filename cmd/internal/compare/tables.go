package compare

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/internal/text"

	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/fit"
)

// Motion counts the data sets by their regime, or by their kind of motion where that says more.
func (k *Condition) Motion() string {
	counts := map[string]int{}
	for _, d := range slices.Concat(k.replicates...) {
		switch r := d.Results; {
		case r.LevyRange.Ends():
			counts["truncated levy"]++
		case r.Regime == fit.Undetermined && r.Motion != nil:
			counts[string(r.Motion.Kind)]++
		default:
			counts[string(r.Regime)]++
		}
	}
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprintf("%d %s", counts[name], name))
	}
	return strings.Join(parts, ", ")
}

// mostNamed is the number of quantities that a sentence of the findings names.
const mostNamed = 4

// differing returns what differs in a condition, the clearest first. The measures of whole
// tracks come last, as they mostly repeat the speed and the persistence.
func (c *Comparison) differing(condition string) []Contrast {
	differing := slices.DeleteFunc(slices.Clone(c.Contrasts), func(k Contrast) bool { return k.Condition != condition || !k.Differs })
	rank := func(k Contrast) float64 { return *k.PValue + float64(min(1, 1+slices.Index(ofTracks, k.Quantity))) }
	slices.SortStableFunc(differing, func(a, b Contrast) int { return cmp.Compare(rank(a), rank(b)) })
	return differing
}

// headlined returns the keys of the quantities that the findings name, those that are beyond chance first.
func (c *Comparison) headlined() (keys []string) {
	for _, sure := range []bool{true, false} {
		for _, condition := range c.Conditions {
			own := slices.DeleteFunc(c.differing(condition.Name), func(k Contrast) bool { return (*k.Adjusted < significance) != sure })
			for _, k := range own[:min(mostNamed, len(own))] {
				keys = append(keys, k.Quantity)
			}
		}
	}
	return keys
}

// findings says for each condition what differs.
func (c *Comparison) findings() (sentences []string) {
	for _, t := range c.tables() {
		var sure, likely []string
		for _, k := range c.differing(t.Condition) {
			if label := c.label(k.Quantity); *k.Adjusted < significance {
				sure = append(sure, fmt.Sprintf("%s (%s against %s)", label, words.Value(&k.Estimate.Quantity), words.Value(&k.Reference.Quantity)+text.Suffix(k.Reference.Unit)))
			} else {
				likely = append(likely, label)
			}
		}
		listed := func(all []string) string {
			if len(all) > mostNamed {
				all = append(all[:mostNamed-1], fmt.Sprintf("%d more", len(all)-mostNamed+1))
			}
			return words.Listed(all)
		}
		s := fmt.Sprintf("No difference between %s and %s is beyond chance, allowing for the number of quantities compared.", oneLine(t.Condition), oneLine(c.Reference))
		if sure != nil {
			s = fmt.Sprintf("“%s” differs from “%s” in %s.", oneLine(t.Condition), oneLine(c.Reference), listed(sure))
		}
		// Weaker findings are named only while there is room for all the sure ones.
		if likely != nil && len(sure) <= mostNamed {
			s += " Taken singly, there are also signs of a difference in " + listed(likely) + "."
		}
		sentences = append(sentences, s)
	}
	return sentences
}

// A contrastTable holds one condition against the reference, in words.
type contrastTable struct {
	Condition string
	Rows      []contrastRow
	// Notes says where the intervals come from, and what is not compared.
	Notes []string
}

// A contrastRow gives as Effect the ratio or the difference, whichever was tested.
type contrastRow struct{ Label, Reference, Own, Effect, P, Stars, Unit string }

func (k Contrast) effect() string {
	switch {
	case k.PValue == nil:
		return "not compared"
	case k.Log:
		return "ratio " + words.Interval(k.Ratio)
	}
	return "difference " + words.Interval(k.Difference)
}

func (c *Comparison) tables() (tables []contrastTable) {
	for _, k := range c.Conditions {
		if k.Name != c.Reference {
			tables = append(tables, c.table(k.Name))
		}
	}
	return tables
}

func (c *Comparison) table(name string) contrastTable {
	t := contrastTable{Condition: name}
	var reasons []string
	uncompared := map[string][]string{}
	for _, k := range c.Contrasts {
		if k.Condition != name {
			continue
		}
		row := contrastRow{Label: c.label(k.Quantity), Effect: k.effect(), Stars: k.stars()}
		if k.PValue == nil {
			if uncompared[k.Reason] == nil {
				reasons = append(reasons, k.Reason)
			}
			uncompared[k.Reason] = append(uncompared[k.Reason], row.Label)
		} else if row.P = spellP(*k.PValue); !slices.Contains(t.Notes, methodWords[k.Method]+".") {
			t.Notes = append(t.Notes, methodWords[k.Method]+".")
		}
		value := func(l *Level) string {
			if l == nil {
				return words.Value(nil)
			}
			row.Unit = text.Unit(l.Unit)
			return words.Value(&l.Quantity)
		}
		if row.Reference, row.Own = value(k.Reference), value(k.Estimate); k.Quantity == "spread" {
			row.Unit += " at t = " + c.when()
		}
		if k.Reference != nil || k.Estimate != nil {
			t.Rows = append(t.Rows, row)
		}
	}
	for _, reason := range reasons {
		t.Notes = append(t.Notes, fmt.Sprintf("Not compared: %s; %s.", words.Listed(uncompared[reason]), reason))
	}
	if slices.ContainsFunc(c.Contrasts, func(k Contrast) bool { return k.Quantity == "d_eff" && k.PValue == nil }) && !c.fitsAgree {
		t.Notes = append(t.Notes, "To compare a D over lags of your choice, analyse all data sets with motion.lag_from and motion.lag_to.")
	}
	return t
}
