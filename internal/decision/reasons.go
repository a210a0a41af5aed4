package decision

import (
	"fmt"

	"github.com/levyfit/levyfit/internal/text"
)

// These spell the reasons of the regime's rows, from the layers' own words.

func (f *facts) motionReason() string { return f.Motion.Reason }
func (f *facts) lawsReason() string   { return f.Walk.Reason }
func (f *facts) bothReasons() string  { return f.Motion.Reason + "; but " + f.Walk.Reason }

func (f *facts) threeKindsReason() string {
	return fmt.Sprintf("straight stretches grow rare as a power law with α = %s; but three kinds of run fit the times between sharp turns clearly better than a power law does",
		f.Motion.Tail.Alpha)
}

func (f *facts) sharpenedReason() string {
	return fmt.Sprintf("%s; a simulated walk fits the tracks, and sharpens α to %s", f.Motion.Reason, f.walkAlpha())
}

func (f *facts) walkReason() string {
	if !f.tailCurves() {
		return f.Walk.Reason
	}
	end := text.Rounded(f.Walk.Power.Best.CrossoverTime())
	return fmt.Sprintf("%s; the runs curve, which ends this regime near %s%s", f.Walk.Reason, end, text.Suffix(f.Units.Time))
}

const overruled = "; the motion alone rejects a Lévy walk, since it looks for runs that stay straight and never end"

func (f *facts) overrulingReason() string { return f.walkReason() + overruled }

func (f *facts) runTimesReason() string {
	r := f.Range
	reason := fmt.Sprintf("within individuals, the times between sharp turns follow a power law with α = %s from %s to %s, and no two kinds of run match that",
		f.RunTimes.Tail.Alpha, text.Rounded(r.From), text.Amount(r.To, f.Units.Time))
	reason += map[Ending]string{
		ByTracks: "; the tracks show no longer times", ByView: "; the view or the walls hide longer times",
		ByCutoff: "; that ends there", ByCurving: "; over longer times the runs lose their direction by curving",
	}[r.EndedBy]
	if f.motionRejects() {
		reason += overruled
	}
	return reason
}

func (f *facts) hiddenTailReason() string {
	return fmt.Sprintf("spreading levels off within the tracks, but the walk that fits them best has a power tail, with α = %s; "+
		"longer tracks would tell whether it goes on growing", f.walkAlpha())
}

func (f *facts) ageingReason() string {
	return "the movers age, so that how they spread depends on how long they are filmed; averaged over the film, " + f.Motion.Reason
}
