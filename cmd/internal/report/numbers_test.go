package report

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// The 6-MP arm of Freireich et al. 1963, whose Kaplan–Meier curve is in every textbook.
func TestSurvivalRespectsCensoring(t *testing.T) {
	var runs []segment.Run
	for _, weeks := range []float64{6, 6, 6, -6, 7, -9, 10, -10, -11, 13, 16, -17, -19, -20, 22, 23, -25, -32, -32, -34, -35} {
		runs = append(runs, segment.Run{Duration: math.Abs(weeks), CutEnd: weeks < 0})
	}
	curve, censored := survival(runs, 1, 1)
	for weeks, want := range map[float64]float64{6: 0.857, 7: 0.807, 10: 0.753, 13: 0.690, 16: 0.627, 22: 0.538, 23: 0.448, 35: 0.448} {
		if got := curve.Y[slices.Index(curve.X, weeks)]; math.Abs(got-want) > 0.0005 {
			t.Errorf("survival at %g is %.4f, want %g", weeks, got, want)
		}
	}
	if !slices.Contains(censored.X, 9) || slices.Contains(censored.X, 7) {
		t.Errorf("the censored runs are marked at %v", censored.X)
	}
}

func TestMomentsPassOverGaps(t *testing.T) {
	times := []float64{0, 1, 2, 5, 6, 7}
	track := ingest.Track{T: times, Pos: [][]float64{nil, nil}}
	for _, time := range times {
		track.Pos[0], track.Pos[1] = append(track.Pos[0], 3*time), append(track.Pos[1], 4*time)
	}
	squares, products := (&film{tracks: []ingest.Track{track}}).moments(2, 1)
	if got := squares.total(); got != (tally{200, 2}) || products.mean() != 25 {
		t.Errorf("at a speed of 5, two frames give squares %v and products %v", got, products)
	}
}

// The band must hold about 95% of recordings that do come from the walk.
func TestBandCoverage(t *testing.T) {
	const recordings, tracks = 400, 30
	sim := must(walk.New(walk.Model{Dim: 2, RunTime: law.Exponential{Scale: 1}, Speed: walk.Speed{Mean: 1}}, walk.Camera{}))
	squares := func(seed uint64, n int) moment {
		f := film{tracks: must(sim.Tracks(t.Context(), walk.Sample{Walkers: n, Seed: seed}, walk.Frames(60, 0.5)))}
		m, _ := f.moments(8, 0.5)
		return m
	}
	p, fitted, inside := lagPlot{positive: true}, squares(0, 6000), 0.0
	for i := range recordings {
		p.add(4, squares(uint64(i+1), tracks), fitted)
		if v := p.observed.Y[i]; v > p.band.Low[i] && v < p.band.High[i] {
			inside++
		}
	}
	if share := inside / recordings; math.Abs(share-0.95) > 3*math.Sqrt(0.95*0.05/recordings) {
		t.Errorf("the band holds %.3f of the recordings", share)
	}
}

func TestExcerptIsBounded(t *testing.T) {
	for _, shape := range [][2]int{{1, 5_000_000}, {50, 100_000}, {5000, 1000}, {500_000, 10}} {
		times := walk.Frames(shape[1], 1)
		tracks := slices.Repeat([]ingest.Track{{T: times, Pos: [][]float64{times}}}, shape[0])
		runs := slices.Repeat([][]segment.Run{{{Last: int32(shape[1] - 1), Duration: times[shape[1]-1]}}}, shape[0])
		f := excerpt(tracks, runs)
		last := f.tracks[0].T[len(f.tracks[0].T)-1]
		if n := f.points(); n > observedPoints || n < longestTrack || f.runs[0][0].Duration != last {
			t.Errorf("%v gave %d points, and a run of %g in a track of %g", shape, n, f.runs[0][0].Duration, last)
		}
	}
}

func BenchmarkFiles(b *testing.B) {
	for _, tracks := range []int{400, 5000} {
		b.Run(fmt.Sprint(tracks*1000, "_points"), func(b *testing.B) {
			a := must(analyse(plainWalk(2), tracks, 1000, true))
			a.Provenance.Config.Workers = 1
			var page bytes.Buffer
			for b.Loop() {
				files := must(Files(b.Context(), a, nil))
				if page.Reset(); files[len(files)-1].Write(&page) != nil {
					b.Fatal("the page was not written")
				}
			}
			b.ReportMetric(float64(page.Len())/1e6, "MB/page")
		})
	}
}
