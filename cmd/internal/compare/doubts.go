package compare

import (
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/stored"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/internal/quantity"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/internal/warning"
	"github.com/levyfit/levyfit/validate"
)

// A note is a caveat as a figure carries it.
type note struct {
	words string
	// about holds the keys of the quantities that it concerns, or is nil for all.
	about []string
}

// flag warns of the data sets that meet a test. Their names fill the first verb of the format.
// Figures that it concerns carry the note.
func (c *Comparison) flag(sets []stored.DataSet, code warning.Code, n note, test func(*pipeline.Results) bool, format string, args ...any) {
	var names []string
	for _, d := range sets {
		if test(d.Results) {
			names = append(names, d.Name)
		}
	}
	if names != nil && (n.about == nil || slices.ContainsFunc(n.about, c.compares)) {
		c.caveat(code, n, format, append([]any{some(names)}, args...)...)
	}
}

func (c *Comparison) caveat(code warning.Code, n note, format string, args ...any) {
	c.notes = append(c.notes, n)
	warning.Add(&c.Warnings, code, format, args...)
}

// A gap is a set of data sets with the same flaw in some quantities.
type gap struct {
	dataSets     string
	keys, labels []string
}

type gapList []gap

// gaps gathers the flaws of all quantities, so that each is told once.
type gaps struct{ lacking, unbounded gapList }

func (l *gapList) add(m quantity.Spec, dataSets []string) {
	if dataSets == nil {
		return
	}
	i := slices.IndexFunc(*l, func(g gap) bool { return g.dataSets == some(dataSets) })
	if i < 0 {
		i, *l = len(*l), append(*l, gap{dataSets: some(dataSets)})
	}
	g := &(*l)[i]
	g.keys, g.labels = append(g.keys, m.Key()), append(g.labels, m.Label)
}

// ofCompared returns the gaps without the quantities that were not compared after all.
func (c *Comparison) ofCompared(all gapList) (kept gapList) {
	for _, g := range all {
		own := gap{dataSets: g.dataSets}
		for i, key := range g.keys {
			if c.compares(key) {
				own.keys = append(own.keys, key)
				own.labels = append(own.labels, g.labels[i])
			}
		}
		if own.keys != nil {
			kept = append(kept, own)
		}
	}
	return kept
}

func (c *Comparison) explainGaps(all gaps) {
	for _, g := range c.ofCompared(all.lacking) {
		c.caveat(warning.LeftOut, note{"Data sets that leave a value open are left out of it.", g.keys},
			"%s gives no value for %s, so the mean is that of the other data sets, and may be biased.", g.dataSets, words.Listed(g.labels))
	}
	for _, g := range c.ofCompared(all.unbounded) {
		c.caveat(warning.Unbounded, note{"Some estimates are bounded on one side only.", g.keys},
			"In %s the interval is unbounded for %s, so the value there says little.", g.dataSets, words.Listed(g.labels))
	}
}

// These quantities come from single runs, and from single steps.
var (
	ofRuns  = []string{"alpha", "mu", "psi", "speed_mean", "d2", "d2_speed_corrected", "turn_rate", "rest_share", "curving"}
	ofSteps = []string{"motion_speed", "motion_path_length", "motion_straightness", "motion_turning_angle"}
)

// fitted reports whether the estimates are those of a walk fitted through the camera.
func fitted(r *pipeline.Results) bool {
	return r.Calibration != nil && (r.Runs == nil || r.Calibrated())
}

