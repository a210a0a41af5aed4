package analysis_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/movers"
	"github.com/levyfit/levyfit/internal/numeric"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// paced returns a path with each step multiplied by a factor that depends on its frame.
func paced(p path, factor func(frame float64) float64) path {
	for _, x := range p {
		before := x[0]
		for i := 1; i < len(x); i++ {
			step := x[i] - before
			before = x[i]
			x[i] = x[i-1] + factor(float64(i)-0.5)*step
		}
	}
	return p
}

func changing(persistence float64, factor func(frame float64) float64) []ingest.Track {
	return filmOf(20, 150, func(rng *rand.Rand, _ int) ingest.Track {
		return seenIn(paced(furth(rng, 2, 801, 1, persistence, 5000), factor), always)
	})
}

func wantChange(t *testing.T, r *analysis.Result, onset motion.Onset) {
	t.Helper()
	if m := r.Motion; m.Steady || m.Change.Onset != onset || !m.D.Open || !r.Estimates.DEff.Open {
		t.Fatalf("the change is %+v with D = %v, want a %s one with D open", m.Change, m.D, onset)
	}
}

func TestASuddenChange(t *testing.T) {
	tracks := changing(3, func(frame float64) float64 {
		if frame > 310 {
			return 0.3
		}
		return 1
	})
	r := measuredFilm(tracks)
	wantChange(t, r, motion.Sudden)
	Near(t, "time of the change", *r.Motion.Change.Time, 310, 5) // a quarter of a bin
	for i, factor := range []float64{1, 0.3} {
		covers(t, "D of a period", r.Motion.Periods[i].D, factor*factor)
	}
	after := measured(readFilm(tracks, ingest.Options{From: "310"}))
	warnsOf(t, after)
	covers(t, "D after the change", after.Motion.D, 0.09)
	covers(t, "speed after the change", after.Motion.Speed, 0.3*meanStep(1, 3, 1))
	if s := after.Data; s.Points != 150*801 || s.OutsideWindow != 150*310 {
		t.Errorf("%d points were read and %d lie outside the window", s.Points, s.OutsideWindow)
	}
}

func TestAGradualChange(t *testing.T) {
	factor := func(frame float64) float64 { return 1.3 - 0.9*frame/800 }
	r := measuredFilm(changing(3, factor))
	wantChange(t, r, motion.Gradual)
	for _, p := range r.Motion.Periods {
		from, to := factor(p.From), factor(p.To)
		covers(t, "speed of a period", p.Speed, (from+to)/2*meanStep(1, 3, 1))
		covers(t, "D of a period", p.D, (from*from+from*to+to*to)/3)
	}
}

func TestAgeing(t *testing.T) {
	// Scaled Brownian motion has an MSD of t^1.5 from the start.
	r := measuredFilm(changing(0, func(frame float64) float64 { return math.Pow(frame, 0.25) }))
	wantChange(t, r, motion.Ageing)
	covers(t, "exponent from the start", r.Motion.MSDExponentFromStart, 1.5)
	if r.Regime != fit.Undetermined || r.ReasonCode != "ageing" {
		t.Errorf("the regime is %s, by %s", r.Regime, r.ReasonCode)
	}
}

func TestAChangeInTurningAlone(t *testing.T) {
	r := measuredFilm(filmOf(21, 100, func(rng *rand.Rand, _ int) ingest.Track {
		p := path{make([]float64, 800), make([]float64, 800)}
		heading := 2 * math.Pi * rng.Float64()
		for i := 1; i < len(p[0]); i++ {
			heading += (0.4 + 0.6*float64(i/400)) * rng.NormFloat64()
			p[0][i] = p[0][i-1] + math.Cos(heading)
			p[1][i] = p[1][i-1] + math.Sin(heading)
		}
		return seenIn(p, always)
	}))
	wantChange(t, r, motion.Sudden)
	if !r.Motion.Change.InTurning {
		t.Error("the change is not put down to turning")
	}
	// The mean size of a normal angle is √(2/π) times its deviation.
	covers(t, "turning angle before", r.Motion.Periods[0].TurningAngle, 0.4*math.Sqrt(2/math.Pi)*180/math.Pi)
}

func TestSteadyMoversThatDifferAreOneSteadyGroup(t *testing.T) {
	const films = 40
	flagged := 0
	for seed := range uint64(films) {
		// The faster an individual is, the sooner its track ends.
		r := measuredFilm(filmOf(seed, 60, func(rng *rand.Rand, _ int) ingest.Track {
			speed := 0.1 + 1.8*rng.Float64()
			return seenIn(furth(rng, 2, int(min(400, 100/speed)), speed*speed, 3, 5000), always)
		}))
		if !r.Motion.Steady || len(r.Motion.Subgroups) > 0 {
			flagged++
		}
	}
	if numeric.BinomialTail(flagged, films, 0.02) < 0.001 {
		t.Errorf("%d of %d films were called changing or split", flagged, films)
	}
}

