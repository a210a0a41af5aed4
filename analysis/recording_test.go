package analysis_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/movers"
	"github.com/levyfit/levyfit/internal/numeric"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// readFilm passes tracks through a file, so that the settings of reading apply.
func readFilm(tracks []ingest.Track, o ingest.Options) *ingest.Dataset {
	var b strings.Builder
	b.WriteString("track_id,t," + "x,y,z"[:2*len(tracks[0].Pos)-1] + "\n")
	for k, t := range tracks {
		for i, time := range t.T {
			fmt.Fprint(&b, k, ",", time)
			for _, x := range t.Pos {
				fmt.Fprint(&b, ",", x[i])
			}
			b.WriteByte('\n')
		}
	}
	o.Stdin = strings.NewReader(b.String())
	return Must(ingest.Read(context.Background(), []string{"-"}, o))
}

func measured(data *ingest.Dataset) *analysis.Result {
	return Must(analysis.Measure(context.Background(), data, analysis.Defaults()))
}

func measuredFilm(tracks []ingest.Track) *analysis.Result {
	return measured(Must(ingest.NewDataset(tracks, ingest.Units{})))
}

// covers requires the truth within 3.5 standard errors, taken from the interval's end on its side.
func covers(t *testing.T, name string, q *estimate.Quantity, truth float64) {
	t.Helper()
	if q == nil || q.Open {
		t.Fatalf("%s is missing or open: %v", name, q)
	}
	low, high := q.Interval()
	arm := high - q.Value
	if truth < q.Value {
		arm = q.Value - low
	}
	Near(t, name, q.Value, truth, 3.5/numeric.Z95*arm)
}

func warnsOf(t *testing.T, r *analysis.Result, want ...string) {
	t.Helper()
	var codes []string
	for _, w := range r.Warnings {
		codes = append(codes, w.Code)
	}
	if !slices.Equal(codes, want) {
		t.Errorf("warnings are %v, want %v", r.Warnings, want)
	}
}

// meanStep returns that of Fürth's walk in the plane: its moves are normal, with the variance of Fürth's formula.
func meanStep(d, persistence, lag float64) float64 {
	variance := 2 * d * (lag - persistence*(1-math.Exp(-lag/persistence)))
	return math.Sqrt(math.Pi / 2 * variance)
}

func TestAFailingCollarIsOneAnimal(t *testing.T) {
	tracks := filmOf(1, 6, func(rng *rand.Rand, i int) ingest.Track {
		return seenIn(furth(rng, 2, 3000, 1, 2, 5000), func(frame int) bool { return i > 0 || frame >= 900 || frame%15 < 3 })
	})
	r := measuredFilm(tracks)
	if r.Data.TracksAnalysed != 6 || r.Data.PiecesAnalysed != 66 {
		t.Errorf("%d individuals in %d pieces, want 6 in 66", r.Data.TracksAnalysed, r.Data.PiecesAnalysed)
	}
	covers(t, "D", r.Motion.D, 1)
	covers(t, "straightness", r.Motion.Straightness, meanStep(1, 2, 3000)/(3000*meanStep(1, 2, 1)))
	warnsOf(t, r, "few_tracks")
}

// A program may sort or shuffle the tracks that it has read.
func TestPiecesOutOfOrderAreStillMeasured(t *testing.T) {
	data := readFilm(filmOf(1, 6, func(rng *rand.Rand, _ int) ingest.Track {
		return seenIn(furth(rng, 2, 3000, 1, 2, 5000), func(frame int) bool { return frame%1000 < 900 })
	}), ingest.Options{})
	slices.Reverse(data.Tracks)
	covers(t, "D", measured(data).Motion.D, 1)
}

func TestIntervalsAreThoseOfIndividuals(t *testing.T) {
	const films, spread = 60, 0.6
	// Speed goes as the root of D, whose logarithm is normal about 0.
	truth := meanStep(1, 3, 1) * math.Exp(spread*spread/8)
	missed := 0
	for seed := range uint64(films) {
		tracks := filmOf(seed, 6, func(rng *rand.Rand, _ int) ingest.Track {
			return seenIn(furth(rng, 2, 960, math.Exp(spread*rng.NormFloat64()), 3, 5000), func(frame int) bool { return frame%24 <= 12 })
		})
		if low, high := measuredFilm(tracks).Motion.Speed.Interval(); truth < low || truth > high {
			missed++
		}
	}
	if chance := numeric.BinomialTail(missed, films, 0.05); chance < 0.001 {
		t.Errorf("the speed's interval missed in %d of %d films", missed, films)
	}
}

