package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/internal/text"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/internal/comoving"
	"github.com/levyfit/levyfit/internal/decision"
	"github.com/levyfit/levyfit/internal/quantity"
)

// A finding puts results into plain sentences. Those of a measurement alone have no Runs.
type finding struct{ *pipeline.Results }

// opening says how the organisms move, how they spread, and whether that is a Lévy walk.
func (f finding) opening() []string {
	m := f.Motion
	spiky := m.Speed != nil && m.Speed.Open && f.Data.Spikes.Suspected > 0
	switch {
	case spiky && m.Kind == motion.Unclear:
		return []string{f.spoiled(), "Until then, the tracks do not show how they spread.", "Nor can they tell whether it is a Lévy walk."}
	case spiky:
		return []string{f.spoiled(), f.spreading(), f.levy()}
	case m.Change != nil && m.Change.Onset == motion.Ageing:
		return []string{f.parts(), f.ageing(), f.levy()}
	case hasParts(m):
		return []string{f.parts(), "What follows is an average over all tracks and times. " + f.spreading(), f.levy()}
	}
	return []string{f.moving(), f.spreading(), f.levy()}
}

func (f finding) spoiled() string {
	return fmt.Sprintf("Points that leap out and back, as wrong fixes do, make up %.0f%% of these paths and hide how the movers travel; `--set input.spikes=drop` leaves them out.", 100*f.Data.Spikes.PathShare)
}

func amount(q *estimate.Quantity) string { return words.About(q.Value) + text.Suffix(q.Unit) }

func (f finding) time(t float64) string { return words.Time(t, f.Data.Units.Time) }

// speedOf, lasting and lastingAbout say what a number is where no unit does.
func speedOf(q *estimate.Quantity) string { return named("a speed of ", q.Unit) + "about " + amount(q) }

func (f finding) lasting(t float64) string { return named("a time of ", f.Data.Units.Time) + f.time(t) }

func (f finding) lastingAbout(t float64) string {
	return named("a time of ", f.Data.Units.Time) + "about " + f.time(t)
}

func named(name, unit string) string {
	if text.Unit(unit) == "" {
		return name
	}
	return ""
}

// unitless says how to name the units that the files do not, or is empty.
func (f finding) unitless() string {
	if u := f.Data.Units; u.Length == "unit" || u.Time == "unit" {
		return "Numbers are bare where the files name no unit. To name them, add for example `--set input.length_unit=µm --set input.time_unit=s`."
	}
	return ""
}

func (f finding) moving() string {
	m, e := f.Motion, f.Estimates
	speed := m.Speed
	if m.Shake != nil {
		speed = m.Shake.SpeedWithout
	}
	var s string
	switch {
	case speed == nil || speed.Value == 0:
		return "Nothing moves in these tracks."
	case quantity.Known(e.Mu) && quantity.Known(e.Psi) && quantity.Known(e.SpeedMean):
		s = fmt.Sprintf("The movers run at %s for %s on average, then %s", speedOf(e.SpeedMean), f.lasting(e.Mu.Value), turning(e.Psi))
		if rest := f.Runs.RestShare; quantity.Known(rest) && rest.Value >= 0.05 {
			s += fmt.Sprintf("; they pause for %.0f%% of the time", 100*rest.Value)
		}
	case m.Jitters():
		s = "The movers jitter, and keep no direction from one frame to the next"
	case quantity.Known(m.PersistenceTime) && !vague(m.PersistenceTime):
		s = fmt.Sprintf("The movers travel at %s, and keep their direction for %s", speedOf(speed), f.lastingAbout(m.PersistenceTime.Value))
		if f.Runs != nil && !f.Runs.Found && f.Runs.Scale.NoRuns != "" {
			s += ", with no distinct runs"
		}
	default:
		s = "The movers travel at " + speedOf(speed)
		if quantity.Known(m.Straightness) {
			s += fmt.Sprintf(", and end up %s%% of their path's length from where they began", words.About(100*m.Straightness.Value))
		}
	}
	if m.Drift != nil {
		s += "; all drift together at " + amount(m.Drift.Speed)
	}
	if m.Flow != nil {
		s += "; together they " + comoving.Pattern(m.Flow.Pattern).Describe()
	}
	if m.Shake != nil {
		s += "; that leaves out a shake of the stage, which moves all at once"
	}
	if o := m.Outliers; o != nil {
		s += fmt.Sprintf(". Just %s of the tracks, named in a warning, gave %.0f%% of the spreading", words.Grouped(len(o.Tracks)), 100*o.Share)
	}
	return s + "."
}

func turning(psi *estimate.Quantity) string {
	switch low, high := psi.Interval(); {
	case low > 0.15:
		return "turn, mostly onwards"
	case high < -0.15:
		return "turn, mostly back"
	case low > -0.3 && high < 0.3:
		return "turn to almost any direction"
	}
	return "turn"
}

// span spells a window, as in "2 to 60 s" or "96 s to 8.5 min".
func (f finding) span(w motion.Window) string {
	from, to := f.time(w.From), f.time(w.To)
	_, unit, _ := strings.Cut(to, " ")
	return strings.TrimSuffix(from, " "+unit) + " to " + to
}

