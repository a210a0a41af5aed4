package motion_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/movers"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// About one Lévy walk in twenty is left open, so one of these may be.
func TestLevyWalksOfAnyBodyAndTexture(t *testing.T) {
	var open int
	for name, dim := range map[string]int{"levy": 2, "levy+sway+jitter": 3, "humped+inertia": 2, "humped+bursts": 2, "rare+paced+glitch": 2, "stepped+stride": 2, "pausing": 2, "gentle+jitter": 2, "stepped": 1} {
		data, truth := record(name, func(f *movers.Film) { f.Dim = dim })
		m := measure(data)
		if m.Levy == motion.LevyOpen && open == 0 {
			open++
			continue
		}
		wantKind(t, m, motion.Superdiffusive, motion.LevySupported)
		// The lower end of α's interval allows for a cut-off, so the value's precision is judged by the upper end alone.
		alpha := m.Tail.Alpha
		Near(t, name+" α", alpha.Value, truth.Alpha, 3.5/1.96*(*alpha.High-alpha.Value))
		Near(t, name+" α's upper end", *alpha.High, truth.Alpha, 0.5)
		if truth.D1Alpha > 0 {
			holds(t, name+" D₁₊α", m.Tail.D1Alpha, truth.D1Alpha, math.Inf(1)) // it diverges as α nears 1
		}
		if m.D != nil || m.Drift != nil || m.Edge != "" || m.Window.To < 10*m.Window.From || m.Tail.Fresh != strings.HasPrefix(name, "stepped") {
			t.Errorf("%s: D %v, drift %v, edge %q, window %v, fresh %t", name, m.D, m.Drift, m.Edge, m.Window, m.Tail.Fresh)
		}
	}
}

// Gentle turns after a fresh start steepen the autocorrelation, by 0.3 in α if they are not allowed
// for. A single film's interval is too wide to show that, so the errors of several are averaged.
func TestAFreshStartWithGentleTurnsLeavesAlphaUnbiased(t *testing.T) {
	Long(t)
	const films, scatter = 4, 0.09
	var miss float64
	for seed := range uint64(films) {
		data, truth := record("released", func(f *movers.Film) { f.Seed += seed })
		miss += (measure(data).Tail.Alpha.Value - truth.Alpha) / films
	}
	Near(t, "mean error in α", miss, 0, 3.5*scatter/math.Sqrt(films))
}

// The fastest cross the view before they lose their direction.
func TestSlowerMoversStandInOnlyIfTheyTurnAlike(t *testing.T) {
	Long(t)
	narrow := func(f *movers.Film) { f.View = 90 }
	data, truth := record("tumbling+paced", narrow)
	m := measure(data)
	wantKind(t, m, motion.Diffusive, motion.LevyRejected)
	if holds(t, "D", m.D, truth.D, 0.5*truth.D); !strings.Contains(m.Reason, "only the slower ones") {
		t.Errorf("the reason hides what it rests on: %s", m.Reason)
	}
	for _, name := range []string{"varied", "levy+paced"} {
		data, _ = record(name, narrow)
		if m := measure(data); m.D != nil || m.Levy != motion.LevyOpen {
			t.Errorf("%s: D = %v: %s", name, m.D, m.Reason)
		}
	}
}

func TestDiffusiveMoversGiveTheirD(t *testing.T) {
	for name, change := range map[string]func(*movers.Film){
		"brownian": size(20_000, 12), "brownian+glitch": size(1, 50_000), "persistent+sway": func(f *movers.Film) { f.Dim = 3 },
		"active+stride": nil, "circling+inertia": nil, "tumbling+paced": nil, "flicking": func(f *movers.Film) { f.Dim = 1 },
		"switching": nil, "varied": nil, "tumbling": func(f *movers.Film) { f.View = 100 }, "persistent": size(2, 100_000),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			data, truth := record(name, change)
			m := measure(data)
			wantKind(t, m, motion.Diffusive, motion.LevyRejected)
			holds(t, "D", m.D, truth.D, 0.9*truth.D)
			holds(t, "MSD exponent", m.MSDExponent, 1, 0.6)
		})
	}
}

