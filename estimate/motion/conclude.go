package motion

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/text"
)

// conclude names the motion from its spreading away from any walls, and with them. joint is
// nil, or the first as the slower movers continue it.
func (f *film) conclude(m *Motion, free, held, joint *spreading) {
	shown := free
	seen, verdict := trend{kind: Unclear, Window: Window{1, max(1, free.reach)}}, finding{LevyOpen, "", Needs{MoreTracks: 4, Longer: 4}}
	if len(f.groups) >= fewestGroups {
		seen, verdict = f.concludeFree(m, free)
		if joint != nil {
			if further, found, ok := f.concludeBySlower(m, free, joint); ok {
				seen, verdict, shown = further, found, joint
			}
		}
		if confined := held.findConfinement(); confined != nil && (held != free || seen.kind != Diffusive || seen.To < confined.To) {
			seen, shown = *confined, held
			if verdict.levy == LevyOpen || held == free {
				verdict = judgeConfined(held)
			}
		}
		m.PersistenceTime = shown.persistenceTime(f.frame, f.Units.Time)
	}
	m.Kind, m.Levy, m.Window = seen.kind, verdict.levy, seen.scaled(f.frame)
	m.Reach, m.Limit, m.Curves = shown.reach*f.frame, shown.limit, shown.curves(f.frame)
	if seen.exponent != nil {
		m.MSDExponent = seen.exponent.quantity("").Within(0, 2)
	}
	if t := m.Tail; t != nil && m.Levy != LevySupported {
		for _, q := range []*estimate.Quantity{t.Alpha, t.GammaOverMu, t.SpeedMoment1Alpha, t.D1Alpha} {
			if q != nil {
				q.Open = true
			}
		}
	}
	m.Reason, m.Because = f.describe(m), verdict.why
	if m.Because != "" {
		m.Reason += "; " + m.Because
	}
	if m.Levy == LevyOpen {
		m.Needs = verdict.needs.under(free.limit)
		m.Remedy = m.Needs.describe(free.limit)
		m.Reason += "; to tell, it would take " + m.Remedy
	}
}

// concludeFree names the motion that the movers would have without walls.
func (f *film) concludeFree(m *Motion, s *spreading) (trend, finding) {
	scales := s.scales()
	verdict := finding{LevyOpen, "", Needs{Longer: 4}}
	tail := s.fitTail(scales)
	if tail != nil {
		fitted := tail.inUnits(f)
		if verdict = tail.judge(fitted, f.span); tail.carried().value >= leastCarried {
			m.Tail = fitted
		}
	}
	p := s.findPlateau()
	if p != nil && !tail.denies(p, m.Tail) && !lingering(scales, p.From) {
		m.D, m.Tail = p.quantity(f), nil
		return trend{Diffusive, p.Window, &p.exponent}, finding{LevyRejected, "the movers forget their direction, which Lévy walkers never do", Needs{}}
	}
	if verdict.levy == LevySupported {
		low, high := m.Tail.Alpha.Interval()
		m.MSDExponent = estimate.Between(2-tail.best.alpha, 2-high, 2-low, "")
		return trend{Superdiffusive, window(tail.fitted()), nil}, verdict
	}
	if p != nil && verdict.levy == LevyOpen && m.Tail != nil && m.Tail.Alpha.High != nil && *m.Tail.Alpha.High < 1 {
		// Any sample of a Lévy walk levels off beyond its longest runs, so this plateau proves nothing.
		before := s.lastKnown()
		for before > 1 && s.d[before].to > p.From {
			before--
		}
		return s.rising(scales, max(1, before)), verdict
	}
	if p != nil {
		m.D = p.quantity(f)
		if verdict.levy == LevyOpen {
			verdict = finding{LevyOpen, "a few long straight stretches remain, which could be the tail of a Lévy walk", Needs{Longer: 3, MoreTracks: 4}}
		}
		return trend{Diffusive, p.Window, &p.exponent}, verdict
	}
	seen := s.findTrend(scales)
	return seen, s.judgeTrend(seen, scales, verdict)
}

