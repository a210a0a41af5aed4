package motion

import (
	"fmt"
	"math"
	"strings"
)

// Needs are advice, and change no answer.
const (
	// some stands for a factor that would help, where the tracks do not say how large it must be.
	some = 1
	// wantedError is the finest that is asked of α or of D's growth. Beyond a factor of mostMoreTracks,
	// an error is too poorly known to be scaled.
	wantedError, mostMoreTracks = 0.1, 100
)

// moreTracks returns the factor on the tracks that would bring an error within some room, as errors fall with its root.
func moreTracks(size, room float64) float64 {
	if factor := math.Pow(size/max(room, wantedError), 2); factor < mostMoreTracks {
		return max(some, factor)
	}
	return some
}

// under returns the needs of tracks that are ended by a limit. Where that is a view or
// walls, straight runners need as much more room as more time.
func (n Needs) under(limit Limit) *Needs {
	if limit != ByTracks {
		n.Wider = max(n.Wider, n.Longer)
		n.Longer = 0
	}
	return &Needs{Longer: math.Ceil(n.Longer), Wider: math.Ceil(n.Wider), MoreTracks: math.Ceil(n.MoreTracks)}
}

func (n Needs) describe(limit Limit) string {
	room := "arena"
	if limit == ByView {
		room = "view"
	}
	var remedies []string
	add := func(factor float64, direction, amount string) {
		switch {
		case factor > some:
			remedies = append(remedies, fmt.Sprintf(amount, factor))
		case factor > 0:
			remedies = append(remedies, direction)
		}
	}
	add(n.Longer, "longer tracks", "tracks at least %g times as long")
	add(n.Wider, "a wider "+room, "a wider "+room+", by %g times at least")
	add(n.MoreTracks, "more tracks", "about %g times as many tracks")
	return strings.Join(remedies, ", or ")
}