func TestWhatOnlyLooksLikeALevyWalk(t *testing.T) {
	for name, kind := range map[string]motion.Kind{
		"gaussian+sway": motion.Superdiffusive, "restless": motion.Superdiffusive, "crowded": motion.Subdiffusive, "tethered+jitter": motion.Confined,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			data, _ := record(name, nil)
			wantKind(t, measure(data), kind, motion.LevyRejected)
		})
	}
}

func TestWhereTheTracksCannotTellTheySayWhatWould(t *testing.T) {
	for _, c := range []struct {
		name, remedy string
		change       func(*movers.Film)
	}{
		{"composite", "it would take", nil},
		{"composite", "long", size(30, 200)},
		{"threefold", "it would take", func(f *movers.Film) { f.Alpha = 0.6 }},
		{"levy", "long", size(300, 100)},
		{"levy", "a wider view", func(f *movers.Film) { f.View = 150 }},
		{"humped", "a wider arena", func(f *movers.Film) { f.Arena = 60 }},
	} {
		data, _ := record(c.name, c.change)
		if m := measure(data); m.Levy != motion.LevyOpen || m.D != nil || m.Needs == nil || !strings.Contains(m.Reason, c.remedy) || m.Tail != nil && !m.Tail.Alpha.Open {
			t.Errorf("%s: %s, D = %v: %s", c.name, m.Levy, m.D, m.Reason)
		}
	}
}

func TestDriftIsNamedAndTakenOut(t *testing.T) {
	data, truth := record("flowing", size(100, 500))
	m := measure(data)
	wantKind(t, m, motion.Diffusive, motion.LevyRejected)
	holds(t, "drift", m.Drift.Speed, truth.Flow, 0.2)
	holds(t, "D", m.D, truth.D, 0.15*truth.D)

	// A stage that slips out and back has no mean velocity.
	data, truth = record("brownian", size(100, 500))
	m = measure(rebuilt(data, every, func(time float64, x []float64) float64 {
		x[1] += 3 * min(time, 50-time)
		return time
	}))
	if holds(t, "D on a slipping stage", m.D, truth.D, 0.15*truth.D); m.Drift == nil || m.Drift.Steady {
		t.Errorf("drift = %+v", m.Drift)
	}
}

func TestGapsAndIrregularTimes(t *testing.T) {
	for _, kept := range []float64{0.9, 0.3} {
		rng := rand.New(rand.NewPCG(1, 1))
		thin := func(data *ingest.Dataset) *motion.Motion {
			return measure(rebuilt(data, func() bool { return rng.Float64() < kept }, func(time float64, _ []float64) float64 { return time }))
		}
		data, truth := record("persistent", nil)
		holds(t, "D", thin(data).D, truth.D, 0.3*truth.D)
		data, truth = record("levy", nil)
		holds(t, "α", thin(data).Tail.Alpha, truth.Alpha, 0.4)
	}
}

// Tracks of the fast movers end first, as if they left the view. The slow ones that remain
// spread less, which would level a pooled MSD off.
func TestSlowSurvivorsMakeNoPlateau(t *testing.T) {
	data, _ := record("levy+paced", nil)
	var tracks []ingest.Track
	for _, track := range data.Tracks {
		var path float64
		for i := range 20 {
			path += track.Distance(i, i+1)
		}
		tracks = append(tracks, track.Parts(min(1000, int(6e4/(path*path))))[0])
	}
	if m := measure(Must(ingest.NewDataset(tracks, data.Units))); m.D != nil || m.Levy == motion.LevyRejected {
		t.Errorf("D = %v: %s", m.D, m.Reason)
	}
}

func TestRealTracks(t *testing.T) {
	for _, c := range []struct {
		files string
		kind  motion.Kind
		// d is the published value, or that of Stokes and Einstein.
		d, within float64
	}{
		{"bead-wall/*", motion.Diffusive, 0.0731, 0.07}, {"beads-water/*", motion.Diffusive, 0.415, 0.1},
		{"larvae/*", motion.Diffusive, 0, 0}, {"termites-dish/*", motion.Confined, 0, 0},
	} {
		m := measure(Must(ingest.Read(t.Context(), RealData(t, c.files), ingest.Options{})))
		if m.Kind != c.kind || (m.Drift != nil) != (c.files == "beads-water/*") {
			t.Errorf("%s: drift %v; %s", c.files, m.Drift, m.Reason)
		} else if c.d > 0 {
			Near(t, c.files, m.D.Value, c.d, c.within*c.d)
		}
	}
}
