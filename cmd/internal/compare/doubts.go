package compare

import (
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/stored"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/validate"
)

// flag warns of the data sets that meet a test. Their names fill the first verb of the format.
func (c *Comparison) flag(sets []stored.DataSet, code string, test func(*pipeline.Results) bool, format string, args ...any) {
	var names []string
	for _, d := range sets {
		if test(d.Results) {
			names = append(names, d.Name)
		}
	}
	if names != nil {
		c.warn(code, format, append([]any{some(names)}, args...)...)
	}
}

func warnsOf(codes ...string) func(*pipeline.Results) bool {
	return func(r *pipeline.Results) bool {
		return slices.ContainsFunc(r.Warnings, func(w ingest.Warning) bool { return slices.Contains(codes, w.Code) })
	}
}

// doubt warns of what could pass for a difference between conditions.
func (c *Comparison) doubt(sets []stored.DataSet) {
	type results = *pipeline.Results
	first := sets[0]
	c.flag(sets, "not_calibrated", func(r results) bool { return r.Calibration == nil },
		"The estimates of %s are not calibrated. They rest on the runs that can be seen, and how many are missed depends on the walk, so a change in one quantity can show in others.")
	c.flag(sets, "poor_fit", func(r results) bool {
		return r.Runs == nil && (warnsOf("poor_fit")(r) || r.Validation.Verdict == validate.Fail)
	},
		"The walk fits %s poorly. Its parameters there are one of many sets that would do as well, so a difference in them may not be one between the organisms.")
	c.flag(sets, "unsettled", warnsOf("few_runs", "not_converged", "not_identified"),
		"The tracks of %s are too few, or leave the fit unsettled; see their own warnings.")
	c.flag(sets, "undetermined", func(r results) bool { return r.Regime == fit.Undetermined && r.Calibration != nil },
		"The regime of %s is undetermined. α and the spread presume a power tail, which those tracks do not establish.")
	c.flag(sets, "different_cameras", func(r results) bool { return differ(r.Data.FrameInterval, first.Results.Data.FrameInterval, 1.1) },
		"The frame interval of %s is not that of %s. Calibration allows for this only as far as the walk is the right model.", first.Name)
	c.flag(sets, "different_versions", func(r results) bool { return r.Provenance.Version != first.Results.Provenance.Version },
		"Another version of levyfit analysed %s than %s; analyse all with one.", first.Name)
	for _, d := range sets {
		if keys := stored.ChangedSettings(first.Results, d.Results, "input.filter.", "drift.", "segment.", "estimate.", "calibration."); keys != nil {
			c.warn("different_settings", "%s and %s were analysed with different settings: %s.", first.Name, d.Name, strings.Join(keys, ", "))
			break
		}
	}
	c.doubtDesign()
}

func (c *Comparison) doubtDesign() {
	var unlabelled []string
	for i, k := range c.Conditions {
		if k.Replicates > 1 && slices.ContainsFunc(k.replicates, func(sets []stored.DataSet) bool { return sets[0].Replicate == "" }) {
			unlabelled = append(unlabelled, k.Name)
		}
		for _, other := range c.Conditions[:i] {
			if strings.EqualFold(strings.TrimSpace(k.Name), strings.TrimSpace(other.Name)) {
				c.warn("similar_conditions", "%q and %q are taken as two conditions; spell them alike if they are one.", other.Name, k.Name)
			}
		}
	}
	if unlabelled != nil {
		c.warn("replicates_assumed", "In %s, each data set without a replicate counts as one. If several come from one animal, culture or day, the intervals are too narrow; name the replicates in the sample sheet.", some(unlabelled))
	}
}

// explain says what the finished contrasts leave out.
func (c *Comparison) explain(sets []stored.DataSet) {
	using := func(method Method) (conditions []string) {
		for _, k := range c.Contrasts {
			if k.Method == method {
				conditions = append(conditions, k.Condition)
			}
		}
		return slices.Compact(conditions)
	}
	if names := using(Own); names != nil {
		c.warn("no_replicates", "%s against %s rests on one replicate each, and on the estimates' own intervals. Variation between replicates is not included: a difference is one between these recordings, and may not be due to the condition.", some(names), c.Reference)
	}
	if names := using(Borrowed); names != nil {
		c.warn("one_replicate", "%s against %s has one replicate on one side, which is taken to vary as much as the other side's do.", some(names), c.Reference)
	}
	if !c.compares("spread") {
		return
	}
	c.flag(sets, "not_asymptotic", func(r *pipeline.Results) bool {
		return r.Estimates.Spread != nil && (r.Asymptotic == nil || r.Asymptotic.Time == nil || *r.Asymptotic.Time > c.Time)
	}, "The diffusion equation does not yet hold for %s at t = %s, so the spread is the width of its fractional term, and not how far walkers have got. --time chooses a later time.", c.when())
	c.flag(sets, "past_crossover", func(r *pipeline.Results) bool {
		return r.Estimates.Spread != nil && r.Estimates.CrossoverTime != nil && r.Estimates.CrossoverTime.Value < c.Time
	}, "Curving ends the Lévy regime of %s before t = %s; compare D_eff instead of the spread.", c.when())
}

func (c *Comparison) compares(key string) bool {
	return slices.ContainsFunc(c.Contrasts, func(k Contrast) bool { return k.Quantity == key && k.Difference != nil })
}

func (c *Comparison) when() string { return text.Rounded(c.Time) + " " + c.Units.Time }