func TestSubgroups(t *testing.T) {
	truths := []float64{0.01, 2}
	tracks := filmOf(22, 600, func(rng *rand.Rand, i int) ingest.Track {
		return seenIn(furth(rng, 2, 10+rng.IntN(30), truths[min(1, i%10/3)], 0, 500), always)
	})
	m := measuredFilm(tracks).Motion
	if len(m.Subgroups) != 2 {
		t.Fatalf("there are %d groups", len(m.Subgroups))
	}
	Near(t, "share of the slower", m.Subgroups[0].Share.Value, 0.3, 1e-9)
	for i, truth := range truths {
		covers(t, "D of a group", m.Subgroups[i].D, truth)
		alone := measured(readFilm(tracks, ingest.Options{Filter: ingest.Filter{Subgroup: i + 1}}))
		covers(t, "D of a group alone", alone.Motion.D, truth)
		if alone.Data.TracksAnalysed != m.Subgroups[i].Tracks || m.SubgroupOf(3*i) != i+1 {
			t.Errorf("the filter kept %d tracks of group %d, which has %d", alone.Data.TracksAnalysed, i+1, m.Subgroups[i].Tracks)
		}
	}
}

func TestPlainFitsOverGivenLags(t *testing.T) {
	// Straight tracks at a speed of 2 have an MSD of 4t². Its least-squares line over the lags 2, 3 and 4 has a slope of 24.
	data := Must(ingest.NewDataset(filmOf(23, 10, func(rng *rand.Rand, _ int) ingest.Track {
		sin, cos := math.Sincos(2 * math.Pi * rng.Float64())
		p := make(path, 2)
		for i := range 50 {
			p[0] = append(p[0], 2*cos*float64(i))
			p[1] = append(p[1], 2*sin*float64(i))
		}
		return seenIn(p, func(frame int) bool { return frame != 7 })
	}), ingest.Units{}))
	o := analysis.Defaults()
	o.Motion = analysis.MotionOptions{LagFrom: 2, LagTo: 4}
	r := Must(analysis.Measure(context.Background(), data, o))
	Near(t, "D", r.Motion.D.Value, 24.0/4, 1e-9)
	Near(t, "exponent", r.Motion.MSDExponent.Value, 2, 1e-9)
	if r.Motion.Window != (motion.Window{From: 2, To: 4}) || r.Regime == fit.Diffusive {
		t.Errorf("the window is %v, and the regime %s", r.Motion.Window, r.Regime)
	}
	o.Motion.LagTo = 60
	if _, err := analysis.Measure(context.Background(), data, o); err == nil {
		t.Error("a lag beyond the tracks was fitted")
	}
}

func TestRayleigh(t *testing.T) {
	// Zar's Biostatistical Analysis, example 27.1, gives these directions r = 0.825 and 0.001 < p < 0.002.
	degrees := []float64{45, 55, 81, 96, 110, 117, 132, 154}
	test := measuredFilm(filmOf(0, len(degrees), func(_ *rand.Rand, i int) ingest.Track {
		sin, cos := math.Sincos(degrees[i] * math.Pi / 180)
		return seenIn(path{{0, float64(i+1) * cos}, {0, float64(i+1) * sin}}, always)
	})).Motion.Rayleigh
	Near(t, "mean resultant length", test.Resultant, 0.825, 0.0005)
	Near(t, "p", test.PValue, 0.0015, 0.0005)
}

func TestAStuckGroupIsStillUnderALastingError(t *testing.T) {
	data, _, err := movers.New("tumbling+stuck+jitter", 1).Record()
	groups := measured(Must(data, err)).Motion.Subgroups
	if len(groups) != 2 || !groups[0].Still || groups[1].Still {
		t.Fatalf("the groups are %+v", groups)
	}
	covers(t, "share of the stuck", groups[0].Share, movers.StuckShare)
}

// The speed of a persistent mover wanders, so the parts of one track are not independent.
func TestAFewSteadyTracksSeldomChange(t *testing.T) {
	Long(t)
	const films = 200
	flagged := 0
	for seed := range uint64(films) {
		r := measuredFilm(filmOf(seed, 3, func(rng *rand.Rand, _ int) ingest.Track { return seenIn(furth(rng, 2, 300, 1, 20, 5000), always) }))
		if !r.Motion.Steady {
			flagged++
		}
	}
	if numeric.BinomialTail(flagged, films, 0.03) < 0.001 {
		t.Errorf("%d of %d films were called changing", flagged, films)
	}
}

func TestPlainFitsReachTheLastOfManyLags(t *testing.T) {
	o := analysis.Defaults()
	o.Motion = analysis.MotionOptions{LagFrom: 1, LagTo: 192}
	r := Must(analysis.Measure(t.Context(), readFilm(changing(0, func(float64) float64 { return 1 }), ingest.Options{}), o))
	if r.Motion.Window != (motion.Window{From: 1, To: 192}) {
		t.Errorf("the window is %v", r.Motion.Window)
	}
	covers(t, "D", r.Motion.D, 1)
}
