package viewer

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
)

// inPieces returns one mover that is seen for three frames in every thousand, and is far off after each gap.
func inPieces(pieces int) *ingest.Dataset {
	t := ingest.Track{ID: "0", Pos: make([][]float64, 1)}
	for i := range 3 * pieces {
		time := float64(i/3*1000 + i%3)
		t.T = append(t.T, time)
		t.Pos[0] = append(t.Pos[0], time)
	}
	return must(ingest.NewDataset([]ingest.Track{t}, ingest.Units{}))
}

func TestLargeDataAreThinnedToFit(t *testing.T) {
	const limit = 10_000_000
	for name, c := range map[string]struct {
		data *ingest.Dataset
		says string
	}{
		"all that fits":    {crowd(mostTracks, mostPoints/mostTracks, 3, func(i int) string { return fmt.Sprintf("%025d", i) }), ""},
		"long tracks":      {crowd(500, 10_000, 3, strconv.Itoa), "about 1 point in 24"},
		"a million tracks": {crowd(1_000_000, 5, 3, strconv.Itoa), "of the 1,000,000 tracks"},
		"long ids":         {crowd(3_000, 5, 2, func(i int) string { return strings.Repeat("<", 400) + strconv.Itoa(i) }), "of the 3,000 tracks"},
		"many pieces":      {inPieces(120_000), "1 in 3 of the pieces"},
	} {
		r := bare(c.data)
		individuals := c.data.Individuals()
		named := individuals[len(individuals)-1]
		r.Motion.Outliers = &motion.Outliers{Tracks: []string{named.ID}}
		page := pageOf(r)
		t.Logf("%s: %d bytes", name, len(page))
		if len(page) > limit {
			t.Errorf("%s: the page has %d bytes", name, len(page))
		}
		chosen := choose(r, Mentions(r))
		if said := strings.Join(notes(r, chosen), " "); !strings.Contains(said, c.says) || (said == "") != (c.says == "") {
			t.Errorf("%s: the page says %q, want %q", name, said, c.says)
		}
		points := newColumns(chosen, c.data.Dim)
		if kept := len(points.marks); kept > mostPoints+mostNamedPoints {
			t.Errorf("%s: %d points were kept", name, kept)
		}
		last := points.rows[len(points.rows)-1]
		if chosen.movers[len(chosen.movers)-1].ID != named.ID || last.Points <= mostNamedPoints && last.KeptPoints != last.Points {
			t.Errorf("%s: the named track is missing or thinned: %+v", name, last)
		}
	}
}

func TestThinningKeepsEndsCornersAndSpeed(t *testing.T) {
	// The mover goes 6 along x and 6 along y, at a speed of 1.
	piece := ingest.Track{Pos: make([][]float64, 2)}
	for i := range 13 {
		piece.T = append(piece.T, float64(i))
		piece.Pos[0] = append(piece.Pos[0], float64(min(i, 6)))
		piece.Pos[1] = append(piece.Pos[1], float64(max(0, i-6)))
	}
	marked := make([]marks, len(piece.T))
	for _, want := range [][]step{
		{{0, 0, begins}, {4, 1, 0}, {8, 1, 0}, {11, 1, 0}, {12, 1, 0}},
		{{0, 0, begins}, {4, 1, 0}, {6, 1, turns}, {11, 1, 0}, {12, 1, 0}},
	} {
		var got []step
		thin(piece, marked, 4, func(s step) { got = append(got, s) })
		if !slices.Equal(got, want) {
			t.Errorf("the steps are %v, want %v", got, want)
		}
		marked[6] = turns
	}
}

func TestOnlyAnalysedTracksAreMentioned(t *testing.T) {
	r := bare(crowd(3, 5, 2, strconv.Itoa))
	r.Data.Spikes = ingest.Spikes{Suspected: 1, FirstTrack: "filtered out"}
	r.Data.Jumps = ingest.Jumps{Suspected: 1, WorstTrack: "2", WorstTime: 1.7e9}
	if m := Mentions(r); len(m) != 1 || m[0].Code != "jumps" || m[0].Link() != "tracks.html#track=2&time=1.7e%2B09" {
		t.Errorf("the mentions are %v", m)
	}
}

