package compare

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/report"
	"github.com/levyfit/levyfit/cmd/internal/stored"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/estimate/motion"
)

// Direction is the Rayleigh test of one data set.
type Direction struct {
	Condition string `json:"condition"`
	DataSet   string `json:"data_set"`
	motion.Rayleigh
}

// testDirections gives the test of every data set, if the movers of any are directed.
func (c *Comparison) testDirections(sets []stored.DataSet) {
	c.Directions = []Direction{}
	directed := false
	for _, d := range sets {
		if m := d.Results.Motion; m != nil && m.Rayleigh != nil {
			c.Directions = append(c.Directions, Direction{Condition: d.Condition, DataSet: d.Name, Rayleigh: *m.Rayleigh})
			directed = directed || m.Rayleigh.PValue*float64(len(sets)) < significance // Bonferroni's correction
		}
	}
	if !directed {
		c.Directions = c.Directions[:0]
	}
}

// directions spells the tests, the clearest first.
func (c *Comparison) directions() (sentences []string) {
	byP := func(a, b Direction) int { return cmp.Compare(a.PValue, b.PValue) }
	for _, d := range slices.SortedStableFunc(slices.Values(c.Directions), byP) {
		name := oneLine(d.DataSet)
		if d.Condition != d.DataSet {
			name += " (" + oneLine(d.Condition) + ")"
		}
		sentences = append(sentences, fmt.Sprintf("In %s, %s.", name, report.Rayleigh(&d.Rayleigh)))
	}
	return sentences
}

// methods returns a paragraph that says what this comparison did.
func (c *Comparison) methods() string {
	var sentences, counts, tests []string
	say := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	for _, k := range c.Conditions {
		counts = append(counts, fmt.Sprintf("%s (%s, %s)", oneLine(k.Name), words.Count(k.Replicates, "replicate"), words.Count(len(k.DataSets), "data set")))
	}
	for _, k := range c.Contrasts {
		if k.Method != "" && !slices.Contains(tests, testWords[k.Method]) {
			tests = append(tests, testWords[k.Method])
		}
	}
	say("We compared %s with levyfit %s, taking %s as the reference.", words.Listed(counts), pipeline.Version(), oneLine(c.Reference))
	say("Each data set was analysed on its own, and those of one replicate were averaged, weighted by their numbers of positions.")
	if tests != nil {
		say("Conditions were compared by %s, with 95%% intervals.", strings.Join(tests, " or "))
		say("Speeds, lengths, times and coefficients that were clearly positive were tested as ratios of geometric means, and the other quantities as differences.")
		say("The p-values are two-sided, and were corrected for all %d tests by Holm's method.", c.tested())
	}
	if c.compares(msdExponent) {
		spacing := "evenly in their logarithm"
		if c.fitsAgree {
			spacing = "evenly in time"
		}
		say("The exponent of the mean squared displacement was fitted by least squares on logarithmic axes, over %s in every data set, spaced %s.", c.spellLags(), spacing)
	}
	if c.Duration > 0 {
		say("As the tracks differed in length, path length, net displacement, straightness and the forward migration index were measured on excerpts that lasted %s.", c.spellDuration())
	}
	if len(c.Directions) > 0 {
		say("The net directions of each data set's tracks were tested for a bias by the Rayleigh test.")
	}
	return strings.Join(sentences, " ")
}