// doubt warns of what could pass for a difference between conditions.
func (c *Comparison) doubt(sets []stored.DataSet) {
	type results = *pipeline.Results
	first := sets[0]
	base := first.Results
	c.flag(sets, warning.NotCalibrated, note{"Run statistics are not corrected for missed turns.", ofRuns}, uncorrected,
		"The estimates of %s are not corrected for the camera. How many runs it misses depends on the walk, so a change in one quantity can show in others.")
	c.flag(sets, warning.PoorFit, note{"The walk behind the run statistics fits poorly.", ofRuns}, func(r results) bool {
		return r.Runs == nil && (warning.Any(r.Warnings, warning.PoorFit) || r.Validation.Verdict == validate.Fail)
	}, "The walk fits %s poorly, so a difference in its parameters may not be one between the organisms; analyse them again.")
	c.flag(sets, warning.Unsettled, note{"Some data sets have few runs, or an unsettled fit.", ofRuns}, func(r results) bool {
		return warning.Any(r.Warnings, warning.FewRuns) || fitted(r) && warning.Any(r.Warnings, warning.NotConverged, warning.NotIdentified)
	}, "The tracks of %s are too few, or leave the fit unsettled; see their own warnings.")
	cameras := len(c.Warnings)
	c.flag(sets, warning.DifferentCameras, note{"Frame intervals differ, which affects speeds, straightness and the turns that can be seen.", slices.Concat(ofRuns, ofSteps)},
		func(r results) bool { return differ(r.Data.FrameInterval, base.Data.FrameInterval, 1.1) },
		"The frame interval of %s is not that of %s. Overall speed, straightness and the turning angle depend on it, and the run statistics allow for it only in part; input.resample gives all the same interval.", first.Name)
	if len(c.Warnings) == cameras {
		c.doubtChords(sets)
	}
	c.doubtShorterSteps()
	c.flag(sets, warning.DifferentDurations, note{"Tracks differ in duration, which affects their lengths and straightness.", ofTracks},
		func(r results) bool {
			return c.Duration == 0 && differ(r.Estimates.SpreadTime, base.Estimates.SpreadTime, otherLength)
		},
		"The tracks of %s last longer or shorter than those of %s. That alone changes path length, net displacement and straightness; analyse them again to compare equal excerpts.", first.Name)
	c.flag(sets, warning.Unsteady, note{words: "The movers of some data sets change over the film."}, func(r results) bool { return r.Motion != nil && r.Motion.Change != nil },
		"The movers of %s change over the film, so their averages describe no part of it; choose a window with input.from and input.to.")
	c.flag(sets, warning.Subgroups, note{words: "The tracks of some data sets fall into separate groups."}, func(r results) bool { return r.Motion != nil && len(r.Motion.Subgroups) > 0 },
		"The tracks of %s fall into separate groups, so a difference may be one in the groups' shares; choose a group with input.filter.subgroup.")
	c.flag(sets, warning.DifferentVersions, note{words: "Different versions of levyfit made these results."}, func(r results) bool { return r.Provenance.Version != base.Provenance.Version },
		"Another version of levyfit analysed %s than %s; analyse all with one.", first.Name)
	for _, d := range sets {
		if keys := stored.ChangedSettings(first.Results, d.Results, "input.filter.", "drift.", "segment.", "estimate.", "calibration."); keys != nil {
			c.caveat(warning.DifferentSettings, note{words: "The data sets were analysed with different settings."}, "%s and %s were analysed with different settings: %s.", first.Name, d.Name, strings.Join(keys, ", "))
			break
		}
	}
	c.doubtDesign()
}

// doubtChords warns where turns were found over chords of different lengths, since μ grows with the chord.
func (c *Comparison) doubtChords(sets []stored.DataSet) {
	hasChord := func(r *pipeline.Results) bool { return r.Runs != nil && r.Runs.Found && !fitted(r) }
	longest := 0
	for _, d := range sets {
		if hasChord(d.Results) {
			longest = max(longest, d.Results.Runs.Scale.Frames)
		}
	}
	c.flag(sets, warning.DifferentScales, note{"Turns were found over spans of different lengths.", ofRuns},
		func(r *pipeline.Results) bool { return hasChord(r) && r.Runs.Scale.Frames < longest },
		"Turns in %s were found over fewer frames than in the others, which alone makes runs shorter and turns more frequent. "+
			"Before you trust a difference in those, analyse all again with --set segment.chord_frames=%d.", longest)
}

