package report

import (
	"fmt"
	"strings"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/decision"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/validate"
)

// methods returns a paragraph that says what this analysis did, and nothing that it left out.
func methods(r *pipeline.Results) string {
	var sentences []string
	say := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	d, c := r.Data, r.Provenance.Config
	say("We analysed %s (%s in %dD, a frame every %s) with levyfit %s, seed %d.", words.Count(d.TracksAnalysed, "track"),
		words.Count(d.PointsAnalysed, "position"), d.Dimension, text.Amount(d.FrameInterval, d.Units.Time), r.Provenance.Version, c.Seed)
	sentences = append(sentences, preparing(r)...)
	say("%s", measuring(r))
	say("Runs were looked for %s, which gave %s whole and %s.", segmenting(c.Segment, r.Segmentation), words.Grouped(r.Segmentation.Whole), words.Count(r.Segmentation.Censored, "censored run"))
	if law := r.Runs.RunTimes; law != nil {
		say("The times between turns of over %.0f° were fitted from %s on by maximum likelihood, allowing for censoring, for unseen turns and for individual time scales; "+
			"exponential laws and their mixtures were compared with a power law with a cut-off, by Akaike's criterion.", law.TurnDegrees, text.Amount(law.From, d.Units.Time))
	}
	if r.TailSource == validate.FromRuns {
		say("α and D₁₊α come from that power law, with profile-likelihood intervals that allow for its cut-off.")
	}
	say("%s", fitting(r))
	say("The walk and its coefficients follow Taylor-King, Klages, Fedotov and Van Gorder, “A Fractional Diffusion Equation for an n-Dimensional Correlated Lévy Walk” (arXiv:1606.03395).")
	if v := r.Validation; len(v.Lags) > 0 {
		say("%s", checking(r))
	}
	if departures := violated(r); len(departures) > 0 {
		var assumed []string
		for _, a := range departures {
			assumed = append(assumed, "that "+a.Assumption)
		}
		say("The tracks contradicted the theory where it assumes %s.", strings.Join(assumed, "; "))
	}
	if r.Regime == fit.Undetermined {
		say("The motion was classed as %s, and a Lévy walk was %s.", r.Motion.Kind, strings.Replace(string(r.Levy), "open", "left open", 1))
	} else {
		say("The long-time regime was classed as %s.", strings.Replace(string(r.Regime), "levy", "Lévy", 1))
	}
	return strings.Join(sentences, " ")
}

// preparing says what was done to the tracks before they were measured.
func preparing(r *pipeline.Results) (sentences []string) {
	sayIf := func(applies bool, format string, args ...any) {
		if applies {
			sentences = append(sentences, fmt.Sprintf(format, args...))
		}
	}
	d := r.Data
	sayIf(d.OutsideWindow > 0, "Only the times %s were analysed, which left out %s.", spellWindow(r.Provenance.Config.Input.From, r.Provenance.Config.Input.To), words.Count(d.OutsideWindow, "position"))
	sayIf(d.Box != nil, "Positions were unwrapped from a periodic box.")
	sayIf(d.FlatZ, "The z coordinate only jittered, and was left out.")
	sayIf(d.Thinned > 0, "Tracks were thinned to that interval, which left out %s.", words.Count(d.Thinned, "position"))
	sayIf(d.Spikes.Dropped > 0, "We left out %s at which a track leapt out and straight back.", words.Count(d.Spikes.Dropped, "position"))
	sayIf(d.GapsAtRest > 0, "Gaps after which a mover was found where it had been lost were counted as rests.")
	sayIf(d.Splits > 0, "A track with gaps longer than %s counted as one individual; no run was followed across such a gap, and its time was left out of the speed.",
		text.Amount(d.MaxGap, d.Units.Time))
	sayIf(d.Jumps.Cut > 0, "Tracks were cut at %s faster than %s%s.", words.Count(d.Jumps.Cut, "step"), text.Rounded(d.Jumps.Speed), text.Suffix(d.Units.Length+"/"+d.Units.Time))
	left := d.Points - d.PointsAnalysed - d.OutsideWindow - d.Thinned - d.Spikes.Dropped
	sayIf(left > 0, "Of the %s read, %s were filtered out or stood alone.", words.Count(d.Points, "position"), words.Grouped(left))
	sayIf(r.ShakeSubtracted, "The mean step of all tracks was subtracted frame by frame.")
	sayIf(r.FlowSubtracted, "A flow was fitted as a polynomial of the position, and subtracted.")
	sayIf(r.DriftSubtracted != nil, "The mean velocity of all tracks was subtracted first.")
	return sentences
}

