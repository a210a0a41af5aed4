package validate

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/numeric"
)

// The findings of this file are measured on the tracks' own displacements.

// move returns the displacement from point i to point j, in the fitted walk's
// usual steps and without its drift.
func (e *evidence) move(t ingest.Track, i, j int) r3.Vec {
	var v [3]float64
	for axis, x := range t.Pos {
		v[axis] = x[j] - x[i]
	}
	for axis, flow := range e.Model.Drift {
		v[axis] -= flow * (t.T[j] - t.T[i])
	}
	return r3.Scale(1/(e.Model.Speed.Mean*e.Data.FrameInterval), r3.Vec{X: v[0], Y: v[1], Z: v[2]})
}

// heading is move as a unit vector, or zero.
func (e *evidence) heading(t ingest.Track, i, j int) r3.Vec {
	v := e.move(t, i, j)
	return r3.Scale(1/(math.Sqrt(r3.Norm2(v))+1e-12), v)
}

func ratio(sums []float64) float64 { return sums[0] / sums[1] }

func (e *evidence) drift() finding {
	d := estimate.MeasureDrift(e.Data)
	size := d.Speed() / e.Model.Speed.Mean
	f := tested(size, d.PValue, size > 0.02)
	if !f.violated && len(e.Data.Individuals()) < estimate.FewestTracksForDrift {
		return untested
	}
	return f
}

// anisotropy tests the traceless part of the second moment of short
// displacements. One run can fill a track, so only whole tracks are independent.
func (e *evidence) anisotropy() finding {
	dim := e.Data.Dim
	if dim == 1 || len(e.Data.Individuals()) < estimate.FewestTracksForDrift {
		return untested
	}
	const frames = 2
	total := mat.NewSymDense(dim, nil)
	var traceless numeric.Scatter
	for _, mover := range e.Data.Individuals() {
		var xx, yy, zz, xy, xz, yz float64
		for _, t := range mover.Pieces {
			for i := 0; i+frames < len(t.T); i += frames {
				v := e.move(t, i, i+frames)
				xx, yy, zz, xy, xz, yz = xx+v.X*v.X, yy+v.Y*v.Y, zz+v.Z*v.Z, xy+v.X*v.Y, xz+v.X*v.Z, yz+v.Y*v.Z
			}
		}
		total.AddSym(total, mat.NewSymDense(3, []float64{xx, xy, xz, xy, yy, yz, xz, yz, zz}).SliceSym(0, dim))
		traceless.Add([]float64{xx - yy, xy, xx + yy - 2*zz, xz, yz}[:3*dim-4])
	}
	var axes mat.EigenSym
	if !axes.Factorize(total, false) {
		return untested
	}
	variances := axes.Values(nil)
	size := floats.Max(variances) / max(floats.Min(variances), 1e-9*floats.Max(variances))
	return tested(size, traceless.ZeroMeanTest(), size > 1.15)
}

// circling correlates the sense of turning in two bends that share no point.
// With symmetric turns that is zero, whatever the run times; it is positive
// whether all walkers circle one way, or each its own way.
//
// The bends of a body that sways are correlated too, at any whole number of beats, but half a beat
// later they are opposed. So the correlation must hold at every gap between the bends.
func (e *evidence) circling() finding {
	if e.Data.Dim == 1 {
		return untested
	}
	// mostGaps reaches half of a beat of 2 s at 30 frames a second. Under fewestGaps, even a quick beat could pass.
	const fewestGaps, mostGaps = 8, 32
	const mostPoints = 500_000 // which bounds the work
	sample := e.Data.Sample(mostPoints, longestPart)
	chords := []int{1, 4, 16}
	var findings []finding
	for _, chord := range chords {
		// The second bend begins in the first half of a usual track, so that every gap has many pairs.
		gaps := min(mostGaps, int(usualLength(sample.Tracks))/2-2*chord)
		if gaps < fewestGaps {
			continue
		}
		size, pValue := lastingCorrelation(e.pairBends(sample.Tracks, chord, gaps), gaps)
		findings = append(findings, tested(size, min(1, float64(len(chords))*pValue), size > 0.05))
	}
	return worst(findings...)
}

// pairBends returns two sums for each gap between two bends, in each group: that of their
// products, and that of their mean squares.
func (e *evidence) pairBends(tracks []ingest.Track, chord, gaps int) [][]float64 {
	r := recording{tracks: tracks, runs: make([][]segment.Run, len(tracks))}
	return r.collect(2*gaps, func(t ingest.Track, _ []segment.Run, sums func(int) []float64) {
		bends := e.bends(t, chord)
		for i := 0; i+2*chord+1 < len(bends); i += 1 + chord/4 { // bends that overlap more add little
			s := sums(i)
			later := bends[i+2*chord+1:]
			for gap, other := range later[:min(gaps, len(later))] {
				s[2*gap] += r3.Dot(bends[i], other)
				s[2*gap+1] += (r3.Norm2(bends[i]) + r3.Norm2(other)) / 2
			}
		}
	})
}

