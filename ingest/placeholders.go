package ingest

import (
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/ingest/internal/points"
	"github.com/levyfit/levyfit/internal/warning"
)

// placeholders are what trackers write for both x and y when they have lost the individual.
var placeholders = [...]float64{0, -1, -99, -999, -9999, -99999, -1000, 999, 9999, 99999, 65535}

// placeholderAt returns the index in placeholders of point i, or -1.
func placeholderAt(t Track, i int) int {
	if x := t.Pos[0][i]; x == t.Pos[min(1, len(t.Pos)-1)][i] {
		return slices.Index(placeholders[:], x)
	}
	return -1
}

// visitsPlaceholder is a quick test. It passes over the first point, since tracks
// are often shifted to start at the origin.
func visitsPlaceholder(t Track) bool {
	y := t.Pos[min(1, len(t.Pos)-1)]
	for i, x := range t.Pos[0] {
		if x == y[i] && (i > 0 || x != 0) && placeholderAt(t, i) >= 0 {
			return true
		}
	}
	return false
}

// dropPlaceholders leaves out a position such as -1, -1 that tracks leap to and from.
// One that they merely pass through is reached by steps like any other.
func (s *source) dropPlaceholders(l *dialect.Layout) {
	// Index 0 is for the steps between other points.
	var tally [len(placeholders) + 1]struct{ length, steps float64 }
	for _, t := range s.tracks {
		if !visitsPlaceholder(t) {
			continue
		}
		for i := 1; i < len(t.T); i++ {
			if length := t.Distance(i-1, i); length > 0 {
				k := &tally[1+max(placeholderAt(t, i-1), placeholderAt(t, i))]
				k.length, k.steps = k.length+length, k.steps+1
			}
		}
	}
	for i, v := range placeholders {
		if k := tally[i+1]; k.length*tally[0].steps <= 3*tally[0].length*k.steps || v == 0 && s.units.Length == dialect.Degrees {
			continue
		} else if v == 0 && slices.ContainsFunc(s.tracks, reachesAxes) {
			warning.Add(&s.warnings, warning.PlaceholderPosition, "tracks leap to or from the position 0, 0, which often marks a lost frame; it is within their range, and was kept: leave out the rows with that x by %s", leaveOut(l.Columns[dialect.X], v))
			continue
		}
		for k := range s.tracks {
			lost := s.tracks[k].dropWhere(func(t Track, point int) bool { return placeholderAt(t, point) == i })
			s.summary.Points, s.summary.Skipped.NoPosition = s.summary.Points-lost, s.summary.Skipped.NoPosition+lost
		}
		warning.Add(&s.warnings, warning.PlaceholderPosition, "tracks leap to or from the position %v, %[1]v, which was taken to mark lost frames and left out; --set input.placeholders=keep keeps it", v)
	}
	s.tracks = slices.DeleteFunc(s.tracks, func(t Track) bool { return len(t.T) == 0 })
	s.summary.Tracks = len(s.tracks)
}

// reachesAxes reports whether a track has a point, other than 0, 0 itself, that no image could hold.
func reachesAxes(t Track) bool {
	for i, x := range t.Pos[0] {
		if y := t.Pos[min(1, len(t.Pos)-1)][i]; min(x, y) <= 0 && (x != 0 || y != 0) {
			return true
		}
	}
	return false
}

// dropWhere closes a track up over some of its points, and counts them.
func (t *Track) dropWhere(drop func(t Track, point int) bool) int {
	kept := 0
	for i := range t.T {
		if drop(*t, i) {
			continue
		}
		t.T[kept] = t.T[i]
		for _, x := range t.Pos {
			x[kept] = x[i]
		}
		kept++
	}
	dropped := len(t.T) - kept
	*t = Track(points.Track(*t).Slice(0, kept))
	return dropped
}
