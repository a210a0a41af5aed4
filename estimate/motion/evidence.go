package motion

import "context"

// evidence is all that was measured on a film. Nothing changes it once it is gathered.
type evidence struct {
	film      *film
	drift     *Drift
	driftPath driftPath
	region    *region
	// all is the spreading of all movers, away from any walls.
	all *spreading
	// tooFewGroups says that no more than the curves could be measured.
	tooFewGroups bool
	// reading is what all shows or, if bySlower, what it shows as the slower movers continue it.
	reading
	bySlower bool
	// confinement is nil unless the tracks get no further in the end.
	confinement *confinement
	// stages are those of the curves that are reported, in order of time.
	stages []trend
}

// A reading is what one spreading shows.
type reading struct {
	curves *spreading
	trend  trend
	// tail is nil if too few straight stretches were seen to fit one.
	tail *tailEvidence
	// plateau is nil unless the trend is Diffusive, or a decline from a long plateau. It is final if no straight stretches outlast it.
	plateau        *plateau
	plateauIsFinal bool
	// bends is nil unless bending paths carry a superdiffusion.
	bends *bends
	// neverKeepsDirection says that D(t) never rose as runs would make it.
	neverKeepsDirection bool
	// growthError is nil unless the trend is Unclear. It is then the standard error of D's last growth.
	growthError *float64
}

// A confinement is the end of spreading, seen with any meetings with walls left in.
type confinement struct {
	curves *spreading
	trend  trend
	// byWalls says that there are walls, away from which the movers' own motion is seen.
	byWalls             bool
	neverKeepsDirection bool
}

func gatherEvidence(ctx context.Context, f *film, workers int) (*evidence, error) {
	drift, path := f.findDrift()
	bounds := f.findRegion(path)
	measure := func(r *region, by weighting) (*spreading, error) {
		t, err := f.tally(ctx, path, r, by, workers)
		if err != nil {
			return nil, err
		}
		return newSpreading(f, t, r), nil
	}
	all, err := measure(bounds, allMovers)
	if err != nil {
		return nil, err
	}
	e := &evidence{film: f, drift: drift, driftPath: path, region: bounds, all: all, tooFewGroups: len(f.groups) < fewestGroups}
	if e.tooFewGroups {
		e.reading = reading{curves: all, trend: all.unclear()}
		return e, nil
	}

	p := all.findPlateau()
	if p == nil && all.limit != ByTracks {
		slower, err := measure(bounds, slowerMovers)
		if err != nil {
			return nil, err
		}
		e.reading, e.bySlower = all.readWithSlower(slower)
	}
	if !e.bySlower {
		e.reading = all.read(p)
	}

	// Meetings with walls are left out to see the movers' own motion, and left in to see if they confine it.
	whole := all
	if bounds.has(ByWalls) {
		whole, err = measure(bounds.withoutWalls(), allMovers)
		if err != nil {
			return nil, err
		}
	}
	// Where wrong points make up most of the paths, the MSD is theirs, and is level whatever the movers do.
	if f.Summary.Spikes.PathShare < 1.0/2 {
		e.confinement = whole.confinementAfter(e.trend, bounds.has(ByWalls))
	}
	e.stages = e.findStages()
	return e, nil
}

// read names the motion of a spreading, given its plateau or nil.
func (s *spreading) read(p *plateau) reading {
	scales := s.scales()
	tail := examineTail(s.fitTail(scales))
	decline := s.findDecline(p)
	if p != nil && decline != nil && s.levelPart(p, decline.From) == nil {
		p = nil // it was the top of a hump
	}
	r := reading{curves: s, tail: tail}
	r.plateauIsFinal = p != nil && !tail.mayOutlast(p) && !straightStretchesOutlast(scales, p.From)
	switch {
	case tail.isPowerLaw() && !r.plateauIsFinal:
		r.trend = trend{kind: Superdiffusive, Window: tail.window}
	case decline != nil:
		r.trend = *decline
		r.plateau = p
		r.neverKeepsDirection = !s.mayKeepDirection()
	case p == nil:
		return s.readTrend(scales, tail)
	case !r.plateauIsFinal && tail.isCarried() && !tail.isIndividual() && tail.alpha.high < 1:
		// Any sample of a Lévy walk levels off beyond its longest runs, so this plateau proves nothing.
		r.trend = s.rising(s.lastKnownBefore(p.From))
	default:
		r.trend = p.trend()
		r.plateau = p
	}
	return r
}

// readTrend is read for a spreading with no plateau, no lasting fall and no Lévy walk's tail.
func (s *spreading) readTrend(scales []scale, tail *tailEvidence) reading {
	r := reading{curves: s, tail: tail, trend: s.findTrend()}
	switch {
	case r.trend.kind == Superdiffusive && s.dim > 1: // on a line, a change of speed looks like a bend
		r.bends = findBends(scales)
	case r.trend.kind == Subdiffusive:
		r.neverKeepsDirection = !s.mayKeepDirection()
	case r.trend.kind == Unclear && len(s.d) > twofold:
		last := max(twofold, s.lastKnown())
		r.growthError = new(s.growth(max(0, last-fourfold), last).stdErr())
	}
	return r
}

// confinementAfter returns nil if the MSD keeps growing or, without walls, if diffusion is seen for as long.
func (s *spreading) confinementAfter(own trend, byWalls bool) *confinement {
	confined := s.findConfinement()
	if confined == nil || !byWalls && own.kind == Diffusive && own.To >= confined.To {
		return nil
	}
	return &confinement{curves: s, trend: *confined, byWalls: byWalls, neverKeepsDirection: !s.mayKeepDirection()}
}
