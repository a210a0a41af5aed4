package ingest

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/internal/warning"
)

// Spikes counts the points that leap out of a track and back, as wrong fixes and false detections do.
type Spikes struct {
	// Suspected counts those that were warned of and kept, and Dropped those that Options.Spikes left out.
	Suspected int `json:"suspected"`
	Dropped   int `json:"dropped"`
	// PathShare is the share of the paths' length that the suspected ones add.
	PathShare float64 `json:"path_share"`
	// FirstTrack is the id of the first individual that has a suspected or dropped spike, or is empty.
	// FirstTime is when its first one is.
	FirstTrack string  `json:"first_track"`
	FirstTime  float64 `json:"first_time"`
}

const (
	// longestSpike is the most wrong points in a row. If one in ten is wrong, more come once in ten million points.
	longestSpike = 6
	// A spike's points are farther from the points before and after it than spikeReach times the
	// distance between those two. A right-angled turn between equal steps gives 0.7, and 1 is a turn of 120°.
	spikeReach = 1.5
	// A leap is leapFactor times as fast as the fastQuantile of ordinary steps. That is 7 standard
	// deviations of a diffusing mover's step in the plane, which chance never gives twice in a row.
	leapFactor, fastQuantile = 3, 0.95
)

// spikeEnd returns the point at which a track is back, if it leaps out after a point, or else 0.
// A leap must be faster than a limit.
func (f jumpFinder) spikeEnd(t Track, before int, limit float64) (end int) {
	if !(f.speed(t, before+1) > limit) {
		return 0
	}
	for after := before + 2; after <= before+1+longestSpike && after < len(t.T); after++ {
		least := max(spikeReach*t.Distance(before, after), limit*f.interval)
		// The point at which it is back must not be another wrong one.
		isBack := limit == 0 || t.Distance(before, after) <= limit*(t.T[after]-t.T[before])
		isOut := isBack && f.speed(t, after) > limit
		for i := before + 1; i < after && isOut; i++ {
			isOut = t.Distance(before, i) > least && t.Distance(i, after) > least
		}
		if isOut {
			end = after
		}
	}
	return end
}

// leapSpeed returns the speed beyond which a step is a leap, or 0 if the tracks have too few steps to tell.
// It leaves out every move out and back, whatever its size, so that many wrong points cannot raise it.
func (f jumpFinder) leapSpeed(tracks []Track) float64 {
	const (
		// A sample of this many points, in parts of this many, gives the quantile to a few per cent.
		samplePoints, partPoints = 20_000, 1_000
		fewestSteps              = 3
	)
	var speeds []float64
	for _, t := range (&Dataset{Tracks: tracks}).Sample(samplePoints, partPoints).Tracks {
		for i := 0; i+1 < len(t.T); i++ {
			if back := f.spikeEnd(t, i, 0); back > 0 {
				i = back - 1
			} else if v := f.speed(t, i+1); v > 0 {
				speeds = append(speeds, v)
			}
		}
	}
	if len(speeds) < fewestSteps {
		return 0
	}
	slices.Sort(speeds)
	return leapFactor * speeds[int(fastQuantile*float64(len(speeds)-1))]
}

// A cleaning is a track's points that are no spikes, with the counts of its leaps.
type cleaning struct {
	// kept is nil if the track has no leap.
	kept []int
	// back counts the leaps that belong to spikes, and onward the lone ones that do not.
	back, onward int
}

// clean finds the spikes of a track, given the speed of a leap in all tracks. A fast individual has its own.
func (f jumpFinder) clean(t Track, limit float64) (c cleaning) {
	first := 1
	for first < len(t.T) && f.speed(t, first) <= limit {
		first++
	}
	if first == len(t.T) {
		return c
	}
	limit = max(limit, f.leapSpeed([]Track{t}))
	for i := 0; i < len(t.T); i++ {
		c.kept = append(c.kept, i)
		if i+1 == len(t.T) {
			break
		}
		if back := f.spikeEnd(t, i, limit); back > 0 {
			c.back += 2
			i = back - 1
		} else if f.speed(t, i+1) > limit && !f.continues(t, i+1, i) && !f.continues(t, i+1, i+2) {
			c.onward++
		}
	}
	c.kept = f.withoutStrayEnds(t, c.kept, limit)
	return c
}

// withoutStrayEnds leaves out the few points before a leap at a track's start, or after one at its end.
// A spike there has only one of its two leaps.
func (f jumpFinder) withoutStrayEnds(t Track, kept []int, limit float64) []int {
	leaps := func(k int) bool {
		return t.Distance(kept[k-1], kept[k]) > limit*max(t.T[kept[k]]-t.T[kept[k-1]], f.interval)
	}
	from, end := 0, len(kept)
	for stray := 1; stray <= longestSpike && 2*stray < len(kept); stray++ {
		if leaps(stray) {
			from = stray
		}
		if leaps(len(kept) - stray) {
			end = len(kept) - stray
		}
	}
	return kept[from:end]
}

