package motion

import (
	"slices"

	"github.com/levyfit/levyfit/estimate"
)

// A Stage is a span of lags over which the tracks spread in one way. The bends between stages belong to none.
type Stage struct {
	// Kind is never Unclear. Persistent is the first stage, in which the movers keep their direction.
	Kind Kind `json:"kind"`
	Window
	// Exponent is the power of time with which the MSD grows. It is nil only if nothing moves.
	Exponent *estimate.Quantity `json:"exponent"`
}

// straightGrowth is the least power of time with which D grows while movers count as going straight,
// a convention. With one exponential memory it lasts for about half the persistence time.
const straightGrowth = 0.75

// findStages returns the stages in order of time. It begins with how the curves end, and seeks
// each earlier stage before the one that follows it.
func (e *evidence) findStages() []trend {
	curves, last := e.shown()
	switch last.kind {
	case Unclear:
		return nil
	case Persistent:
		// That window also holds the bend after the straight stage, if the two can be told apart.
		straight := curves.findStraight(last.To)
		if straight != nil {
			return []trend{*straight}
		}
		return []trend{last}
	}
	stages := []trend{last}
	precede := func(earlier *trend) {
		if earlier != nil {
			stages = slices.Insert(stages, 0, *earlier)
		}
	}
	if last.kind != Diffusive && e.plateau != nil {
		precede(curves.levelPart(e.plateau, last.From))
	}
	if last.kind != Superdiffusive {
		precede(curves.findSuperdiffusion(stages[0].From))
	}
	precede(curves.findStraight(stages[0].From))
	return stages
}

// findStraight returns the window in which the movers go nearly straight, up to a limit, or nil.
// It ends with the last doubling of time over which they do. Sway and tracking errors may hide its beginning.
func (s *spreading) findStraight(limit float64) *trend {
	// The exponent must also be shown to be nearer to that of straight lines than to that of diffusion.
	const midway = 0.5
	straight := func(from, to int) bool {
		growth := s.dExponent(from, to)
		return s.d[from].lower(notable) > 0 && growth.value >= straightGrowth && growth.lower(notable) > midway
	}
	for to := s.peakUpTo(limit); to >= twofold; to-- {
		if !straight(to-twofold, to) {
			continue
		}
		from := 0
		for !straight(from, to) {
			from++
		}
		return new(s.trendOfD(Persistent, from, to))
	}
	return nil
}

// levelPart returns the part of a plateau that comes before a limit, and before D has fallen from it. It
// is nil if that is under a factor of eight in time, which the top of a hump may span.
func (s *spreading) levelPart(p *plateau, limit float64) *trend {
	from := s.samplesUpTo(p.From)
	end := min(s.samplesUpTo(min(limit, p.To)), s.fallenFrom(p.d))
	if end-from < eightfold {
		return nil
	}
	return new(s.trendOfD(Diffusive, from, end-1))
}