func measuring(r *pipeline.Results) string {
	m := r.Motion
	s := "Overall speed is path length over time, and straightness is net displacement over path length. The running diffusion coefficient D(t) was computed from the velocity autocorrelation, with 95% intervals from the scatter between " +
		map[bool]string{false: "tracks.", true: "blocks of the tracks."}[m.Blocks]
	if m.Drift != nil {
		s += " A common drift was taken out for this."
	}
	if m.Shake != nil {
		s += " The mean step of all tracks was taken out for this and for the runs, frame by frame."
	}
	if m.Flow != nil {
		s += " A flow, fitted as a polynomial of the position, was taken out for this and for the runs."
	}
	if m.Edge != "" {
		s += " Stretches of track were weighted by the inverse of their chance of fitting within the " + string(m.Edge) + "."
	}
	if m.Fit != nil {
		s += fmt.Sprintf(" A straight line and a power law were also fitted by least squares to the MSD of all pairs of points, at lags from %s to %s.", text.Rounded(m.Fit.From), text.Amount(m.Fit.To, r.Data.Units.Time))
	}
	if m.Change != nil {
		s += " The movers' speed differed between parts of the film by over a fifth (p < 0.001), so speed and D were measured in periods."
	}
	if len(m.Subgroups) > 0 {
		s += " Individuals were divided into groups at a valley in the distribution of their speeds."
	}
	if basis := r.Basis["d_eff"]; basis.Source == string(decision.FromMotion) {
		s += " D_eff is the plateau of D(t)."
	}
	if r.TailSource == validate.FromMotion {
		s += fmt.Sprintf(" α and D₁₊α come from a power law fitted to the share of long straight stretches, from %s to %s.",
			text.Rounded(m.Tail.Window.From), text.Amount(m.Tail.Window.To, r.Data.Units.Time))
	}
	return s
}

func segmenting(o segment.Options, s analysis.Segmentation) string {
	switch o.Method {
	case segment.Chord:
		return fmt.Sprintf("by cutting at stops, and where the chords of %s before and after a point differed in heading by at least %g° and by more than the track's own sway",
			words.Count(s.Scale.Frames, "frame"), o.TurnDegrees)
	case segment.Angle:
		return fmt.Sprintf("by cutting where consecutive steps differed in direction by more than %g°", o.AngleDegrees)
	case segment.Speed:
		return fmt.Sprintf("by cutting where the speed fell below %g of the track's running speed", o.SpeedFraction)
	case segment.Projection:
		return "by cutting each axis where motion along it reversed"
	}
	return fmt.Sprintf("by penalised change-point fitting of straight lines (penalty factor %g)", o.Penalty)
}

func fitting(r *pipeline.Results) string {
	c, settings := r.Calibration, r.Provenance.Config
	if r.Model == nil {
		return "These were too few to fit a run-time law."
	}
	if !r.Calibrated() && !r.Runs.Resolved {
		return "Single runs could not be resolved, so the mean run time and the persistence were left open. A walk was built from pieces of each track, joined at random."
	}
	if !r.Calibrated() {
		return "The mean run time μ and the persistence ψ were measured on the runs. " + countedTurns(r) +
			" Gentle turns were extrapolated from the angles of those seen, and close ones from the rate at which short runs ended (a dead-time correction). " +
			"The 95% intervals combine resampling of individuals with the uncertainty of that allowance. A walk was built that draws each individual's own runs and turns at random."
	}
	var laws, effects []string
	for _, l := range c.Laws {
		laws = append(laws, lawName(l.Law))
	}
	for _, e := range c.Effects {
		if e.Name != "speed_fluctuation_time" {
			effects = append(effects, effectName(e.Name))
		}
	}
	s := fmt.Sprintf("Since segmenting misses short runs and gentle turns, a correlated velocity-jump walk was fitted by simulated moments: "+
		"it was simulated at the recorded time stamps with localisation noise, and its parameters were adjusted until summaries of the simulated tracks matched the observed ones (effort %g). "+
		"Intervals are at 95%%. The run-time laws compared were %s.", settings.Calibration.Effort, words.Listed(laws))
	s += " The fitted walk has the " + lawName(c.Law) + " law."
	if effects != nil {
		s += " The walk included " + words.Listed(effects) + "."
	}
	s += fmt.Sprintf(" The fitted walk matched the summaries within tolerance (χ² = %.0f, against %.0f expected).", c.Goodness.ChiSquare, c.Goodness.Expected)
	if !c.Converged {
		s += " The fit had not converged."
	}
	return s
}

func checking(r *pipeline.Results) string {
	v, o := r.Validation, r.Provenance.Config.Validation
	var changes []string
	for _, setting := range [][2]string{{o.Turns, " turns"}, {o.Speeds, " speeds"}, {o.Start, " starts"}} {
		if setting[0] != "fitted" {
			changes = append(changes, setting[0]+setting[1])
		}
	}
	with := ""
	if changes != nil {
		with = " with " + words.Listed(changes)
	}
	outcome := map[validate.Verdict]string{validate.Pass: "passed", validate.Fail: "failed", validate.Inconclusive: "was inconclusive"}[v.Verdict]
	return fmt.Sprintf("The distributions of displacement at %s from %s to %s were compared with %d simulations of the recording%s, "+
		"by a Kolmogorov–Smirnov distance that lets radii shift by 1%% (tolerance %g, significance %g); this check %s.",
		words.Count(len(v.Lags), "lag"), text.Rounded(v.Lags[0].Time), text.Amount(v.Lags[len(v.Lags)-1].Time, r.Data.Units.Time), v.Replicates, with, v.Tolerance, v.Significance, outcome)
}

// spellWindow gives the ends of a window of time as the settings do. Either may be empty.
func spellWindow(from, to string) string {
	switch {
	case to == "":
		return "from " + from + " on"
	case from == "":
		return "up to " + to
	}
	return "from " + from + " to " + to
}
