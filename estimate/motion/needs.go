package motion

import (
	"fmt"
	"math"
	"strings"
)

// Needs are rough advice, and change no answer.
const (
	// These factors on the tracks' duration add two, three and four scales.
	littleLonger, longer, muchLonger = 2, 3, 4
	// wider lets a straight runner be followed as much longer.
	wider = longer
	// manyMoreTracks halves a standard error.
	manyMoreTracks = 4
	// wantedError is the finest that is asked of α or of D's growth, and mostMoreTracks the
	// greatest factor on the tracks. Beyond them, advice would be of no practical use.
	wantedError, mostMoreTracks = 0.1, 100
)

// moreTracks returns the factor on the tracks that would bring an error within some room.
func moreTracks(size, room float64) float64 {
	if factor := math.Pow(size/max(room, wantedError), 2); factor < mostMoreTracks {
		return max(2, factor)
	}
	return mostMoreTracks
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
	room := "an arena"
	if limit == ByView {
		room = "a view"
	}
	var remedies []string
	if n.Longer > 0 {
		remedies = append(remedies, fmt.Sprintf("tracks about %g times as long", n.Longer))
	}
	if n.Wider > 0 {
		remedies = append(remedies, fmt.Sprintf("%s about %g times as wide", room, n.Wider))
	}
	if n.MoreTracks > 0 {
		remedies = append(remedies, fmt.Sprintf("about %g times as many tracks", n.MoreTracks))
	}
	return strings.Join(remedies, ", or ")
}
