package motion

import (
	"fmt"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/text"
)

// assemble builds the result from the evidence and its finding, in the data's units.
func assemble(e *evidence, found finding) *Motion {
	f := e.film
	curves, seen := e.shown()
	window := seen.scaled(f.frame)
	reach := curves.reach * f.frame

	reason := f.describe(seen.kind, window, curves.samplesUpTo(seen.To) == len(curves.d), curves.limit)
	var rejectedOver *Window
	if found.levy == LevyRejected {
		rejectedOver = new(found.over.scaled(f.frame))
		reason += "; " + f.spell(*rejectedOver) + " this is not a Lévy walk with straight runs, since " + found.because
	} else if found.because != "" {
		reason += "; " + found.because
	}
	var needs *Needs
	var remedy string
	if found.levy == LevyOpen {
		needs = found.needs.under(e.all.limit)
		remedy = needs.describe(e.all.limit)
		// What is left of an uneven flow grows with the lag, so more of the same would not help.
		if f.shared.Field != nil {
			needs = &Needs{}
			remedy = "a film without the uneven flow"
		}
		reason += "; to tell, it would take " + remedy
	}
	return &Motion{
		Kind:            seen.kind,
		Levy:            found.levy,
		Reason:          reason,
		Because:         found.because,
		Remedy:          remedy,
		RejectedOver:    rejectedOver,
		Window:          window,
		Stages:          e.reportedStages(),
		D:               e.reportedD(),
		DByAxis:         e.reportedDByAxis(),
		MSDExponent:     e.reportedExponent(seen),
		PersistenceTime: e.reportedPersistence(curves),
		Tail:            e.reportedTail(found),
		Drift:           e.drift,
		Edge:            e.region.edge(),
		Bounds:          e.region.byAxis(f.Dim),
		Views:           e.region.views(),
		Reach:           reach,
		Limit:           curves.limit,
		Needs:           needs,
		Groups:          len(f.groups),
		Blocks:          f.blocks,
		Curves:          curves.curves(f.frame),
		outlines:        e.region.reportedOutlines(f.Dim),
	}
}

// shown returns the curves that are reported, and how they end.
func (e *evidence) shown() (*spreading, trend) {
	if e.confinement != nil {
		return e.confinement.curves, e.confinement.trend
	}
	return e.curves, e.trend
}

func (e *evidence) reportedStages() []Stage {
	stages := []Stage{}
	for _, seen := range e.stages {
		stages = append(stages, Stage{Kind: seen.kind, Window: seen.scaled(e.film.frame), Exponent: e.reportedExponent(seen)})
	}
	return stages
}

func (e *evidence) reportedD() *estimate.Quantity {
	if e.plateau == nil {
		return nil
	}
	return e.plateau.quantity(e.film)
}

func (e *evidence) reportedDByAxis() []*estimate.Quantity {
	if e.plateau == nil {
		return nil
	}
	return e.plateau.byAxis(e.film, e.all)
}

func (e *evidence) reportedExponent(seen trend) *estimate.Quantity {
	switch {
	case seen.exponent != nil:
		return seen.exponent.quantity("").Within(0, 2) // from standing still to straight lines
	case seen.kind == Superdiffusive: // a Lévy walk's MSD grows as t^(2−α)
		alpha := e.tail.reportedAlpha()
		return estimate.Between(2-alpha.value, 2-alpha.high, 2-alpha.low, "").Within(0, 2)
	}
	return nil
}

func (e *evidence) reportedPersistence(curves *spreading) *estimate.Quantity {
	if e.tooFewGroups {
		return nil
	}
	return curves.persistenceTime(e.film.frame, e.film.Units.Time)
}

func (e *evidence) reportedTail(found finding) *Tail {
	if !e.tail.isCarried() || e.plateauIsFinal || e.bySlower {
		return nil
	}
	return newTail(e.tail, e.film, found.levy != LevySupported)
}

// quantityBetween is estimate.Between for a quantity that may be open.
func quantityBetween(value, low, high float64, unit string, open bool) *estimate.Quantity {
	q := estimate.Between(value, low, high, unit)
	if q != nil {
		q.Open = open
	}
	return q
}

func (f *film) spellTime(time float64) string { return text.Amount(time, f.Units.Time) }

func (f *film) spell(w Window) string {
	return "from " + text.Rounded(w.From) + " to " + f.spellTime(w.To)
}

// describe says what was seen in a window, in a clause. toTheEnd says that D(t) is measured no further.
func (f *film) describe(kind Kind, w Window, toTheEnd bool, limit Limit) string {
	switch kind {
	case Diffusive:
		return "spreading is ordinary diffusion " + f.spell(w)
	case Superdiffusive:
		return "spreading is faster than diffusion " + f.spell(w)
	case Subdiffusive:
		return "spreading is slower than diffusion " + f.spell(w)
	case Confined:
		return "the tracks get no further " + f.spell(w)
	case Persistent:
		if !toTheEnd {
			return fmt.Sprintf("spreading speeds up until %s, and the tracks do not show what it does after that", f.spellTime(w.To))
		}
		ending := map[Limit]string{ByTracks: "the tracks end", ByView: "they leave the view", ByWalls: "they meet the walls"}[limit]
		return fmt.Sprintf("the movers have not lost their direction by %s, when %s", f.spellTime(w.To), ending)
	}
	return "the tracks are too few or too short to show how they spread"
}
