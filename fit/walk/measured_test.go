package walk_test

import (
	"encoding/json"
	"math"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit/walk"
	. "github.com/levyfit/levyfit/internal/testutil"
)

func measuredWalk(dim int, m walk.Measured) walk.Model {
	return walk.Model{Dim: dim, RunTime: law.Exponential{Scale: 1}, Speed: walk.Speed{Mean: 1}, Measured: &m}
}

func straight(duration, length, turn float64) walk.MeasuredRun {
	return walk.MeasuredRun{Path: []walk.Waypoint{{Time: duration, At: [3]float64{length}}}, Turn: turn}
}

func distances(t *testing.T, m walk.Model, time float64) []float64 {
	return Must(Must(walk.New(m, walk.Camera{})).Radii(t.Context(), walk.Sample{Walkers: 20000, Seed: 1}, time))
}

// N links of length L at a fixed angle make the freely rotating chain, with an MSD of
// L²(N(1+c)/(1−c) − 2c(1−c^N)/(1−c)²) for a cosine c (Flory 1969).
func TestMeasuredRunsMakeAFreelyRotatingChain(t *testing.T) {
	const links, c = 40, 0.5
	for _, dim := range []int{2, 3} {
		bent := straight(2, 3, math.Acos(c))
		bent.Path = append([]walk.Waypoint{{Time: 0.5, At: [3]float64{1, 2}}}, bent.Path...)
		m := measuredWalk(dim, walk.Measured{Individuals: []walk.Individual{{bent}}})
		m.Start = walk.Fresh
		r := distances(t, m, 2*links)
		want := 9 * (links*(1+c)/(1-c) - 2*c*(1-math.Pow(c, links))/((1-c)*(1-c)))
		Near(t, "MSD", stat.MomentAbout(2, r, 0, nil), want, 4*want/math.Sqrt(float64(len(r))))
	}
}

// Long runs keep their 75% of the time. One met under way outlasts t with the chance (T/t)^α/(1+α).
func TestTheTailKeepsItsShareOfTime(t *testing.T) {
	long := straight(30, 30, 2)
	long.Long = true
	m := measuredWalk(2, walk.Measured{Individuals: []walk.Individual{{long, straight(5, 0, 2)}, {straight(5, 0, 2)}}, TailAlpha: 0.5, TailFrom: 10})
	r := distances(t, m, 40)
	want, straight := 0.75*math.Sqrt(10.0/40)/1.5, 1-stat.CDF(40-1e-6, stat.Empirical, r, nil)
	Near(t, "share that never turned", straight, want, 4*math.Sqrt(want*(1-want)/float64(len(r))))
}

func TestAPinnedIndividualStaysItself(t *testing.T) {
	m := measuredWalk(1, walk.Measured{Individuals: []walk.Individual{{straight(1, 1, 0)}, {straight(1, 5, 0)}}})
	recorder := Must(walk.New(m, walk.Camera{})).Recorder()
	recorder.Individual = 2
	Near(t, "distance", math.Abs(Must(recorder.Record(t.Context(), 1, 0, []float64{0, 100}))[0][1]), 500, 1e-9)
}

func TestMeasuredRunsAreStoredAndChecked(t *testing.T) {
	runs := walk.Individual{{Path: []walk.Waypoint{{Time: 0.25, At: [3]float64{1, 0, -2e-7}}, {Time: 1}}, Turn: 3.14, Long: true}, straight(2, 1234, 0)}
	var read walk.Individual
	if err := json.Unmarshal(Must(json.Marshal(runs)), &read); err != nil || !reflect.DeepEqual(read, runs) {
		t.Errorf("read %v, %v", read, err)
	}
	for _, text := range []string{"", "1", "1,0 1", "1,2 1,1 1", "9,1 1", "L1,1 1", "1,1 1 1 1", "1,1 x", "1,1 NaN", "1,1 1 1 1 1"} {
		if read.UnmarshalText([]byte(text)) == nil && measuredWalk(2, walk.Measured{Individuals: []walk.Individual{read}}).Validate() == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}

// After a reversal, a velocity that follows with a lag τ has lost 2τ of distance, once it has caught up.
func TestALagRoundsATurn(t *testing.T) {
	m := measuredWalk(1, walk.Measured{Individuals: []walk.Individual{{straight(50, 50, math.Pi)}}})
	m.Start = walk.Fresh
	x := Must(Must(walk.New(m, walk.Camera{Lag: 2})).Recorder().Record(t.Context(), 1, 0, walk.Frames(100, 1)))[0]
	Near(t, "before the turn", math.Abs(x[50]-x[0]), 50, 1e-9)
	Near(t, "after it", math.Abs(x[90]-x[50]), 40-4, 1e-6)
}

// A run that bends left to (1, 1) and then heads along y is followed by one that ends at (0, 2) or (2, 2).
func TestARunAndItsTurnAreMirroredAsOne(t *testing.T) {
	bent := walk.MeasuredRun{Path: []walk.Waypoint{{Time: 1, At: [3]float64{1, 1}}}, Turn: math.Pi / 2}
	m := measuredWalk(2, walk.Measured{Individuals: []walk.Individual{{bent}}, FromHeading: true})
	m.Start = walk.Fresh
	r := distances(t, m, 2)
	Near(t, "least distance", r[0], 2, 1e-9)
	Near(t, "greatest distance", r[len(r)-1], math.Sqrt(8), 1e-9)
}

func TestAHandedWalkerGoesRoundASquare(t *testing.T) {
	side := straight(1, 1, -math.Pi/2)
	m := measuredWalk(2, walk.Measured{Individuals: []walk.Individual{{side}}, FromHeading: true, Handed: true})
	r := distances(t, m, 4)
	Near(t, "greatest distance after four sides", r[len(r)-1], 0, 1e-9)
}
