package ingest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestGaps(t *testing.T) {
	text := "id,frame,x\n"
	for _, frame := range []int{0, 1, 2, 3, 8, 9, 15, 30, 31, 32} {
		text += fmt.Sprintf("a,%d,%d\n", frame, frame)
	}
	d := readText(t, Options{}, text)
	s := d.Summary
	equal(t, "ids", ids(d), []string{"a#1", "a#3"})
	equal(t, "times", d.Tracks[0].T, []float64{0, 1, 2, 3, 8, 9})
	equal(t, "counts", []int{s.Tracks, s.Points, s.GapsKept, s.Splits, s.LonePoints, s.PointsAnalysed}, []int{1, 10, 1, 2, 1, 9})
	equal(t, "mean step", s.MeanStep, 32.0/9)
	equal(t, "splits at max_gap 1", readText(t, Options{MaxGap: 1}, text).Summary.Splits, 3)
	equal(t, "splits at max_gap 15", readText(t, Options{MaxGap: 15}, text).Summary.Splits, 0)
}

func sampled(t *testing.T, timeOf func(i int, previous float64) float64) *Dataset {
	t.Helper()
	times := make([]float64, 2000)
	for i := 1; i < len(times); i++ {
		times[i] = timeOf(i, times[i-1])
	}
	d, err := NewDataset([]Track{{T: times, Pos: [][]float64{times}}}, Units{})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestSampling(t *testing.T) {
	rounded := sampled(t, func(i int, _ float64) float64 { return math.Round(float64(i)/30*100) / 100 })
	if math.Abs(rounded.FrameInterval-1.0/30) > 0.01/1999 {
		t.Errorf("interval of rounded times = %v, want 1/30", rounded.FrameInterval)
	}
	wantWarnings(t, rounded)

	bursts := sampled(t, func(i int, _ float64) float64 { return float64(i%10 + i/10*100) })
	equal(t, "pieces of 200 bursts", len(bursts.Tracks), 200)

	rng := rand.New(rand.NewPCG(3, 4))
	for name, step := range map[string]func() float64{
		"random times":  rng.ExpFloat64,
		"movement only": func() float64 { return math.Floor(math.Pow(1-rng.Float64(), -0.8)) },
	} {
		d := sampled(t, func(_ int, previous float64) float64 { return previous + step() })
		if d.Summary.Splits > 20 {
			t.Errorf("%s: %d splits in 2000 points", name, d.Summary.Splits)
		}
		wantWarnings(t, d, "irregular_sampling")
	}
}

func TestMixedFrameIntervals(t *testing.T) {
	fast, slow := "t,x\n", "t,x\n"
	for i := range 20 {
		fast += fmt.Sprintf("%d,%d\n", i, i)
		slow += fmt.Sprintf("%d,%d\n", 10*i, i)
	}
	d := mustRead(t, Options{}, writeFile(t, "fast.csv", fast), writeFile(t, "slow.csv", slow))
	equal(t, "splits", d.Summary.Splits, 0)
	wantWarnings(t, d, "mixed_frame_intervals")
}

func TestNewDataset(t *testing.T) {
	d, err := NewDataset(plainTracks, Units{})
	if err != nil {
		t.Fatal(err)
	}
	want := readText(t, Options{}, plain).Summary
	want.Files = []FileSummary{}
	equal(t, "summary", d.Summary, want)

	for message, bad := range map[string]Track{
		"two tracks":        plainTracks[0],
		"is 1D":             {T: []float64{0, 1}, Pos: [][]float64{{0, 1}}},
		"different numbers": {T: []float64{0, 1}, Pos: [][]float64{{0, 1}, {0}}},
		"does not increase": {T: []float64{1, 1}, Pos: [][]float64{{0, 1}, {0, 1}}},
		"NaN":               {T: []float64{0, 1}, Pos: [][]float64{{0, 1}, {0, math.NaN()}}},
	} {
		_, err := NewDataset(append(slices.Clone(plainTracks), bad), Units{})
		wantError(t, err, message)
	}
}

func TestASampleComesFromAllOverTheData(t *testing.T) {
	times := make([]float64, 100)
	for i := range times {
		times[i] = float64(i)
	}
	var d Dataset
	for i := range 10 {
		d.Tracks = append(d.Tracks, Track{ID: fmt.Sprint(i), T: times, Pos: [][]float64{times}})
	}
	for want, sample := range map[string]*Dataset{"0 4 8: 300": d.Sample(300, 100), "0 2 4 6 8: 250": d.Sample(300, 50), "0 1 2 3 4 5 6 7 8 9: 1000": d.Sample(2000, 100)} {
		var ids []string
		for _, track := range sample.Tracks {
			ids = append(ids, track.ID)
		}
		if got := fmt.Sprint(strings.Join(ids, " "), ": ", sample.Points()); got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
}
