package ingest

import (
	"fmt"
	"strings"
	"testing"
)

// faulty returns a mover with wrong points in frames 20 and 150, a gap from 60 to 80, and a jump into frame 100.
func faulty() string {
	var rows strings.Builder
	rows.WriteString("track,t,x,y\n")
	for frame := range 200 {
		y := map[int]int{20: 50, 150: -50}[frame]
		if frame >= 100 {
			y += 40
		}
		if frame <= 60 || frame >= 80 {
			fmt.Fprintf(&rows, "a,%d,%d,%d\n", frame, frame, y)
		}
	}
	return rows.String()
}

func TestSpikesAreKept(t *testing.T) {
	for _, setting := range []string{"", "drop"} {
		d := readText(t, Options{Spikes: setting}, faulty())
		equal(t, "spikes", d.SpikesOf("a"), Track{ID: "a", T: []float64{20, 150}, Pos: [][]float64{{20, 150}, {50, -10}}})
		equal(t, "the first", []any{d.Summary.Spikes.FirstTrack, d.Summary.Spikes.FirstTime}, []any{"a", 20.0})
	}
	equal(t, "spikes that were called real", readText(t, Options{Spikes: "keep"}, faulty()).SpikesOf("a"), Track{})

	cut := readText(t, Options{Spikes: "drop", JumpSpeed: 10}, faulty())
	var times [][]float64
	for _, mover := range cut.Individuals() {
		times = append(times, cut.SpikesOf(mover.ID).T)
	}
	equal(t, "spikes on each side of a cut", times, [][]float64{{20}, {150}})
	equal(t, "the first after a cut", cut.Summary.Spikes.FirstTrack, "a#1")
}

func TestJumpNamesTheIndividual(t *testing.T) {
	for _, setting := range []string{"", "drop"} {
		d := readText(t, Options{Spikes: setting}, faulty())
		equal(t, "pieces", ids(d), []string{"a#1", "a#2"})
		equal(t, "the worst", []any{d.Summary.Jumps.WorstTrack, d.Summary.Jumps.WorstTime}, []any{"a", 100.0})
	}
}
