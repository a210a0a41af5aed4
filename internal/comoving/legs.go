package comoving

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/ingest"
)

const (
	// A mover's path is cut into up to mostLegs legs, of at least shortestLeg steps where it has that many.
	// Longer legs show a flow better beside the mover's own motion, and shorter ones follow it more closely.
	mostLegs, shortestLeg = 8, 8
	// The flow along a leg is taken at this many places.
	placesInLeg = 4
	// mostMovers bounds the work. So many find any flow that matters.
	mostMovers = 1000
)

// A leg is a part of a mover's path.
type leg struct {
	from         r3.Vec
	begin, lasts float64
	places       [placesInLeg]r3.Vec
	velocity     r3.Vec
	// ownVelocity is without the mean of all the legs at about the same time.
	ownVelocity r3.Vec
	// values holds the mean of each function of the basis over the places.
	values []float64
}

// legsOf returns the legs of each of a sample of the movers.
func legsOf(data *ingest.Dataset) (movers [][]leg) {
	individuals := data.Individuals()
	for k := 0; k < len(individuals); k += 1 + (len(individuals)-1)/mostMovers {
		t := individuals[k].Whole()
		steps := len(t.T) - 1
		legs := make([]leg, max(1, min(mostLegs, steps/shortestLeg)))
		for n := range legs {
			legs[n] = newLeg(t, n*steps/len(legs), (n+1)*steps/len(legs))
		}
		movers = append(movers, legs)
	}
	setOwnVelocities(movers)
	return movers
}

// newLeg takes its places evenly about the leg's middle. Movers that only diffuse, even within walls or a
// view, then have no mean velocity anywhere. From the leg's start they would seem to flow away from every edge.
func newLeg(t ingest.Track, from, to int) leg {
	l := leg{from: point(t, from), begin: t.T[from], lasts: t.T[to] - t.T[from]}
	l.velocity = r3.Scale(1/l.lasts, r3.Sub(point(t, to), l.from))
	for k := range l.places {
		steps, share := math.Modf((float64(k) + 0.5) / placesInLeg * float64(to-from))
		before := from + int(steps)
		l.places[k] = r3.Add(r3.Scale(1-share, point(t, before)), r3.Scale(share, point(t, before+1)))
	}
	return l
}

func setOwnVelocities(movers [][]leg) {
	first, last := math.Inf(1), math.Inf(-1)
	eachLeg(movers, func(l *leg) {
		first = min(first, l.begin)
		last = max(last, l.begin+l.lasts)
	})
	period := func(l *leg) int { return min(mostLegs-1, int(mostLegs*(l.begin+l.lasts/2-first)/(last-first))) }
	var moves [mostLegs]r3.Vec
	var times [mostLegs]float64
	eachLeg(movers, func(l *leg) {
		moves[period(l)] = r3.Add(moves[period(l)], r3.Scale(l.lasts, l.velocity))
		times[period(l)] += l.lasts
	})
	eachLeg(movers, func(l *leg) { l.ownVelocity = r3.Sub(l.velocity, r3.Scale(1/times[period(l)], moves[period(l)])) })
}

func eachLeg(movers [][]leg, visit func(*leg)) {
	for _, legs := range movers {
		for k := range legs {
			visit(&legs[k])
		}
	}
}

// extentOf returns the mean of the legs' places, and the distance from it to the farthest.
func extentOf(movers [][]leg) (centre r3.Vec, radius float64) {
	var count float64
	eachLeg(movers, func(l *leg) {
		for _, at := range l.places {
			centre = r3.Add(centre, at)
			count++
		}
	})
	centre = r3.Scale(1/count, centre)
	eachLeg(movers, func(l *leg) {
		for _, at := range l.places {
			radius = max(radius, r3.Norm(r3.Sub(at, centre)))
		}
	})
	return centre, radius
}

// beginTogether reports whether the movers start far closer to each other than they end, as when each track was
// moved to one origin. Where a mover is then only tells where it was heading.
func beginTogether(movers [][]leg) bool {
	// closer is in distance. A flow from a point would have to spread the movers out that many times to be missed.
	const closer = 4
	scatter := func(of func([]leg) r3.Vec) float64 {
		var mean r3.Vec
		for _, legs := range movers {
			mean = r3.Add(mean, r3.Scale(1/float64(len(movers)), of(legs)))
		}
		var squares float64
		for _, legs := range movers {
			squares += r3.Norm2(r3.Sub(of(legs), mean))
		}
		return math.Sqrt(squares)
	}
	first := scatter(func(legs []leg) r3.Vec { return legs[0].from })
	last := scatter(func(legs []leg) r3.Vec { return legs[len(legs)-1].places[placesInLeg-1] })
	return !(closer*first > last)
}
