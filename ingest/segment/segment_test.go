package segment_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	. "github.com/levyfit/levyfit/internal/testutil"
)

type leg struct{ duration, heading, speed float64 }

// film records a path of known legs once a time unit.
func film(noise float64, legs ...leg) *ingest.Dataset {
	rng := rand.New(rand.NewPCG(1, 2))
	track := ingest.Track{ID: "a", Pos: make([][]float64, 2)}
	var x, y, start, t float64
	for _, l := range legs {
		vx, vy := l.speed*math.Cos(l.heading), l.speed*math.Sin(l.heading)
		for ; t <= start+l.duration; t++ {
			track.T = append(track.T, t)
			track.Pos[0] = append(track.Pos[0], x+vx*(t-start)+noise*rng.NormFloat64())
			track.Pos[1] = append(track.Pos[1], y+vy*(t-start)+noise*rng.NormFloat64())
		}
		x, y, start = x+vx*l.duration, y+vy*l.duration, start+l.duration
	}
	return &ingest.Dataset{Tracks: []ingest.Track{track}, Dim: 2, FrameInterval: 1}
}

func split(tb testing.TB, data *ingest.Dataset, method segment.Method) *segment.Result {
	tb.Helper()
	o := segment.Defaults()
	o.Method = method
	return Must(segment.Split(tb.Context(), data, o))
}

func wantDurations(t *testing.T, runs []segment.Run, want ...float64) {
	t.Helper()
	var got []float64
	for _, r := range runs {
		got = append(got, r.Duration)
	}
	if !slices.Equal(got, want) {
		t.Fatalf("durations = %v, want %v", got, want)
	}
}

func TestFindsKnownRunsAndMarksTheEndsCensored(t *testing.T) {
	for _, method := range []segment.Method{segment.Chord, segment.Changepoint, segment.Angle} {
		for _, noise := range []float64{0, 0.02} {
			runs := split(t, film(noise, leg{30, 0, 1}, leg{8, 1, 2}, leg{50, -1, 1}, leg{12, 2, 1}), method).Tracks[0]
			wantDurations(t, runs, 30, 8, 50, 12)
			Near(t, "length", runs[1].Length, 16, 1e-9+6*noise)
			Near(t, "turn", runs[2].Turn, -2, 1e-9+3*noise)
			for i, r := range runs {
				if r.CutStart != (i == 0) || r.CutEnd != (i == 3) || math.IsNaN(r.Turn) != (i == 0) {
					t.Errorf("%s: run %d is %+v", method, i, r)
				}
			}
		}
	}
}

func TestATurnBetweenFramesIsOneTurn(t *testing.T) {
	runs := split(t, film(0.001, leg{20.3, 0, 1}, leg{20.4, 1.5, 1}, leg{19.3, 0, 1}), segment.Changepoint).Tracks[0]
	wantDurations(t, runs, 20, 21, 19)
	Near(t, "turn", runs[1].Turn, 1.5, 0.001)
}

func TestChangepointSeesATurnGentlerThanTheStepNoise(t *testing.T) {
	runs := split(t, film(0.3, leg{200, 0, 1}, leg{200, 0.1, 1}), segment.Changepoint).Tracks[0]
	if len(runs) != 2 {
		t.Fatalf("%d runs, want 2", len(runs))
	}
	Near(t, "turn", runs[1].Turn, 0.1, 0.005)
}

func TestStandingStillLosesNoTurn(t *testing.T) {
	data := film(0, leg{10, 0, 1}, leg{4, 0, 0}, leg{10, 2, 1})
	for _, method := range segment.Methods() {
		runs := split(t, data, method).Tracks[0]
		i := slices.IndexFunc(runs, func(r segment.Run) bool { return r.First == 14 })
		if i < 0 {
			t.Fatalf("%s: no run starts after the pause: %+v", method, runs)
		}
		Near(t, string(method)+" turn", runs[i].Turn, 2, 1e-9)
		if method != segment.Angle && method != segment.Projection {
			wantDurations(t, runs, 10, 4, 10)
			if !runs[1].Rest {
				t.Errorf("%s: the pause is no rest", method)
			}
		}
	}
}

func TestProjectionCutsEachAxisAtItsReversals(t *testing.T) {
	track := ingest.Track{ID: "=a", T: []float64{0, 1, 2, 3, 4}, Pos: [][]float64{{0, 2, 2, 3, 1}, {0, 1, 0, -4, -4}}}
	data := &ingest.Dataset{Tracks: []ingest.Track{track}, Dim: 2, FrameInterval: 1}
	var b strings.Builder
	if err := split(t, data, segment.Projection).WriteCSV(&b, data, false); err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(b.String(), "\n")
	for i, want := range []string{"track_id,duration,length,", "'=a,3,3,", "'=a,1,2,", "'=a,1,1,", "'=a,3,5,"} {
		if !strings.HasPrefix(lines[i], want) {
			t.Errorf("line %d is %q, want %q…", i+1, lines[i], want)
		}
	}
}

func randomLegs(frames, mean float64) []leg {
	rng := rand.New(rand.NewPCG(3, 4))
	var legs []leg
	for frames > 0 {
		legs = append(legs, leg{mean * rng.ExpFloat64(), 2 * math.Pi * rng.Float64(), 1})
		frames -= legs[len(legs)-1].duration
	}
	return legs
}

func TestNoiseIsMeasuredAmongTurns(t *testing.T) {
	// A third of the triples hold a turn. The median of 13,000 has a standard error of 0.7%.
	p := segment.MeasurePrecision(film(0.01, randomLegs(20000, 5)...))
	Near(t, "noise", p.Noise, 0.01, 0.0005)
	Near(t, "pixel", p.Pixel, 0, 0)
}

func TestRoundingToPixelsIsFound(t *testing.T) {
	data := film(0, randomLegs(2000, 20)...)
	for _, x := range data.Tracks[0].Pos {
		for i := range x {
			x[i] = math.Round(0.3251*math.Round(x[i]/0.3251)*1000) / 1000
		}
	}
	Near(t, "pixel", segment.MeasurePrecision(data).Pixel, 0.3251, 0.001)

	square := film(0, leg{30, 0, 1}, leg{3, math.Pi / 2, 1}, leg{2, math.Pi, 1}, leg{30, math.Pi / 2, 1})
	wantDurations(t, split(t, square, segment.Changepoint).Tracks[0], 30, 3, 2, 30)
}

func BenchmarkMillionPoints(b *testing.B) {
	for name, legs := range map[string][]leg{"straight": {{1e6, 1, 1}}, "turning": randomLegs(1e6, 10)} {
		data := film(0.1, legs...)
		for _, method := range []segment.Method{segment.Chord, segment.Changepoint} {
			b.Run(name+"/"+string(method), func(b *testing.B) {
				for b.Loop() {
					split(b, data, method)
				}
			})
		}
	}
}
