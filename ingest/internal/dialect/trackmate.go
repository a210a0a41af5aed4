package dialect

import (
	"slices"
	"strings"
)

// trackMate is TrackMate's table of spots.
var trackMate = dialect{
	name:      "trackmate",
	signature: []string{"trackid", "positionx", "positiony", "positiont", "frame"},
	names: [numRoles][]string{
		Track: {"trackid"}, Time: {"positiont"}, Frame: {"frame"},
		X: {"positionx"}, Y: {"positiony"}, Z: {"positionz"},
	},
	extraRows: trackMateRows,
}

// trackMateRows reads the names, short names and units that follow the header
// from TrackMate 7 on. Unlike a spot, they hold no number.
func trackMateRows(h *header, following [][]string) int {
	n := 0
	for ; n < min(3, len(following)) && !slices.ContainsFunc(following[n], isNumber); n++ {
		for i, text := range following[n] {
			if i < len(h.units) && strings.HasPrefix(text, "(") {
				h.units[i] = Unit(strings.Trim(text, "()"))
			}
		}
	}
	return n
}