func TestPatternsOfSampling(t *testing.T) {
	for name, c := range map[string]struct {
		persistence float64
		seen        func(int) bool
	}{
		"every fourth frame missing":      {0, func(frame int) bool { return frame%4 != 1 }},
		"every third frame missing":       {3, func(frame int) bool { return frame%3 != 1 }},
		"nights before direction is lost": {15, func(frame int) bool { return frame%24 <= 12 }},
	} {
		r := measuredFilm(filmOf(2, 60, func(rng *rand.Rand, _ int) ingest.Track {
			return seenIn(furth(rng, 2, 800, 1, c.persistence, 5000), c.seen)
		}))
		covers(t, name+": D", r.Motion.D, 1)
	}
}

func TestBursts(t *testing.T) {
	const period = 100
	film := func(noise float64) []ingest.Track {
		return filmOf(3, 10, func(rng *rand.Rand, _ int) ingest.Track {
			track := seenIn(furth(rng, 2, 300*period, 5, 60, 1e5), func(frame int) bool { return frame%period < 10 })
			for _, x := range track.Pos {
				for i := range x {
					x[i] += noise * rng.NormFloat64()
				}
			}
			return track
		})
	}
	noisy := measuredFilm(film(1))
	warnsOf(t, noisy, "bursts")
	covers(t, "D from burst to burst", noisy.Motion.D, 5)

	sharp := measuredFilm(film(0))
	warnsOf(t, sharp, "bursts")
	covers(t, "speed within bursts", sharp.Motion.Speed, meanStep(5, 60, 1))
	thinned := measured(readFilm(film(0), ingest.Options{Resample: period}))
	warnsOf(t, thinned)
	covers(t, "D after resampling", thinned.Motion.D, 5)
}

func TestSpikes(t *testing.T) {
	wrong := 0
	tracks := filmOf(4, 12, func(rng *rand.Rand, _ int) ingest.Track {
		p := furth(rng, 2, 1000, 1, 3, 5000)
		for i := range p[0] {
			if rng.Float64() < 0.08 {
				sin, cos := math.Sincos(2 * math.Pi * rng.Float64())
				size := 20 + 100*rng.ExpFloat64()
				p[0][i] += size * cos
				p[1][i] += size * sin
				wrong++
			}
		}
		return seenIn(p, always)
	})
	kept := measuredFilm(tracks)
	warnsOf(t, kept, "spikes")
	if !kept.Motion.Speed.Open {
		t.Errorf("the speed of %v is not open", kept.Motion.Speed)
	}
	dropped := measured(readFilm(tracks, ingest.Options{Spikes: "drop", MaxGap: 1}))
	warnsOf(t, dropped)
	if s := dropped.Data; s.Spikes.Dropped != wrong || s.PiecesAnalysed != 12 {
		t.Errorf("dropped %d points and left %d pieces, want %d and 12", s.Spikes.Dropped, s.PiecesAnalysed, wrong)
	}
	covers(t, "D", dropped.Motion.D, 1)
	covers(t, "speed", dropped.Motion.Speed, meanStep(1, 3, 1))
}

func TestARunawayIsNamed(t *testing.T) {
	tracks := filmOf(5, 100, func(rng *rand.Rand, i int) ingest.Track {
		d := 1.0
		if i == 37 {
			d = 1600
		}
		return seenIn(furth(rng, 2, 200, d, 3, 5000), always)
	})
	r := measured(readFilm(tracks, ingest.Options{}))
	warnsOf(t, r, "outlier_track")
	o := r.Motion.Outliers
	if !slices.Equal(o.Tracks, []string{"37"}) {
		t.Fatalf("the outliers are %v", o.Tracks)
	}
	covers(t, "the others' D", o.OthersD, 1)
	advised := measured(readFilm(tracks, ingest.Options{Filter: ingest.Filter{MaxSpeed: o.SpeedLimit}}))
	warnsOf(t, advised)
	Near(t, "D after the advice", advised.Motion.D.Value, o.OthersD.Value, 1e-9)
}