// spreading describes each stage, and then what is left to say of the longest times.
func (f finding) spreading() string {
	stages := stagesOf(f.Motion)
	if len(stages) == 0 {
		return "The tracks are too few or too short to show how they spread at long times."
	}
	var sentences []string
	opener, exponent := "Over times of", "MSD exponent"
	for _, stage := range stages {
		s := fmt.Sprintf("%s %s they %s", opener, f.span(stage.Window), styleOf(stage).verb)
		if stage.Exponent != nil {
			s += fmt.Sprintf(" (%s %.2f)", exponent, stage.Exponent.Value)
		}
		sentences = append(sentences, s+".")
		opener, exponent = "From", "exponent"
	}
	return strings.TrimSpace(strings.Join(sentences, " ") + " " + f.ending())
}

// ending says what follows from the last stage or comes after it, or is empty.
func (f finding) ending() string {
	m := f.Motion
	until := f.time(m.Window.To)
	rising := m.Kind == motion.Persistent || m.Kind == motion.Superdiffusive
	switch {
	case m.Kind == motion.Confined:
		return f.confinement()
	case rising && turnsDown(m):
		return fmt.Sprintf("After %s their rate of spreading seems to level off or fall, but these tracks cannot show how it ends.", until)
	case m.Kind != motion.Persistent:
		return ""
	case f.Regime == fit.Diffusive:
		return fmt.Sprintf("Their spreading has not clearly settled by %s.", until)
	case slices.ContainsFunc(m.Curves.D, func(p motion.Point) bool { return p.Time > m.Window.To }):
		return fmt.Sprintf("Their spreading speeds up until at least %s, and these tracks cannot show how it ends.", until)
	}
	limit := map[motion.Limit]string{motion.ByTracks: "the tracks end", motion.ByView: "they leave the view", motion.ByWalls: "they meet the walls"}[m.Limit]
	return fmt.Sprintf("Their spreading is still speeding up at %s, when %s, as they have not yet wholly lost their direction.", until, limit)
}

func (f finding) confinement() string {
	m := f.Motion
	midway := math.Sqrt(m.Window.From * m.Window.To)
	i := slices.IndexFunc(m.Curves.MSD, func(p motion.Point) bool { return p.Time >= midway })
	if i < 0 {
		return "They are confined."
	}
	distance := words.About(math.Sqrt(m.Curves.MSD[i].Value))
	return fmt.Sprintf("They are confined, and stay typically a distance of %s%s from where they were.", distance, text.Suffix(f.Data.Units.Length))
}

// rejection says over which times the motion rules a Lévy walk out. A measurement alone has not
// looked at the runs, so it also says what it cannot see.
func (f finding) rejection() string {
	m := f.Motion
	over := *cmp.Or(m.RejectedOver, &m.Window) // results of earlier releases have only the second
	times := "times of " + f.span(over)
	if m.Kind == motion.Diffusive && f.ReasonCode != string(decision.Ageing) && over == m.Window {
		times = "those times" // the last stage has just named them
	}
	s := fmt.Sprintf("Over %s this is not a Lévy walk: %s.", times, m.Because)
	if f.Runs == nil && !m.Jitters() {
		s += " That does not rule out one whose runs curve or end; for those, `levyfit run` examines the times between turns."
	}
	return s
}

// levy words the row of the decision table that gave the answer.
func (f finding) levy() string {
	const cannotTell = "These tracks cannot tell whether it is a Lévy walk"
	if f.LevyRange != nil {
		return f.levyRange(f.LevyRange)
	}
	m := f.Motion
	switch decision.Code(f.ReasonCode) {
	case decision.WalkInfiniteMean:
		return "Long runs are so common that they spread ballistically, at a steady speed, which is beyond the Lévy walk of the paper."
	case decision.Plateau, decision.OtherMotion, decision.Ageing:
		return f.rejection()
	case decision.WalkDiffuses:
		return "Over times of " + f.between(f.Data.FrameInterval, m.Reach) +
			" this is not a Lévy walk: a walk that reproduces the tracks has too few long runs, and ends up in ordinary diffusion."
	case decision.PlateauContested:
		return cannotTell + ": their spreading levels off, but the walk that reproduces them best has rare, very long runs; longer tracks would settle it."
	case decision.TailContested:
		return cannotTell + ": their long straight stretches look like one, but a walk without such runs reproduces them too; longer tracks would settle it."
	case decision.ThreeKindsOfRun:
		return cannotTell + ": their long straight stretches look like one, but three kinds of ordinary run fit the times between turns clearly better; longer tracks would settle it."
	case decision.TooLittleEvidence:
		remedy := "it would take " + m.Remedy + "."
		// The planner's films have no flow, and nothing that confines the movers.
		if f.Model != nil && m.Flow == nil && m.Edge != motion.ByWalls && m.Kind != motion.Confined {
			remedy += " `levyfit plan` tries such films."
		}
		if m.Because == "" {
			return cannotTell + "; " + remedy
		}
		return cannotTell + ": " + m.Because + "; " + remedy
	}
	return words.Sentence(f.RegimeReason)
}
