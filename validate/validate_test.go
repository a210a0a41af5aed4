package validate_test

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	. "github.com/levyfit/levyfit/internal/testutil"
	"github.com/levyfit/levyfit/validate"
)

var levy = walk.Model{Dim: 2, RunTime: law.LomaxWithMean(0.5, 1), Turn: walk.Turn{Kappa: 2}, Speed: walk.Speed{Mean: 1}}

func record(t *testing.T, m walk.Model, tracks, frames int, seed uint64) *ingest.Dataset {
	t.Helper()
	recorded := Must(Must(walk.New(m, walk.Camera{})).Tracks(t.Context(), walk.Sample{Walkers: tracks, Seed: seed}, walk.Frames(frames, 0.5)))
	return &ingest.Dataset{Tracks: recorded, Dim: m.Dim, FrameInterval: 0.5}
}

func check(t *testing.T, data *ingest.Dataset, m walk.Model) *validate.Result {
	t.Helper()
	return Must(validate.Walk(t.Context(), data, m, walk.Camera{}, nil, validate.Defaults()))
}

func TestRadiiAtEveryLag(t *testing.T) {
	line := walk.Frames(21, 1)
	data := &ingest.Dataset{Tracks: []ingest.Track{{T: line, Pos: [][]float64{line}}}, Dim: 1, FrameInterval: 1}
	// Displacements start half a lag apart, or a frame.
	for frames, count := range map[int]int{1: 20, 2: 19, 3: 18, 4: 9, 10: 3, 20: 1, 30: 0} {
		if got, want := validate.Radii(data, frames), slices.Repeat([]float64{float64(frames)}, count); !slices.Equal(got, want) {
			t.Errorf("over %d frames: %v, want %v", frames, got, want)
		}
	}
}

func TestTheTrueWalkPassesAndWrongOnesFail(t *testing.T) {
	data := record(t, levy, 300, 500, 1)
	for name, test := range map[string]struct {
		change func(*walk.Model)
		want   validate.Verdict
	}{
		"true":            {func(*walk.Model) {}, validate.Pass},
		"speed 0.2% high": {func(m *walk.Model) { m.Speed.Mean = 1.002 }, validate.Pass},
		"speed 10% high":  {func(m *walk.Model) { m.Speed.Mean = 1.1 }, validate.Fail},
		"alpha":           {func(m *walk.Model) { m.RunTime = law.LomaxWithMean(0.9, 1) }, validate.Fail},
		"mu":              {func(m *walk.Model) { m.RunTime = law.LomaxWithMean(0.5, 2) }, validate.Fail},
		"kappa":           {func(m *walk.Model) { m.Turn.Kappa = 0.5 }, validate.Fail},
	} {
		m := levy
		test.change(&m)
		if r := check(t, data, m); r.Verdict != test.want {
			t.Errorf("%s: %s: %s", name, r.Verdict, r.Reason)
		}
	}
}

func TestLittleDataIsInconclusive(t *testing.T) {
	for frames, want := range map[int]string{60: "times as many tracks", 4: "too short"} {
		if r := check(t, record(t, levy, 4, frames, 1), levy); r.Verdict != validate.Inconclusive || !strings.Contains(r.Reason, want) {
			t.Errorf("%d frames: %s: %s", frames, r.Verdict, r.Reason)
		}
	}
}

// Treating overlapping displacements as independent would reject nearly every time.
func TestPValuesHoldTheirLevel(t *testing.T) {
	Long(t)
	const replicates, level = 60, 0.2
	var rejected float64
	for seed := range uint64(replicates) {
		least := 1.0
		for _, l := range check(t, record(t, levy, 8, 60, seed), levy).Lags {
			least = min(least, l.PValue)
		}
		if least <= level {
			rejected++
		}
	}
	Near(t, "rejection rate", rejected/replicates, level, 3*math.Sqrt(level*(1-level)/replicates))
}

func TestTheEquationHoldsLateAndNotEarly(t *testing.T) {
	m := levy
	m.RunTime = law.Exponential{Scale: 0.5}
	equation := Must(fit.NewAsymptotic(fit.ParametersOf(m)))
	r := Must(validate.Walk(t.Context(), record(t, m, 40, 2000, 1), m, walk.Camera{}, &equation, validate.Defaults()))
	if early, late := *r.Lags[0].AsymptoticKS, *r.Lags[7].AsymptoticKS; early < 0.2 || late > 0.02 {
		t.Errorf("distances to the Gaussian are %g after 3 runs and %g after 384", early, late)
	}
}

func TestWorkersDoNotChangeTheResult(t *testing.T) {
	data, equation := record(t, levy, 10, 100, 1), Must(fit.NewAsymptotic(fit.ParametersOf(levy)))
	one, many := validate.Defaults(), validate.Defaults()
	one.Workers, many.Workers = 1, 5
	spell := func(o validate.Options) string {
		var b strings.Builder
		r := Must(validate.Walk(t.Context(), data, levy, walk.Camera{}, &equation, o))
		if err := errors.Join(r.AddExact(t.Context(), levy, o.Workers), json.NewEncoder(&b).Encode(r), r.WriteProfiles(&b, 2, data.Units)); err != nil {
			t.Fatal(err)
		}
		return b.String()
	}
	if spell(one) != spell(many) {
		t.Error("the results differ")
	}
}