func TestTheThirdAxis(t *testing.T) {
	glass := filmOf(6, 60, func(rng *rand.Rand, _ int) ingest.Track {
		p := furth(rng, 3, 300, 1, 3, 5000)
		for i := range p[2] {
			p[2][i] = 10 + 0.3*rng.NormFloat64()
		}
		return seenIn(p, always)
	})
	flat := measuredFilm(glass)
	warnsOf(t, flat, "flat_axis")
	covers(t, "D in the plane", flat.Motion.D, 1)
	kept := measured(readFilm(glass, ingest.Options{FlatZ: "keep"}))
	for axis, truth := range []float64{1, 1, 0} {
		covers(t, fmt.Sprint("D along axis ", axis), kept.Motion.DByAxis[axis], truth)
	}

	stack := filmOf(7, 80, func(rng *rand.Rand, _ int) ingest.Track {
		p := furth(rng, 3, 300, 1, 3, 5000)
		for axis, size := range []float64{0.5, 0.5, 3} {
			for i := range p[axis] {
				p[axis][i] /= size
			}
		}
		return seenIn(p, always)
	})
	warnsOf(t, measuredFilm(stack), "z_in_slices")
	scaled := measured(readFilm(stack, ingest.Options{PixelSize: 0.5, ZSize: 3}))
	warnsOf(t, scaled)
	covers(t, "D", scaled.Motion.D, 1)
	covers(t, "D along z", scaled.Motion.DByAxis[2], 1)
}

func TestPeriodicBoxes(t *testing.T) {
	for _, side := range []float64{10, 150} {
		tracks := filmOf(8, 60, func(rng *rand.Rand, _ int) ingest.Track {
			p := furth(rng, 2, 500, 1, 0, side)
			for i, x := range p[0] {
				p[0][i] = math.Remainder(x, side)
			}
			return seenIn(p, always)
		})
		first := slices.Clone(tracks[0].Pos[0])
		found := measuredFilm(tracks)
		warnsOf(t, found, "periodic")
		if !slices.Equal(found.Data.Box, []float64{side, 0}) || !slices.Equal(tracks[0].Pos[0], first) {
			t.Errorf("the box is %v, want a side of %g along x alone, and the caller's tracks as they were", found.Data.Box, side)
		}
		given := measured(readFilm(tracks, ingest.Options{Box: []float64{side, 0}}))
		warnsOf(t, given)
		covers(t, "D", given.Motion.D, 1)
		covers(t, "speed", given.Motion.Speed, math.Sqrt(math.Pi))
	}
}

func TestViewsAtAnyAngle(t *testing.T) {
	Long(t)
	for name, c := range map[string]struct {
		views  int
		inside func(x, y float64) bool
	}{
		"a strip":    {1, func(x, y float64) bool { return math.Abs(x) < 200 && math.Abs(y) < 20 }},
		"four views": {4, func(x, y float64) bool { return math.Abs(math.Abs(x)-100) < 25 && math.Abs(math.Abs(y)-100) < 25 }},
	} {
		upright := measuredFilm(throughViews(0, c.inside)).Motion
		turned := measuredFilm(throughViews(25, c.inside)).Motion
		covers(t, name+": D", turned.D, 2.5)
		// The two differ only by the tightest box being found to within a degree.
		Near(t, name+": D when turned", turned.D.Value/upright.D.Value, 1, 0.01)
		if turned.Edge != motion.ByView || turned.Views != c.views {
			t.Errorf("%s: the edge is %q with %d views", name, turned.Edge, turned.Views)
		}
	}
}

func TestAShakingStage(t *testing.T) {
	for _, count := range []int{4, 60} {
		rng := rand.New(rand.NewPCG(9, 9))
		shake := make([][2]float64, 3000)
		for i := range shake {
			shake[i] = [2]float64{rng.NormFloat64(), rng.NormFloat64()}
		}
		data := Must(ingest.NewDataset(filmOf(9, count, func(rng *rand.Rand, _ int) ingest.Track {
			p := furth(rng, 2, len(shake), 1, 10, 5000)
			for i, off := range shake {
				p[0][i] += off[0]
				p[1][i] += off[1]
			}
			return seenIn(p, always)
		}), ingest.Units{}))
		r := measured(data)
		if r.Motion.Shake == nil || !r.Motion.Speed.Open || r.Motion.Drift != nil {
			t.Fatalf("%d tracks: the shake is %v, the speed %v and the drift %v", count, r.Motion.Shake, r.Motion.Speed, r.Motion.Drift)
		}
		covers(t, "persistence time", r.Motion.PersistenceTime, 10)
		o := analysis.Defaults()
		o.Drift.Subtract = true
		steady := Must(analysis.Measure(context.Background(), data, o))
		covers(t, "speed", steady.Motion.Speed, meanStep(1, 10, 1))
	}
}

