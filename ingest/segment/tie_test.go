package segment

import (
	"testing"

	"github.com/levyfit/levyfit/ingest"
)

// The walker rests, moves a length of 1 in each of two frames, and rests again.
func TestAMoveAtExactlyThePaceIsARunHoweverItIsRounded(t *testing.T) {
	track := ingest.Track{Pos: make([][]float64, 1)}
	for i := range 13 {
		track.T = append(track.T, float64(i))
		track.Pos[0] = append(track.Pos[0], float64(max(0, min(2, i-5))))
	}
	p := newPath(track)
	for pace, want := range map[float64]bool{1 - 1e-15: false, 1: false, 1 + 1e-15: false, 1.001: true} {
		if got := p.isShuffle(phase{0, 5}, phase{7, 12}, 2, pace); got != want {
			t.Errorf("at a pace of %v, the move is part of the pause: %t", pace, got)
		}
	}
}
