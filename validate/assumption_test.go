package validate_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	. "github.com/levyfit/levyfit/internal/testutil"
	"github.com/levyfit/levyfit/validate"
)

// violated returns the codes of the assumptions that fail, when m is taken as the calibrated walk.
func violated(t *testing.T, data *ingest.Dataset, m walk.Model) []string {
	t.Helper()
	subject := validate.Subject{
		Data: data, Runs: Must(segment.Split(t.Context(), data, segment.Defaults())), Segmenting: segment.Defaults(),
		Model: m, Calibration: &calibrate.Report{Goodness: calibrate.Goodness{Fits: true}},
	}
	var codes []string
	for _, a := range Must(validate.Assumptions(t.Context(), subject, validate.Defaults())) {
		if a.Status == validate.Violated {
			codes = append(codes, a.Warning().Code)
		}
	}
	return codes
}

// reshape replaces each step of the tracks by a function of it and of its frame.
func reshape(data *ingest.Dataset, f func(track, frame int, step complex128) complex128) {
	for n, t := range data.Tracks {
		var was, is complex128
		for i := range t.T {
			at := complex(t.Pos[0][i], t.Pos[1][i])
			was, is = at, is+f(n, i, at-was)
			t.Pos[0][i], t.Pos[1][i] = real(is), imag(is)
		}
	}
}

// rerun replaces the tracks by runs whose durations, in frames, and speeds come from next.
func rerun(data *ingest.Dataset, next func(rng *rand.Rand, run int) (frames, speed float64)) {
	rng := rand.New(rand.NewPCG(1, 1))
	var left, heading, speed float64
	var run int
	reshape(data, func(int, int, complex128) complex128 {
		if left--; left <= 0 {
			left, speed = next(rng, run)
			run, heading = run+1, heading+rng.NormFloat64()
		}
		return complex(speed*math.Cos(heading), speed*math.Sin(heading)) / 2
	})
}

func TestEachViolationIsNamed(t *testing.T) {
	for code, spoil := range map[string]func(*ingest.Dataset){
		"drift": func(d *ingest.Dataset) { reshape(d, func(_, _ int, s complex128) complex128 { return s + 0.1i }) },
		"anisotropy": func(d *ingest.Dataset) {
			reshape(d, func(_, _ int, s complex128) complex128 { return complex(real(s), 0.7*imag(s)) })
		},
		"circling": func(d *ingest.Dataset) { // half of the walkers each way
			reshape(d, func(n, i int, s complex128) complex128 {
				sin, cos := math.Sincos(0.05 * float64(i*(1-2*(n%2))))
				return s * complex(cos, sin)
			})
		},
		"unsteady": func(d *ingest.Dataset) {
			reshape(d, func(_, i int, s complex128) complex128 { return s * complex(1.2-float64(i)/1000, 0) })
		},
		"correlated_runs": func(d *ingest.Dataset) {
			rerun(d, func(rng *rand.Rand, run int) (float64, float64) { return rng.ExpFloat64() * float64(3+20*(run/6%2)), 1 })
		},
		"speed_coupling": func(d *ingest.Dataset) {
			rerun(d, func(rng *rand.Rand, _ int) (float64, float64) { u := rng.ExpFloat64(); return 8 * u, 0.5 + u/2 })
		},
		"confinement": func(d *ingest.Dataset) { // between mirrors 15 apart
			for _, t := range d.Tracks {
				for _, x := range t.Pos {
					for i := range x {
						x[i] = math.Abs(math.Remainder(x[i], 30))
					}
				}
			}
		},
		"field_of_view": func(d *ingest.Dataset) { // a round view, which has no box edge to end on
			for n, t := range d.Tracks {
				end := 2
				for end < len(t.T) && t.Distance(0, end) < 25 {
					end++
				}
				d.Tracks[n] = ingest.Track{T: t.T[:end], Pos: [][]float64{t.Pos[0][:end], t.Pos[1][:end]}}
			}
		},
	} {
		data := record(t, levy, 200, 400, 1)
		spoil(data)
		if got := violated(t, data, levy); !slices.Contains(got, code) {
			t.Errorf("%s: found only %v", code, got)
		}
	}
}

func TestFittedEffectsAreNamed(t *testing.T) {
	m := levy
	m.Rest, m.Wobble, m.Speed.CV, m.RunTimeSpread = 0.3, 0.02, 0.3, 0.5
	if got, want := violated(t, record(t, m, 50, 200, 1), m), []string{"rests", "curved_runs", "varying_speed", "heterogeneity"}; !slices.Equal(got, want) {
		t.Errorf("found %v, want %v", got, want)
	}
}

// The checks together should raise an alarm on about 2% of plain walks. Even at 3%,
// more than 4 in 30 would come once in 500 times.
func TestPlainWalksSeldomViolateAnything(t *testing.T) {
	Long(t)
	var alarms []string
	for seed := range uint64(30) {
		if codes := violated(t, record(t, levy, 60, 300, seed), levy); len(codes) > 0 {
			alarms = append(alarms, codes[0])
		}
	}
	if len(alarms) > 4 {
		t.Errorf("alarms in 30 plain walks: %v", alarms)
	}
}
