package motion

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/ingest"
)

// Outliers are a few tracks that move so much more than the others that they make up most of the spreading.
type Outliers struct {
	// Tracks has their ids, the one that moves most first.
	Tracks []string `json:"tracks"`
	// Share is their part of the squared displacements of all.
	Share float64 `json:"share"`
	// SpeedLimit is a speed that they all exceed and no other track does, or 0 if there is none.
	SpeedLimit float64 `json:"speed_limit"`
	// OthersKind, OthersD and OthersSpeed are Kind, D and Speed without them.
	OthersKind  Kind               `json:"others_kind"`
	OthersD     *estimate.Quantity `json:"others_d"`
	OthersSpeed *estimate.Quantity `json:"others_speed"`
}

// A contribution is one individual's squared moves over some points, and their number.
type contribution struct {
	mover          int
	squares, count float64
}

func (c contribution) mean() float64 { return c.squares / c.count }

// outlyingMovers returns the individuals that carry most of the squared moves over some points, and their share.
func outlyingMovers(individuals []ingest.Individual, points int) (movers []int, share float64) {
	const (
		// An outlier's mean square is apart times that of the others, so it is over three times as fast.
		apart = 10
		// They are few: one track in twenty, or up to three where that leaves three others for each.
		oneIn, few = 20, 3
	)
	var all []contribution
	var squares, count float64
	for i, mover := range individuals {
		c := contribution{mover: i}
		for _, t := range mover.Pieces {
			for from := 0; from+points < len(t.T); from += points {
				move := t.Distance(from, from+points)
				c.squares += move * move
				c.count++
			}
		}
		if c.count > 0 {
			all = append(all, c)
			squares += c.squares
			count += c.count
		}
	}
	slices.SortStableFunc(all, func(a, b contribution) int { return cmp.Compare(b.mean(), a.mean()) })
	total := squares
	for k, c := range all[:max(len(all)/oneIn, min(few, len(all)/(few+1)))] {
		squares -= c.squares
		count -= c.count
		if c.mean() > apart*squares/count && squares < total/2 {
			movers, share = nil, 1-squares/total
			for _, outlier := range all[:k+1] {
				movers = append(movers, outlier.mover)
			}
		}
	}
	return movers, share
}

// findOutliers returns nil unless a few tracks carry most of the spreading. It then measures the others alone.
func (f *film) findOutliers(ctx context.Context, workers int) (*Outliers, error) {
	// Single steps show a track that is too fast, and chords of longChord points one that is carried along
	// among diffusing ones. Over longer times, the longest runs of a true Lévy walk would stand out too.
	const longChord = 16
	steady := f.shared.Steady.Individuals()
	movers, share := outlyingMovers(steady, 1)
	if movers == nil {
		movers, share = outlyingMovers(steady, longChord)
	}
	if movers == nil {
		return nil, nil
	}
	o := &Outliers{Share: share}
	slowest := math.Inf(1)
	isOutlier := make([]bool, len(f.individuals))
	for _, i := range movers {
		isOutlier[i] = true
		o.Tracks = append(o.Tracks, f.individuals[i].ID)
		slowest = min(slowest, PathOfIndividual(f.individuals[i]).Speed)
	}
	others := *f.Dataset
	others.Tracks = nil
	var fastest float64
	for i, mover := range f.individuals {
		if !isOutlier[i] {
			others.Tracks = append(others.Tracks, mover.Pieces...)
			fastest = max(fastest, PathOfIndividual(mover).Speed)
		}
	}
	// A limit that is rounded for print must still lie between the two.
	const clearly = 1.1
	if slowest > clearly*fastest {
		o.SpeedLimit = (slowest + fastest) / 2
	}
	e, err := gatherEvidence(ctx, newFilm(&others), workers)
	if err != nil {
		return nil, err
	}
	m := assemble(e, decide(e))
	o.OthersKind = m.Kind
	o.OthersD = m.D
	o.OthersSpeed = e.film.speed(e.film.individuals)
	return o, nil
}