func TestUnevenFlows(t *testing.T) {
	for pattern, flow := range map[string]func(x, y float64) (float64, float64){
		"towards_line": func(x, y float64) (float64, float64) {
			return 0.6 * math.Tanh((1000-x-y)/400), 0.6 * math.Tanh((1000-x-y)/400)
		},
		"towards_point": func(x, y float64) (float64, float64) { return (500 - x) / 500, (500 - y) / 500 },
		"varying":       func(_, y float64) (float64, float64) { return 1.5 * y / 500 * (2 - y/500), 0 },
	} {
		r := measuredFilm(filmOf(10, 100, func(rng *rand.Rand, _ int) ingest.Track {
			return seenIn(carriedBy(furth(rng, 2, 200, 1, 2, 1000), flow), always)
		}))
		warnsOf(t, r, "uneven_flow")
		if r.Motion.Flow == nil || r.Motion.Flow.Pattern != pattern || r.Motion.Edge != "" {
			t.Errorf("%s: the flow is %v and the edge %q", pattern, r.Motion.Flow, r.Motion.Edge)
		}
		covers(t, pattern+": D", r.Motion.D, 1)
	}
}

func TestMoversThatSpreadFromAPatchAreNoFlow(t *testing.T) {
	for _, side := range []float64{0, 200} {
		warnsOf(t, measuredFilm(filmOf(11, 150, func(rng *rand.Rand, _ int) ingest.Track {
			return seenIn(furth(rng, 2, 200, 50, 100, side), always)
		})))
	}
}

func TestSoundRecordingsAreNotDoubted(t *testing.T) {
	doubts := []string{"spikes", "outlier_track", "periodic", "stage_shake", "uneven_flow", "bursts"}
	for _, name := range []string{"levy+sway+jitter", "rare", "flicking", "varied", "tethered", "tumbling+paced"} {
		film := movers.New(name, 1)
		film.Tracks = 40
		data, _, err := film.Record()
		for _, w := range measured(Must(data, err)).Warnings {
			if slices.Contains(doubts, w.Code) {
				t.Errorf("%s: %s", name, w.Message)
			}
		}
	}
}

func TestGapsThatAreRests(t *testing.T) {
	var speeds []float64
	r := measuredFilm(filmOf(12, 10, func(rng *rand.Rand, _ int) ingest.Track {
		track := seenIn(furth(rng, 2, 1000, 1, 3, 5000), always)
		var rested float64
		for i := range track.T {
			if i%50 == 49 { // the tracker writes the same place again when the rest ends
				rested += 100 * rng.ExpFloat64()
				track.Pos[0][i], track.Pos[1][i] = track.Pos[0][i-1], track.Pos[1][i-1]
			}
			track.T[i] += math.Round(rested)
		}
		speeds = append(speeds, motion.PathOf(track).Speed)
		return track
	}))
	if r.Data.Splits != 0 {
		t.Errorf("%d rests were cut", r.Data.Splits)
	}
	covers(t, "path over time", r.Motion.Speed, stat.HarmonicMean(speeds, nil))
}

func TestABumpOfTheStageIsSubtracted(t *testing.T) {
	tracks := filmOf(14, 60, func(rng *rand.Rand, _ int) ingest.Track {
		p := furth(rng, 2, 200, 1, 3, 5000)
		for i := 77; i < len(p[0]); i++ {
			p[0][i] += 40
		}
		return seenIn(p, always)
	})
	o := analysis.Defaults()
	o.Drift.Subtract = true
	r := Must(analysis.Measure(t.Context(), readFilm(tracks, ingest.Options{}), o))
	covers(t, "speed", r.Motion.Speed, meanStep(1, 3, 1))
	covers(t, "D", r.Motion.D, 1)
}

func TestARunawayIsNoDrift(t *testing.T) {
	Long(t)
	const films = 60
	drifting := 0
	for seed := range uint64(films) {
		r := measuredFilm(filmOf(seed, 100, func(rng *rand.Rand, i int) ingest.Track {
			d := 1.0
			if i == 0 {
				d = 10_000
			}
			return seenIn(furth(rng, 2, 100, d, 3, 5000), always)
		}))
		if r.Motion.Drift != nil {
			drifting++
		}
	}
	// Each of the two tests for a drift has a level of 0.001.
	if numeric.BinomialTail(drifting, films, 0.002) < 0.001 {
		t.Errorf("%d of %d films drift", drifting, films)
	}
}
