package segment

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/ingest"
)

// A line is a least-squares fit of position against time, updated a point at a
// time through recursive residuals, which stay accurate on the longest run.
type line struct {
	n, meanTime, spreadTime float64
	mean, cross             vector
	// misfit is the sum of squared residuals.
	misfit float64
}

func (l *line) add(t float64, x vector) {
	dt, d := t-l.meanTime, x.minus(l.mean)
	share := 1 / (l.n + 1)
	weight := l.n * share
	spread := l.spreadTime + weight*dt*dt
	if l.n >= 2 {
		e := d.minus(l.cross.times(dt / l.spreadTime))
		l.misfit += e.dot(e) * weight * l.spreadTime / spread
	}
	l.n, l.meanTime, l.spreadTime = l.n+1, l.meanTime+share*dt, spread
	l.mean, l.cross = l.mean.plus(d.times(share)), l.cross.plus(d.times(weight*dt))
}

// A candidate is a possible start of the last run.
type candidate struct {
	first int
	// before is the least cost of the track up to first, with the cut's penalty.
	before float64
	line
}

func (c *candidate) cost() float64 { return c.before + c.misfit }

// Pruning alone leaves every point of a long straight run as a candidate, which
// takes quadratic time. So only maxCandidates are kept: the newest, which have
// not yet had the time to prove themselves, and the best of the others.
const (
	maxCandidates    = 20
	newestCandidates = 8
)

// optimalCuts minimises the squared residuals plus a penalty for each cut, by
// pruned dynamic programming (Killick, Fearnhead and Eckley's PELT). It returns
// the indices of the cuts, between those of the track's ends.
func optimalCuts(t ingest.Track, penalty float64) []int {
	previous := make([]int32, len(t.T))
	candidates := make([]candidate, 0, maxCandidates+1)
	for i, time := range t.T {
		x, least := point(t, i), 0.0
		for k := range candidates {
			c := &candidates[k]
			c.add(time, x)
			if k == 0 || c.cost() < least {
				least, previous[i] = c.cost(), int32(c.first)
			}
		}
		candidates = prune(candidates, least+penalty)
		candidates = append(candidates, candidate{i, least + penalty, line{n: 1, meanTime: time, mean: x}})
	}
	var cuts []int
	for i := len(t.T) - 1; i > 0; i = int(previous[i]) {
		cuts = append(cuts, i)
	}
	cuts = append(cuts, 0)
	slices.Reverse(cuts)
	return cuts
}

// prune drops the candidates that cost more than a fresh cut, and makes room for one.
func prune(candidates []candidate, limit float64) []candidate {
	n := 0
	for k := range candidates {
		if candidates[k].cost() <= limit {
			if n != k {
				candidates[n] = candidates[k]
			}
			n++
		}
	}
	if n < maxCandidates {
		return candidates[:n]
	}
	worst := 0
	for k := range n - newestCandidates {
		if candidates[k].cost() > candidates[worst].cost() {
			worst = k
		}
	}
	return slices.Delete(candidates[:n], worst, worst+1)
}

func byChangepoint(t ingest.Track, precision Precision, factor float64) []piece {
	// The floor keeps rounding error in noise-free tracks from being read as turns.
	var path float64
	for i := 1; i < len(t.T); i++ {
		path += t.Distance(i-1, i)
	}
	noise := max(precision.Total(), 1e-4*path/float64(len(t.T)))
	if path == 0 {
		return []piece{chord(t, 0, len(t.T)-1)}
	}
	// Noise alone rarely gains more than this anywhere along a straight track.
	penalty := factor * (2*math.Log(float64(len(t.T))) + 4*float64(len(t.Pos))) * noise * noise

	cuts := optimalCuts(t, penalty)
	pieces := make([]piece, len(cuts)-1)
	speedErrors := make([]float64, len(pieces))
	for k := range pieces {
		var l line
		for i := cuts[k]; i <= cuts[k+1]; i++ {
			l.add(t.T[i], point(t, i))
		}
		pieces[k] = piece{first: cuts[k], last: cuts[k+1], velocity: l.cross.times(1 / l.spreadTime)}
		speedErrors[k] = noise / math.Sqrt(l.spreadTime)
	}
	running := runningSpeed(t, len(pieces), func(k int) piece { return pieces[k] })
	for k := range pieces {
		// A rest is very slow, or slow and within the noise of standing still.
		pieces[k].rest = pieces[k].velocity.norm() <= max(0.1*running, min(0.5*running, 3*speedErrors[k]))
	}
	return absorbCorners(t, pieces, penalty)
}

// absorbCorners removes the one-step pieces that only cut a corner. A turn
// between two frames leaves a step that is part the old velocity and part the
// new, and would otherwise count as a short run between two gentle turns.
func absorbCorners(t ingest.Track, pieces []piece, tolerance float64) []piece {
	kept := pieces[:1]
	for k := 1; k < len(pieces); k++ {
		p, before := pieces[k], &kept[len(kept)-1]
		if k+1 < len(pieces) && p.last == p.first+1 {
			after := &pieces[k+1]
			span, own := before.velocity.minus(after.velocity), p.velocity.minus(after.velocity)
			early := own.dot(span) / span.dot(span) // the share of the step before the turn
			miss := own.minus(span.times(max(0, min(1, early)))).times(t.T[p.last] - t.T[p.first])
			if miss.dot(miss) <= tolerance {
				if early > 0.5 {
					before.last = p.last
				} else {
					after.first = p.first
				}
				continue
			}
		}
		kept = append(kept, p)
	}
	return kept
}