// doubtShorterSteps warns where the speed differs together with what the tracker's error moves, which weighs more on shorter steps.
func (c *Comparison) doubtShorterSteps() {
	// A speed that differs by less changes that error's share of a step by under a fifth.
	const slower = 1.2
	byNoise := []string{"motion_turning_angle", "motion_straightness", "rest_share"}
	for _, condition := range c.Conditions {
		var labels []string
		speedDiffers := false
		for _, k := range c.differing(condition.Name) {
			if slices.Contains(byNoise, k.Quantity) {
				labels = append(labels, quantity.ByKey(k.Quantity).Label)
			}
			speedDiffers = speedDiffers || k.Quantity == "motion_speed" && differ(k.Estimate.Value, k.Reference.Value, slower)
		}
		if speedDiffers && labels != nil {
			c.caveat(warning.DifferentSpeeds, note{"The tracker's error bends the shorter steps of slower movers more.", byNoise},
				"%s and %s differ in speed, and the tracker's error weighs more on shorter steps. That alone can make a difference in %s; ψ and the persistence time suffer less.",
				condition.Name, c.Reference, words.Listed(labels))
		}
	}
}

func (c *Comparison) doubtDesign() {
	var unlabelled []string
	for i, k := range c.Conditions {
		if k.Replicates > 1 && slices.ContainsFunc(k.replicates, func(sets []stored.DataSet) bool { return sets[0].Replicate == "" }) {
			unlabelled = append(unlabelled, k.Name)
		}
		for _, other := range c.Conditions[:i] {
			if strings.EqualFold(strings.TrimSpace(k.Name), strings.TrimSpace(other.Name)) {
				warning.Add(&c.Warnings, warning.SimilarConditions, "%q and %q are taken as two conditions; spell them alike if they are one.", other.Name, k.Name)
			}
		}
	}
	if unlabelled != nil {
		c.caveat(warning.ReplicatesAssumed, note{words: "Each data set without a named replicate counts as one."}, "In %s, each data set without a replicate counts as one. If several come from one animal, culture or day, the intervals are too narrow; name the replicates in the sample sheet.", some(unlabelled))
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
		c.caveat(warning.NoReplicates, note{words: "One replicate each: intervals and p-values leave out variation between replicates."}, "%s against %s rests on one replicate each, and on the estimates' own intervals. Variation between replicates is not included: a difference is one between these recordings, and may not be due to the condition.", some(names), c.Reference)
	}
	if names := using(Borrowed); names != nil {
		c.caveat(warning.OneReplicate, note{words: "A lone replicate is taken to vary as the other condition's do."}, "%s against %s has one replicate on one side, which is taken to vary as much as the other side's do.", some(names), c.Reference)
	}
	c.flag(sets, warning.NotAsymptotic, note{"The spread is the width of the equation's long-run term, and not how far movers have got.", []string{"spread"}}, func(r *pipeline.Results) bool {
		return r.Estimates.Spread != nil && (r.Asymptotic == nil || r.Asymptotic.Time == nil || *r.Asymptotic.Time > c.Time)
	}, "The diffusion equation does not yet hold for %s at t = %s, so the spread is the width of its fractional term, and not how far walkers have got. --time chooses a later time.", c.when())
	c.flag(sets, warning.PastCrossover, note{"The Lévy regime ends before the time of the spread.", []string{"spread"}}, func(r *pipeline.Results) bool {
		return r.Estimates.Spread != nil && r.Estimates.CrossoverTime != nil && r.Estimates.CrossoverTime.Value < c.Time
	}, "Curving or a cut-off ends the Lévy regime of %s before t = %s; compare D_eff instead of the spread.", c.when())
}

func (c *Comparison) compares(key string) bool {
	return slices.ContainsFunc(c.Contrasts, func(k Contrast) bool { return k.Quantity == key && k.Difference != nil })
}

func (c *Comparison) when() string { return text.Amount(c.Time, c.Units.Time) }
