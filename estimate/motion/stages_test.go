package motion_test

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// kindsOf returns the kinds of the stages, which must be in order and end with the motion's own.
func kindsOf(t *testing.T, m *motion.Motion) (kinds []motion.Kind) {
	t.Helper()
	var end float64
	last := motion.Unclear
	for _, stage := range m.Stages {
		if stage.From < end || stage.To <= stage.From {
			t.Errorf("the stages are out of order: %+v", m.Stages)
		}
		end = stage.To
		last = stage.Kind
		kinds = append(kinds, stage.Kind)
	}
	if last != m.Kind {
		t.Errorf("the motion is %s, but its stages are %v", m.Kind, kinds)
	}
	return kinds
}

func wantStages(t *testing.T, m *motion.Motion, want ...motion.Kind) {
	t.Helper()
	got := kindsOf(t, m)
	if !slices.Equal(got, want) {
		t.Fatalf("the stages are %v, want %v: %s", got, want, m.Reason)
	}
}

// Fürth's walk has D(t) ∝ 1 − exp(−t), whose exponent falls from 1 to 0.58 within its persistence time of 1.
func TestTheBendOfFurthsWalkIsNoStage(t *testing.T) {
	data, _ := record("persistent", nil)
	m := measure(data)
	wantStages(t, m, motion.Persistent, motion.Diffusive)
	straight, diffusive := m.Stages[0], m.Stages[1]
	if straight.To > 1 || diffusive.From < 2 {
		t.Errorf("a stage lies in the bend: %+v", m.Stages)
	}
	Near(t, "straight exponent", straight.Exponent.Value, 1.79, 0.21)
	holds(t, "diffusive exponent", diffusive.Exponent, 1, 0.3)
}

func TestPowersThatHoldAreStages(t *testing.T) {
	for _, name := range []string{"gaussian", "levy+jitter"} {
		data, _ := record(name, nil)
		m := measure(data)
		kindsOf(t, m)
		last := m.Stages[len(m.Stages)-1]
		if last.Kind != motion.Superdiffusive || last.To < 10*last.From {
			t.Errorf("%s ends with %+v", name, last)
		}
		// The MSD tends to t^(2−α). It is still on its way there, by up to the bend that a stage may have.
		Near(t, name, last.Exponent.Value, 1.5, 0.15)
	}
}

// Runs with rests and gentle turns have exactly two exponential memories. At the stated rate of
// 1.4%, three or more of 40 films would be called superdiffusive in one study of fifty.
func TestACrossoverIsSeldomSuperdiffusive(t *testing.T) {
	Long(t)
	w := walkers{tracks: 40, frames: 400, run: exponentialRuns(5), rest: 7.5, turn: 0.85}
	var called int
	for seed := range uint64(40) {
		if slices.Contains(kindsOf(t, measure(w.film(seed))), motion.Superdiffusive) {
			called++
		}
	}
	if called > 2 {
		t.Errorf("%d of 40 crossovers are called superdiffusive", called)
	}
}

func TestWalkersThatHardlyTurnGoStraight(t *testing.T) {
	m := measure(walkers{tracks: 20, frames: 200, run: exponentialRuns(1500), turn: anyDirection}.film(1))
	wantStages(t, m, motion.Persistent)
	Near(t, "exponent", m.Stages[0].Exponent.Value, 2, 0.05)
}

func TestAHomeRangeEndsTheSpreading(t *testing.T) {
	w := walkers{tracks: 36, frames: 1440, run: levyRuns(0.5, math.Inf(1)), rest: 10, turn: anyDirection, home: 40}
	for seed := range uint64(5) {
		m := measure(w.film(seed))
		kindsOf(t, m)
		if m.Kind != motion.Confined && m.Kind != motion.Subdiffusive || m.D != nil || m.Levy != motion.LevyOpen {
			t.Errorf("seed %d: D = %v: %s", seed, m.D, m.Reason)
		}
	}
}

func TestUnclearTracksHaveAnEmptyListOfStages(t *testing.T) {
	track := ingest.Track{T: []float64{0, 1, 2}, Pos: [][]float64{{0, 1, 3}}}
	written := string(Must(json.Marshal(measure(Must(ingest.NewDataset([]ingest.Track{track}, ingest.Units{}))))))
	if !strings.Contains(written, `"stages":[]`) {
		t.Error(written)
	}
}

func TestCurvingRunsLeaveALevyWalkOpen(t *testing.T) {
	w := walkers{tracks: 300, frames: 1000, run: levyRuns(0.5, math.Inf(1)), turn: 1.3, curving: math.Sqrt(2.0 / 1000)}
	m := measure(w.film(1))
	if m.Levy != motion.LevyOpen || m.RejectedOver != nil {
		t.Error(m.Reason)
	}
}

func TestARejectionNamesItsTimes(t *testing.T) {
	data, _ := record("tumbling", size(100, 500))
	m := measure(data)
	if m.RejectedOver == nil || *m.RejectedOver != m.Window || !strings.Contains(m.Reason, " s this is not a Lévy walk with straight runs") {
		t.Errorf("over %v: %s", m.RejectedOver, m.Reason)
	}
}

// A cut-off as long as a track steepens the fitted α by about 0.3. With 95% intervals, two or more
// of six films would miss the truth in one study of thirty.
func TestAlphaAllowsForACutoff(t *testing.T) {
	Long(t)
	const alpha = 0.4
	w := walkers{tracks: 300, frames: 1000, run: levyRuns(alpha, 1000), turn: 1.3}
	var missed int
	for seed := range uint64(6) {
		low, high := measure(w.film(seed)).Tail.Alpha.Interval()
		if alpha < low || alpha > high {
			missed++
		}
	}
	if missed > 1 {
		t.Errorf("%d of 6 intervals miss α", missed)
	}
}