// bends returns, from each point on, the cross product of the headings of two chords that meet.
func (e *evidence) bends(t ingest.Track, chord int) []r3.Vec {
	bends := make([]r3.Vec, max(0, len(t.T)-2*chord))
	for i := range bends {
		bends[i] = r3.Cross(e.heading(t, i, i+chord), e.heading(t, i+chord, i+2*chord))
	}
	return bends
}

// lastingCorrelation returns the least correlation at any gap, and the p-value of their mean.
// If the correlation is lost at some gap, nothing lasts, and they are 0 and 1.
func lastingCorrelation(groups [][]float64, gaps int) (least, pValue float64) {
	least = math.Inf(1)
	for gap := range gaps {
		correlation, _ := jackknife(groups, func(s []float64) float64 { return ratio(s[2*gap:]) })
		least = min(least, correlation)
	}
	if least <= 0 {
		return 0, 1
	}
	mean, stdErr := jackknife(groups, func(s []float64) (mean float64) {
		for gap := range gaps {
			mean += ratio(s[2*gap:]) / float64(gaps)
		}
		return mean
	})
	return least, twoSided(mean, stdErr, len(groups))
}

// usualLength returns the mean number of points in the track that a point lies in.
func usualLength(tracks []ingest.Track) float64 {
	var points, squares float64
	for _, t := range tracks {
		points += float64(len(t.T))
		squares += float64(len(t.T)) * float64(len(t.T))
	}
	return squares / points
}

// worst returns the largest finding, taking violations first.
func worst(findings ...finding) finding {
	chosen := untested
	for _, f := range findings {
		if math.IsNaN(chosen.size) || f.violated && !chosen.violated || f.violated == chosen.violated && math.Abs(f.size) > math.Abs(chosen.size) {
			chosen = f
		}
	}
	return chosen
}

// unsteady compares the halves of the tracks. They should be alike, unless the walkers begin with
// the film: those turn most at first, and only a change beyond the fitted walk's then counts.
func (e *evidence) unsteady() finding {
	const frames = 2
	measure := e.own
	if e.Model.Start == walk.Fresh {
		measure = e.excess
	}
	change := func(of func(t ingest.Track, i int) float64) finding {
		size, p := measure(4, func(t ingest.Track, _ []segment.Run, sums func(int) []float64) {
			for i, half := 0, len(t.T)/2; i+2*frames < half; i += frames {
				s := sums(2 * i)
				s[0], s[1], s[2], s[3] = s[0]+of(t, i), s[1]+1, s[2]+of(t, half+i), s[3]+1
			}
		}, func(s []float64) float64 { return math.Log(ratio(s[2:]) / ratio(s)) })
		return tested(math.Expm1(size), min(1, 2*p), math.Abs(size) > 0.1)
	}
	if len(e.Data.Individuals()) < fewestGroups {
		return untested // a few long runs would pass for a change
	}
	return worst(
		change(func(t ingest.Track, i int) float64 { return t.Distance(i, i+frames) / (t.T[i+frames] - t.T[i]) }),
		change(func(t ingest.Track, i int) float64 {
			return 1 - r3.Dot(e.heading(t, i, i+frames), e.heading(t, i+frames, i+2*frames))
		}))
}

// confinement looks for long displacements that are undone by the next.
func (e *evidence) confinement() finding {
	if e.InView {
		return untested // of free walkers too, a view keeps those that turn back
	}
	// The span is a fifth of the mean length of the track that a point lies in, or less where tracks are few.
	longest := int(min(usualLength(e.Data.Tracks)/5, float64(e.Data.Points())/100))
	var findings []finding
	for _, n := range []int{longest, longest / 4} {
		if n < 2 {
			continue
		}
		collect := func(t ingest.Track, _ []segment.Run, sums func(int) []float64) {
			for i := 0; i+2*n < len(t.T); i += (n + 3) / 4 {
				// Longer moves count more, since those of a mover at rest are noise, which always turns back.
				weight := math.Sqrt(t.Distance(i, i+n) * t.Distance(i+n, i+2*n))
				s := sums(i)
				s[0] += weight * r3.Dot(e.heading(t, i, i+n), e.heading(t, i+n, i+2*n))
				s[1] += weight
			}
		}
		// Walkers must turn back: to fall short of the fitted walk is only a misfit.
		own, _ := e.own(2, collect, ratio)
		size, p := e.excess(2, collect, ratio)
		findings = append(findings, tested(size, min(1, 2*p), size < -0.05 && own < 0))
	}
	return worst(findings...)
}
