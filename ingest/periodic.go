package ingest

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/levyfit/levyfit/internal/numeric"
	"github.com/levyfit/levyfit/internal/warning"
)

// A span is how far the points reach along one axis.
type span struct{ low, high float64 }

func (s span) width() float64 { return s.high - s.low }

func spanAlong(tracks []Track, axis int) span {
	s := span{low: math.Inf(1), high: math.Inf(-1)}
	for _, t := range tracks {
		s.low = min(s.low, floats.Min(t.Pos[axis]))
		s.high = max(s.high, floats.Max(t.Pos[axis]))
	}
	return s
}

// periodicSide returns the side of the periodic box along an axis, or 0 if the tracks show none.
// In such a box a mover that leaves on one side comes in on the other, with a step nearly as long as the box.
func periodicSide(tracks []Track, axis int) float64 {
	// A crossing that repeats the one before it, to this share of the extent, is no new evidence.
	const sameStep = 1e-6
	extent := spanAlong(tracks, axis)
	var wrapped []float64 // what each step of over half the extent would be, taken the other way round
	var squares, steps float64
	for _, t := range tracks {
		x := t.Pos[axis]
		var lastCrossing float64
		for i := 1; i < len(x); i++ {
			step := x[i] - x[i-1]
			switch {
			case math.Abs(step) <= extent.width()/2:
				squares += step * step
				steps++
			case math.Abs(step-lastCrossing) > sameStep*extent.width():
				wrapped = append(wrapped, extent.width()-math.Abs(step))
				lastCrossing = step
			}
		}
	}
	if !crowdAtZero(wrapped, extent.width()/2) {
		return 0
	}
	// A long step is likelier to cross a side. Even so, the median of normal steps that do is 1.2 of the
	// usual step; longestCrossing leaves room for movers that differ.
	const longestCrossing = 4
	// In a box of under fewestSteps usual steps, one step in twenty is over half the side, and cannot be told from a crossing.
	const fewestSteps = 4
	usualStep := math.Sqrt(squares / steps)
	slices.Sort(wrapped)
	carriesOn := wrapped[len(wrapped)/2] < longestCrossing*usualStep
	if !carriesOn || extent.width() < fewestSteps*usualStep || hugSides(tracks, axis, extent, usualStep) {
		return 0
	}
	// The points nearest to the sides miss them by a little. A round side is taken if it changes a crossing by under a tenth of a step.
	const roundedWithin = 10
	side, _ := strconv.ParseFloat(fmt.Sprintf("%.3g", extent.width()), 64)
	if side < extent.width() || side > extent.width()+usualStep/roundedWithin {
		return tidy(extent.width())
	}
	return side
}

// crowdAtZero reports whether values from 0 to a limit lie near 0 more often than if they were even.
// Without a periodic box longer steps are rarer, so they would lie there less often.
func crowdAtZero(values []float64, limit float64) bool {
	// The wider share suits a box of a few steps, and the narrower one a large box that is seldom left.
	shares := []float64{1.0 / 2, 1.0 / 16}
	// level is the chance of a false finding on an axis, which the two tests share.
	const level = 0.001
	return slices.ContainsFunc(shares, func(share float64) bool {
		near := 0
		for _, v := range values {
			if v < share*limit {
				near++
			}
		}
		return numeric.BinomialTail(near, len(values), share) < level/float64(len(shares))
	})
}

// hugSides reports whether the points hardly leave the two sides, as when a tracker confuses two still objects.
func hugSides(tracks []Track, axis int, extent span, usualStep float64) bool {
	// The noise on a still object stays within jitterSteps usual steps of its extreme. Movers that fill
	// a box evenly are over a quarter of it from both sides for half of the time, far above leastInside.
	const jitterSteps, leastInside = 5, 0.2
	depth := min(extent.width()/4, jitterSteps*usualStep)
	var inside, points float64
	for _, t := range tracks {
		for _, x := range t.Pos[axis] {
			points++
			if x > extent.low+depth && x < extent.high-depth {
				inside++
			}
		}
	}
	return inside < leastInside*points
}

// unwrapped returns a copy of the positions along an axis in which each step is the shortest that the box
// allows (the minimum-image convention), and the number of steps that crossed a side.
func unwrapped(x []float64, side float64) (free []float64, crossings int) {
	free = slices.Clone(x)
	var turns float64
	for i := 1; i < len(x); i++ {
		if crossed := math.Round((x[i] - x[i-1]) / side); crossed != 0 {
			turns += crossed
			crossings++
		}
		free[i] -= turns * side
	}
	return free, crossings
}

// boxSides returns the periodic side along each axis, or 0: as given, or else as the tracks show.
func boxSides(tracks []Track, given []float64) ([]float64, error) {
	sides := make([]float64, len(tracks[0].Pos))
	if len(given) > 1 && len(given) < len(sides) {
		return nil, fmt.Errorf("input.box has %d sides, but the tracks are %dD; give one side for all axes, or one for each, with 0 where it is not periodic", len(given), len(sides))
	}
	for axis := range sides {
		if len(given) == 0 {
			sides[axis] = periodicSide(tracks, axis)
		} else {
			sides[axis] = given[min(axis, len(given)-1)]
		}
	}
	return sides, nil
}

// unwrap takes the tracks out of a periodic box, if they are in one.
func (d *Dataset) unwrap(files [][]Track, given []float64) error {
	all := slices.Concat(files...)
	sides, err := boxSides(all, given)
	if err != nil || floats.Max(sides) == 0 {
		return err
	}
	d.Summary.Box = sides
	for axis, side := range sides {
		if side == 0 {
			continue
		}
		width := spanAlong(all, axis).width()
		crossings := unwrapAlong(files, axis, side)
		// Simulations let a mover stray a little beyond a side before they wrap it, and few movers miss the sides by a little.
		const misfit = 0.1
		if crossings > 0 && math.Abs(width/side-1) > misfit {
			warning.Add(&d.Warnings, warning.Periodic, "input.box gives a side of %g along %c, but the positions span %.4g; if that side is wrong, so is every result", side, "xyz"[axis], width)
		}
	}
	if len(given) == 0 {
		spelled := strings.ReplaceAll(strings.Trim(fmt.Sprint(sides), "[]"), " ", ",")
		warning.Add(&d.Warnings, warning.Periodic, "tracks leave on one side and come in on the other, as in a simulation's periodic box, so they were unwrapped; "+
			"confirm or correct its sides with --set input.box=%s (a side of 0 leaves an axis as it is)", spelled)
	}
	return nil
}

// unwrapAlong gives each track new positions along an axis, and returns the number of steps that crossed a side.
func unwrapAlong(files [][]Track, axis int, side float64) (crossings int) {
	for _, tracks := range files {
		for i, t := range tracks {
			free, own := unwrapped(t.Pos[axis], side)
			tracks[i].Pos = slices.Clone(t.Pos)
			tracks[i].Pos[axis] = free
			crossings += own
		}
	}
	return crossings
}
