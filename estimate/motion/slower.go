package motion

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/internal/text"
)

// continuedBy returns the spreading with its curves carried on by those of the slower movers,
// who take longer to cross a view or an arena. It returns nil unless the two are shown to lose
// their direction alike for as long as both can be followed.
func (s *spreading) continuedBy(slower *spreading) *spreading {
	// Movers whose faster individuals are also straighter differ by more than this, even early on.
	const mostUnlike = 0.1
	last := len(s.d) - 1
	if last < 3 || len(slower.d) <= len(s.d) || len(slower.msd) < len(s.msd) {
		return nil
	}
	rate := func(s *spreading) statistic { return s.autocorrelation[last-1].over(s.d[last].statistic) }
	if unlike := rate(s).over(rate(slower)).log(); !(math.Abs(unlike.value)+unlike.stdErr() < mostUnlike) {
		return nil
	}
	continued := func(own, further []sample, factor statistic) []sample {
		all := slices.Clone(own)
		for _, at := range further[len(own):] {
			at.statistic = at.times(factor)
			all = append(all, at)
		}
		return all
	}
	joint, factor := *slower, s.d[last].over(slower.d[last].statistic)
	joint.d, joint.autocorrelation = continued(s.d, slower.d, factor), continued(s.autocorrelation, slower.autocorrelation, factor)
	joint.msd = continued(s.msd, slower.msd, s.msd[len(s.msd)-1].over(slower.msd[len(s.msd)-1].statistic))
	return &joint
}

// concludeBySlower names the motion from a spreading that the slower movers continue. It
// reports false, and changes nothing, unless that is plain diffusion and all movers were
// followed for most of the way to it.
func (f *film) concludeBySlower(m *Motion, all, joint *spreading) (trend, finding, bool) {
	const mostLeft = 0.4
	var trial Motion
	seen, verdict := f.concludeFree(&trial, joint)
	if seen.kind != Diffusive || verdict.levy != LevyRejected {
		return seen, verdict, false
	}
	p := joint.findPlateau()
	left := math.Abs(1 - all.d[len(all.d)-1].value/p.d.value)
	if left > mostLeft {
		return seen, verdict, false
	}
	p.unsettled = math.Hypot(p.unsettled, left/2)
	m.D, m.Tail = p.quantity(f), nil
	verdict.why += "; beyond " + text.Rounded(all.reach*f.frame) + " " + f.Units.Time + " only the slower ones can be followed, which until then turn like the rest"
	return seen, verdict, true
}
