package compare

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/cmd/internal/stored"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/internal/quantity"
	"github.com/levyfit/levyfit/internal/text"
)

// This file puts what depends on a lag, or on how long tracks last, on a footing that all data sets share.

const msdExponent = "motion_msd_exponent"

// ofTracks lists the quantities that depend on how long the tracks last.
var ofTracks = []string{"motion_path_length", "motion_net_displacement", "motion_straightness", "motion_fmi_x", "motion_fmi_y", "motion_fmi_z"}

// alike is the factor within which two times are the same but for rounding.
const alike = 1.001

// shareWindows sets the lags and the duration at which the data sets are compared.
func (c *Comparison) shareWindows(sets []stored.DataSet) {
	var motions []*motion.Motion
	for _, d := range sets {
		if m := d.Results.Motion; m != nil {
			motions = append(motions, m)
		}
	}
	if motions == nil {
		return
	}
	first := motions[0].Fit
	c.fitsAgree = !slices.ContainsFunc(motions, func(m *motion.Motion) bool {
		return m.Fit == nil || differ(m.Fit.From, first.From, alike) || differ(m.Fit.To, first.To, alike)
	})
	if c.fitsAgree {
		c.Lags = &first.Window
	} else {
		c.Lags = sharedLags(motions)
	}
	c.Duration = sharedDuration(motions)
}

// sharedLags returns the lags at which all data sets show one and the same kind of motion, if that is a span to fit a power over.
// Otherwise it returns all the lags that they can be trusted at. It is nil if there are none.
func sharedLags(motions []*motion.Motion) *motion.Window {
	// A power is fitted over a factor of four in time if possible, and of two at least.
	const usual, least = 4, 2
	var firstLag float64
	stage := motion.Window{To: math.Inf(1)}
	for _, m := range motions {
		if msd := m.Curves.MSD; len(msd) > 0 {
			own := m.AsFound().Window
			firstLag = max(firstLag, msd[0].Time)
			stage.From = max(stage.From, own.From, firstLag)
			stage.To = min(stage.To, own.To, msd[len(msd)-1].Time)
		}
	}
	switch {
	case firstLag == 0 || stage.To < least*firstLag:
		return nil
	case stage.To < usual*stage.From || slices.ContainsFunc(motions, func(m *motion.Motion) bool { return m.Kind != motions[0].Kind }):
		stage.From = firstLag
	}
	return &stage
}

// sharedDuration returns that of the longest excerpts that all data sets have. It is 0 if all tracks last equally
// long, and are compared whole, or if some results have no excerpts.
func sharedDuration(motions []*motion.Motion) float64 {
	shared := math.Inf(1)
	equal := true
	for _, m := range motions {
		if len(m.ByDuration) == 0 {
			return 0
		}
		shared = min(shared, m.ByDuration[len(m.ByDuration)-1].Duration)
		equal = equal && !differ(m.Durations.From, motions[0].Durations.To, alike) && !differ(m.Durations.To, motions[0].Durations.To, alike)
	}
	if equal {
		return 0
	}
	return shared
}

// windowOf returns the lags, or from 0 to the duration, over which a quantity is compared. It is nil if it has no need of one.
func (c *Comparison) windowOf(key string) *motion.Window {
	switch {
	case key == msdExponent:
		return c.Lags
	case c.Duration > 0 && slices.Contains(ofTracks, key):
		return &motion.Window{To: c.Duration}
	}
	return nil
}

// label names a quantity with its window.
func (c *Comparison) label(key string) string {
	name := quantity.ByKey(key).Label
	switch w := c.windowOf(key); {
	case w == nil:
		return name
	case key == msdExponent:
		return name + " over " + c.spellLags()
	}
	return name + " in " + c.spellDuration()
}

func (c *Comparison) spellLags() string {
	return "lags of " + text.Rounded(c.Lags.From) + " to " + text.Amount(c.Lags.To, c.Units.Time)
}

func (c *Comparison) spellDuration() string {
	if text.Unit(c.Units.Time) == "" {
		return "a time of " + text.Rounded(c.Duration)
	}
	return text.Amount(c.Duration, c.Units.Time)
}

// exponentOf returns a data set's MSD exponent over the shared lags, or nil.
func (c *Comparison) exponentOf(m *motion.Motion) *estimate.Quantity {
	switch {
	case m == nil || c.Lags == nil:
		return nil
	case c.fitsAgree:
		return m.Fit.MSDExponent
	}
	return m.Curves.Exponent(*c.Lags)
}

// onExcerpts returns one of ofTracks at the shared duration, or nil. Between the durations that are stored, it runs straight.
func (c *Comparison) onExcerpts(key string, all []motion.Excerpts) *estimate.Quantity {
	of := func(e motion.Excerpts) *estimate.Quantity {
		quantities := append([]*estimate.Quantity{e.PathLength, e.NetDisplacement, e.Straightness}, e.Forward...)
		if i := slices.Index(ofTracks, key); i < len(quantities) {
			return quantities[i]
		}
		return nil
	}
	i := slices.IndexFunc(all, func(e motion.Excerpts) bool { return e.Duration*alike >= c.Duration })
	if !differ(all[i].Duration, c.Duration, alike) {
		return of(all[i])
	}
	if i == 0 || of(all[i-1]) == nil || of(all[i]) == nil {
		return nil
	}
	shorter, longer := of(all[i-1]), of(all[i])
	share := (c.Duration - all[i-1].Duration) / (all[i].Duration - all[i-1].Duration)
	mix := func(a, b float64) float64 { return (1-share)*a + share*b }
	shorterLow, shorterHigh := shorter.Interval()
	longerLow, longerHigh := longer.Interval()
	return estimate.Between(mix(shorter.Value, longer.Value), mix(shorterLow, longerLow), mix(shorterHigh, longerHigh), longer.Unit)
}

// lengthErrors is how far the length of tracks alone moves the statistics of runs that cannot be taken on excerpts, on
// the scale of their tests. Each track's own pace sets what counts as a rest, and a track cuts its first and last run short.
// These are the largest shifts between simulated films of 60 and of 600 frames, of tumbling, Lévy and persistent movers.
var lengthErrors = map[string]float64{"speed_mean": 0.005, "rest_share": 0.025}

// otherLength is the factor from which the mean durations of two sets of tracks count as different.
const otherLength = 1.3

// lengthError returns the error that a contrast of two conditions must allow for, because their tracks differ in length.
func lengthError(key string, a, b *Condition) float64 {
	if a.Replicates == 0 || !differ(medianDuration(slices.Concat(a.replicates...)), medianDuration(slices.Concat(b.replicates...)), otherLength) {
		return 0
	}
	return lengthErrors[key]
}