func TestPageIsRepeatableAndKeepsText(t *testing.T) {
	r := withRuns(bare(crowd(5, 200, 2, func(i int) string { return markup + strconv.Itoa(i) })))
	page := pageOf(r)
	if !bytes.Equal(page, pageOf(r)) || !Mark.Match(page) {
		t.Error("the page differs from one call to the next, or lacks its mark")
	}
	if bytes.Count(page, []byte("</script")) != 3 || bytes.Contains(page, []byte("<img")) || bytes.Contains(page, []byte("<!--")) {
		t.Error("the page holds an id as markup")
	}
}

func TestSubtractionIsAdmitted(t *testing.T) {
	r := bare(crowd(3, 5, 2, strconv.Itoa))
	r.ShakeSubtracted = true
	if !bytes.Contains(pageOf(r), []byte("not where they were recorded")) {
		t.Error("the page does not say that the tracks were moved")
	}
}

// inDishes returns movers that are turned back by the wall of two dishes of radius 10, about x = 0 and x = 100.
func inDishes(dim int) *analysis.Result {
	const movers, frames, radius = 24, 1500, 10
	rng := rand.New(rand.NewPCG(3, 4))
	var tracks []ingest.Track
	for k := range movers {
		t := ingest.Track{Pos: make([][]float64, dim)}
		var at [3]float64
		for frame := range frames {
			next := at
			for axis := range dim {
				next[axis] += 0.7 * rng.NormFloat64()
			}
			if math.Hypot(next[0], next[1]) < radius && math.Abs(next[2]) < radius/2 {
				at = next
			}
			t.T = append(t.T, float64(frame))
			for axis := range dim {
				t.Pos[axis] = append(t.Pos[axis], at[axis])
			}
			t.Pos[0][frame] += float64(k % 2 * 100)
		}
		tracks = append(tracks, t)
	}
	r := bare(must(ingest.NewDataset(tracks, ingest.Units{Length: "mm", Time: "s"})))
	r.Motion = must(motion.Measure(context.Background(), r.Recorded, motion.Options{}))
	return r
}

func TestEveryDishHasItsOutline(t *testing.T) {
	for dim, want := range map[int]int{1: 2, 2: 16, 3: 18} {
		outlines := inDishes(dim).Motion.Outlines()
		if len(outlines) != 2 {
			t.Fatalf("%dD: there are %d outlines, want 2", dim, len(outlines))
		}
		for dish, o := range outlines {
			if len(o.Sides) != want {
				t.Errorf("%dD: there are %d sides, want %d", dim, len(o.Sides), want)
			}
			for _, s := range sidesOf([]motion.Outline{o}, [3]float64{float64(100 * dish)}) {
				for _, c := range s.Corners {
					// The corners of 16 sides are 2% outside their circle.
					if math.Abs(math.Hypot(float64(c[0]), float64(c[1]))-10) > 0.3 || dim == 3 && math.Abs(math.Abs(float64(c[2]))-5) > 0.1 {
						t.Errorf("%dD: a corner of dish %d is at %v", dim, dish, c)
					}
				}
			}
			if slices.ContainsFunc(o.Sides, func(s motion.Side) bool { return s.By != motion.ByWalls }) {
				t.Errorf("%dD: a side of dish %d is no wall", dim, dish)
			}
		}
	}
}

func BenchmarkPage(b *testing.B) {
	for name, size := range map[string][2]int{"400,000 points": {400, 1_000}, "5 million points": {500, 10_000}, "a million tracks": {1_000_000, 5}} {
		b.Run(name, func(b *testing.B) {
			r := withRuns(bare(crowd(size[0], size[1], 3, strconv.Itoa)))
			r.Motion.Outliers = &motion.Outliers{Tracks: []string{"7"}}
			for b.Loop() {
				b.ReportMetric(float64(len(pageOf(r)))/1e6, "MB")
			}
		})
	}
}