func (p *plateau) quantity(f *film) *estimate.Quantity {
	return p.d.scaled(1/f.frame).positiveQuantity(p.unsettled, f.Units.Length+"²/"+f.Units.Time)
}

// judgeTrend adds what a trend says of a Lévy walk to what the tail says.
func (s *spreading) judgeTrend(seen trend, scales []scale, byTail finding) finding {
	switch {
	case byTail.levy != LevyOpen:
	case seen.kind == Superdiffusive && s.dim > 1: // on a line, a change of pace looks like a bend
		if rejected, ok := judgeCurving(scales); ok {
			return rejected
		}
	case seen.kind == Subdiffusive && !s.everRuns():
		return finding{LevyRejected, "the movers never keep a direction, as Lévy walkers must", Needs{}}
	case seen.kind == Subdiffusive:
		return finding{LevyOpen, "something turns the movers back, which would hide a Lévy walk", Needs{Wider: 3}}
	case seen.kind == Unclear && len(s.d) > 2:
		// The growth of D over a factor of four must be known to about a sixth.
		last := max(2, s.lastKnown())
		byTail.needs = Needs{Longer: 2, MoreTracks: moreTracks(s.growth(max(0, last-4), last).stdErr(), 0.1)}
	}
	return byTail
}

// everRuns reports whether D may ever have doubled from what it starts with.
func (s *spreading) everRuns() bool {
	return len(s.d) < 3 || slices.ContainsFunc(s.d, func(d sample) bool {
		return d.minus(s.d[0].scaled(2)).lower(1) > 0 && d.lower(notable) > 0
	})
}

func judgeConfined(s *spreading) finding {
	if !s.everRuns() {
		return finding{LevyRejected, "the movers never keep a direction, as Lévy walkers must", Needs{}}
	}
	return finding{LevyOpen, "confinement cuts long runs short, which would hide a Lévy walk", Needs{Wider: 3}}
}

// under returns the needs of tracks that are ended by a limit. Where that is a view or
// walls, straight runners need as much more room as more time.
func (n Needs) under(limit Limit) *Needs {
	if limit != ByTracks {
		n.Wider, n.Longer = max(n.Wider, n.Longer), 0
	}
	return &Needs{math.Ceil(n.Longer), math.Ceil(n.Wider), math.Ceil(n.MoreTracks)}
}

func (n Needs) describe(limit Limit) string {
	room := "an arena"
	if limit == ByView {
		room = "a view"
	}
	var remedies []string
	if n.Longer > 0 {
		remedies = append(remedies, fmt.Sprintf("tracks about %g times as long", n.Longer))
	}
	if n.Wider > 0 {
		remedies = append(remedies, fmt.Sprintf("%s about %g times as wide", room, n.Wider))
	}
	if n.MoreTracks > 0 {
		remedies = append(remedies, fmt.Sprintf("about %g times as many tracks", n.MoreTracks))
	}
	return strings.Join(remedies, ", or ")
}

// span spells a window that is in frames.
func (f *film) span(w Window) string { return f.spell(w.scaled(f.frame)) }

func (f *film) spell(w Window) string {
	return fmt.Sprintf("from %s to %s %s", text.Rounded(w.From), text.Rounded(w.To), f.Units.Time)
}

// describe says what was seen, in a clause.
func (f *film) describe(m *Motion) string {
	span := f.spell(m.Window)
	switch m.Kind {
	case Diffusive:
		return "spreading is ordinary diffusion " + span
	case Superdiffusive:
		return "spreading is faster than diffusion " + span
	case Subdiffusive:
		return "spreading is slower than diffusion " + span
	case Confined:
		return "the tracks get no further " + span
	case Persistent:
		if m.Window.To < m.Reach/2 {
			return fmt.Sprintf("the movers still keep some direction at %s %s, and the tracks are too few to follow it further", text.Rounded(m.Window.To), f.Units.Time)
		}
		ending := map[Limit]string{ByTracks: "the tracks end", ByView: "they leave the view", ByWalls: "they meet the walls"}[m.Limit]
		return fmt.Sprintf("the movers have not lost their direction by %s %s, when %s", text.Rounded(m.Window.To), f.Units.Time, ending)
	}
	return "the tracks are too few or too short to show how they spread"
}
