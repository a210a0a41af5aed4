package segment_test

import (
	"math"
	"testing"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/movers"
	. "github.com/levyfit/levyfit/internal/testutil"
)

func record(name string, dim int) (*ingest.Dataset, movers.Truth) {
	film := movers.New(name, 1)
	film.Tracks, film.Dim = 60, dim
	data, truth, err := film.Record()
	return Must(data, err), truth
}

func TestChordsFindTheTrueTurnsUnderAnyTexture(t *testing.T) {
	for name, dim := range map[string]int{
		"tumbling": 2, "tumbling+sway": 2, "tumbling+stride": 2, "flicking+inertia": 2, "flicking+jitter": 2, "levy+glitch": 2,
		"humped+paced": 2, "tumbling+inertia": 3, "levy+sway": 3, "flicking": 1,
	} {
		data, truth := record(name, dim)
		runs := split(t, data, segment.Chord)
		// On a line, two reversals in quick succession leave no corner at all.
		least := map[bool]float64{true: 0.85, false: 0.9}[dim == 1]
		var a movers.Agreement
		if a.Add(data, truth, runs); a.Recall() < least || a.Precision() < 0.85 || runs.Scale.NoRuns != "" {
			t.Errorf("%s in %dD: %.2f of the turns are found, and %.2f of the cuts are true; %+v", name, dim, a.Recall(), a.Precision(), *runs.Scale)
		}
	}
}

func TestMoversWithoutRunsAreSaidToHaveNone(t *testing.T) {
	for name, dim := range map[string]int{"brownian": 2, "brownian+glitch": 1, "persistent+sway": 2, "persistent": 3, "varied": 2, "active+jitter": 2, "circling+stride": 2, "gaussian": 2} {
		if data, _ := record(name, dim); split(t, data, segment.Chord).Scale.NoRuns == "" {
			t.Errorf("%s in %dD has runs", name, dim)
		}
	}
}

func TestARunMayCurveSwayAndChangeSpeed(t *testing.T) {
	var legs []leg
	for i := range 300 {
		frame := float64(i)
		legs = append(legs, leg{1, 0.01*frame + 0.3*math.Sin(math.Pi*frame/2) + 1.5*float64(i/200), 1 + 0.3*math.Sin(frame/9)})
	}
	data := film(0.02, legs...)
	data.Tracks[0].Pos[1][77] += 4
	runs := split(t, data, segment.Chord).Tracks[0]
	if len(runs) != 2 {
		t.Fatalf("%d runs, want 2: %+v", len(runs), runs)
	}
	Near(t, "first run", runs[0].Duration, 200, 2)
	Near(t, "turn", runs[1].Turn, 1.5, 0.2)
}

func TestATumbleIsAPhaseAndItsTurnIsTakenAcrossIt(t *testing.T) {
	data := film(0.01, leg{40, 0, 1}, leg{1, 2, 0.2}, leg{1, -1, 0.2}, leg{1, 3, 0.2}, leg{40, -1.2, 1})
	o := segment.Defaults()
	o.ChordFrames = 3
	r := Must(segment.Split(t.Context(), data, o))
	wantDurations(t, r.Tracks[0], 40, 3, 40)
	Near(t, "turn", r.Tracks[0][2].Turn, -1.2, 0.02)
	if !r.Tracks[0][1].Rest || r.Scale.Frames != 3 {
		t.Errorf("%+v at %+v", r.Tracks[0], r.Scale)
	}
}