// withoutSpikes returns the individuals without their spikes, and whether most sudden leaps were spikes.
// Where they were not, leaping is what these movers do, and some leaps undo others by chance.
func (f jumpFinder) withoutSpikes(individuals []Individual) (cleaned []Individual, mostLeaps bool) {
	limit := f.leapSpeed(piecesOf(individuals))
	if limit == 0 {
		return individuals, false
	}
	var back, onward int
	cleaned = slices.Clone(individuals)
	for i, mover := range individuals {
		cleaned[i].Pieces = slices.Clone(mover.Pieces)
		for k, piece := range mover.Pieces {
			c := f.clean(piece, limit)
			back += c.back
			onward += c.onward
			if c.kept != nil && len(c.kept) < len(piece.T) {
				cleaned[i].Pieces[k] = piece.keeping(c.kept)
			}
		}
	}
	if back == 0 {
		return individuals, false
	}
	return cleaned, back > onward
}

func piecesOf(individuals []Individual) []Track {
	pieces := make([]Track, 0, len(individuals))
	for _, mover := range individuals {
		pieces = append(pieces, mover.Pieces...)
	}
	return pieces
}

// stepSums holds the number of points in some tracks, and the sums of their steps and squared steps.
type stepSums struct {
	points          int
	length, squares float64
}

func sumSteps(tracks []Track) (s stepSums) {
	for _, t := range tracks {
		s.points += len(t.T)
		for i := 1; i < len(t.T); i++ {
			step := t.Distance(i-1, i)
			s.length += step
			s.squares += step * step
		}
	}
	return s
}

// treatSpikes drops the spikes or warns of them. It returns the individuals to analyse, and the tracks
// on which other doubts are to be judged, which lack any spikes that were warned of.
func (d *Dataset) treatSpikes(individuals []Individual, o Options) (analysed []Individual, sound []Track) {
	drop := o.Spikes == "drop"
	if !drop && (o.Spikes == "keep" || o.JumpSpeed > 0) { // the latter cuts the tracks at them
		return individuals, nil
	}
	cleaned, mostLeaps := jumpFinder{d.FrameInterval}.withoutSpikes(individuals)
	if !drop && !mostLeaps {
		return individuals, nil
	}
	pieces, sound := piecesOf(individuals), piecesOf(cleaned)
	with, without := sumSteps(pieces), sumSteps(sound)
	if drop {
		d.Summary.Spikes.Dropped = with.points - without.points
		d.recordSpikes(individuals, cleaned)
		return cleaned, nil
	}
	// Spikes that add less than this share to the squared steps move no result by as much as its error.
	const matters = 0.05
	if without.squares > (1-matters)*with.squares {
		return individuals, nil
	}
	s := &d.Summary.Spikes
	s.Suspected = with.points - without.points
	s.PathShare = 1 - without.length/with.length
	d.recordSpikes(individuals, cleaned)
	warning.Add(&d.Warnings, warning.Spikes, "tracks leap out and straight back at %s (the first is in track %.60q at time %.10g), as wrong fixes do. They make up %.0f%% of the paths' length, "+
		"and so inflate the speed and break up runs; they were kept: if they are errors, leave them out with --set input.spikes=drop",
		count(s.Suspected, "point"), s.FirstTrack, s.FirstTime, math.Ceil(100*s.PathShare))
	return individuals, sound
}

// SpikesOf returns the points of one of the Individuals that Summary.Spikes counts, as they were read and in
// order of time. Dropped ones are no longer in its pieces, and suspected ones still are. Most individuals have none.
func (d *Dataset) SpikesOf(id string) Track { return d.spikesOf[id] }

// recordSpikes keeps the points that the cleaned individuals lack, and names the first.
func (d *Dataset) recordSpikes(individuals, cleaned []Individual) {
	d.spikesOf = map[string]Track{}
	for i, mover := range individuals {
		spikes := missingFrom(cleaned[i], mover)
		if len(spikes.T) == 0 {
			continue
		}
		if len(d.spikesOf) == 0 {
			d.Summary.Spikes.FirstTrack = mover.ID
			d.Summary.Spikes.FirstTime = spikes.T[0]
		}
		d.spikesOf[mover.ID] = spikes
	}
}

// missingFrom returns the points of a mover that its cleaned copy lacks.
func missingFrom(cleaned, mover Individual) Track {
	var places []int
	before := 0
	for k, piece := range mover.Pieces {
		kept := cleaned.Pieces[k].T
		for i, time := range piece.T {
			if len(kept) > 0 && kept[0] == time {
				kept = kept[1:]
			} else {
				places = append(places, before+i)
			}
		}
		before += len(piece.T)
	}
	if places == nil {
		return Track{}
	}
	return mover.Whole().keeping(places)
}

// shareSpikes hands the spikes of a mover to the individuals that it was cut into. Each gets those before the next begins.
func (d *Dataset) shareSpikes(id string, parts []Individual) {
	spikes, has := d.spikesOf[id]
	if !has {
		return
	}
	delete(d.spikesOf, id)
	from := 0
	for k, part := range parts {
		end := len(spikes.T)
		if k+1 < len(parts) {
			end, _ = slices.BinarySearch(spikes.T, parts[k+1].Pieces[0].T[0])
		}
		if end == from {
			continue
		}
		own := spikes.slice(from, end)
		own.ID = part.ID
		d.spikesOf[part.ID] = own
		if d.Summary.Spikes.FirstTrack == id {
			d.Summary.Spikes.FirstTrack = part.ID
		}
		from = end
	}
}
