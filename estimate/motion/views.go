package motion

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// A view is the tracks that lie together in one part of the stage.
type view struct {
	tracks []*filmed
	axes   axes
	// stride is the spacing of the points that are surveyed.
	stride int
}

// survey visits both ends of every track, and some points between them.
func survey(tracks []*filmed, stride int, visit func(t *filmed, i int)) {
	for _, t := range tracks {
		for i := 0; i < len(t.T)-1; i += stride {
			visit(t, i)
		}
		visit(t, len(t.T)-1)
	}
}

func newView(tracks []*filmed, stride, dim int) view {
	// So many points give the direction of an edge to well within a degree.
	const axisPoints = 5_000
	total := 0
	survey(tracks, stride, func(*filmed, int) { total++ })
	var points []r3.Vec
	seen := 0
	survey(tracks, stride, func(t *filmed, i int) {
		if seen%(1+total/axisPoints) == 0 {
			points = append(points, point(t.recorded, i))
		}
		seen++
	})
	return view{tracks: tracks, axes: tightestAxes(points, dim), stride: stride}
}

// findViews cuts the stage along empty bands, again and again, until each part is one view (the X–Y cut of
// Nagy and Seth 1984). Parts with too few tracks to show an edge are left out.
func findViews(tracks []*filmed, stride, dim int) []view {
	whole := newView(tracks, stride, dim)
	directions := whole.axes[:dim:dim]
	if whole.axes != dataAxes {
		directions = append(directions, dataAxes[:dim]...)
	}
	for _, direction := range directions {
		parts := slices.DeleteFunc(whole.cutAcross(direction), func(part []*filmed) bool { return len(part) < fewestTracks })
		held := 0
		for _, part := range parts {
			held += len(part)
		}
		if len(parts) == 1 && held == len(tracks) || 2*held <= len(tracks) {
			continue
		}
		var views []view
		for _, part := range parts {
			views = append(views, findViews(part, stride, dim)...)
		}
		return views
	}
	return []view{whole}
}

// cutAcross divides the tracks wherever a band across a direction is empty, and wider than chance would leave.
func (v view) cutAcross(direction r3.Vec) (parts [][]*filmed) {
	// level is the chance that tracks spread evenly over one view leave such a band.
	const level = 0.001
	type reach struct {
		track     *filmed
		low, high float64
	}
	reaches := make([]reach, 0, len(v.tracks))
	end := math.Inf(-1)
	survey(v.tracks, v.stride, func(t *filmed, i int) {
		along := r3.Dot(point(t.recorded, i), direction)
		if i == 0 {
			reaches = append(reaches, reach{t, along, along})
		}
		r := &reaches[len(reaches)-1]
		r.low = min(r.low, along)
		r.high = max(r.high, along)
		end = max(end, along)
	})
	slices.SortStableFunc(reaches, func(a, b reach) int { return cmp.Compare(a.low, b.low) })
	// Of the spacings of n even points, one exceeds a share s with a chance of under n·exp(−n·s).
	n := float64(len(reaches))
	widest := (end - reaches[0].low) * math.Log(n/level) / n
	covered := math.Inf(-1)
	for _, r := range reaches {
		if r.low-covered > widest {
			parts = append(parts, nil)
		}
		parts[len(parts)-1] = append(parts[len(parts)-1], r.track)
		covered = max(covered, r.high)
	}
	return parts
}
