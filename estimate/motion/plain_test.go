package motion_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
	. "github.com/levyfit/levyfit/internal/testutil"
)

func TestPlainMeasuresOfAStaircase(t *testing.T) {
	stairs := ingest.Track{T: []float64{0, 2, 4, 6, 8}, Pos: [][]float64{{0, 3, 3, 6, 6}, {0, 0, 4, 4, 8}}}
	m := measure(Must(ingest.NewDataset([]ingest.Track{stairs}, ingest.Units{Length: "mm", Time: "s"})))
	wantKind(t, m, motion.Unclear, motion.LevyOpen)
	got := []float64{m.Speed.Value, m.PathLength.Value, m.NetDisplacement.Value, m.Straightness.Value, m.TurningAngle.Value, m.ForwardX.Value, m.ForwardY.Value}
	for i, want := range []float64{14.0 / 8, 14, 10, 10.0 / 14, 90, 6.0 / 14, 8.0 / 14} {
		Near(t, "measure", got[i], want, 1e-12)
	}
}

// The rounded steps of a straight track can sum to less than the distance between its ends.
func TestStraightTracksStayWithinTheRanges(t *testing.T) {
	for slope := range 50 {
		track := ingest.Track{Pos: make([][]float64, 2)}
		for i := range 30 {
			track.T = append(track.T, float64(i))
			track.Pos[0] = append(track.Pos[0], 0.1*float64(i))
			track.Pos[1] = append(track.Pos[1], 0.1*float64(slope*i))
		}
		m := measure(Must(ingest.NewDataset([]ingest.Track{track}, ingest.Units{})))
		if m.Straightness.Value > 1 || m.ForwardX.Value > 1 || motion.PathOf(track).Straightness > 1 {
			t.Errorf("slope %d: straightness %v, forward index %v", slope, m.Straightness.Value, m.ForwardX.Value)
		}
	}
}

// The values are those that TrackMate stored in its own sample, for the track PB1.
func TestPlainMeasuresAreTrackMates(t *testing.T) {
	data := Must(ingest.Read(t.Context(), RealData(t, "trackmate-xml/*"), ingest.Options{}))
	p := motion.PathOf(data.Tracks[slices.IndexFunc(data.Tracks, func(t ingest.Track) bool { return t.ID == "2" })])
	Near(t, "TOTAL_DISTANCE_TRAVELED", p.Length, 2.0907524, 1e-7)
	Near(t, "TRACK_DISPLACEMENT", p.NetDisplacement, 0.9327068, 1e-7)
	Near(t, "TRACK_MEAN_SPEED", p.Speed, 0.0653360, 1e-7)
	Near(t, "CONFINEMENT_RATIO", p.Straightness, 0.4461106, 1e-7)
	Near(t, "MEAN_DIRECTIONAL_CHANGE_RATE", p.TurningAngle*math.Pi/180/data.FrameInterval, 0.5904689, 1e-7)
}

// The file's own Velocity column averages 0.5042 µm/min. Its Distance column has 0.666 µm a pixel.
func TestOverallSpeedIsFijis(t *testing.T) {
	m := measure(Must(ingest.Read(t.Context(), RealData(t, "fiji-manual/*"), ingest.Options{FrameInterval: 900, PixelSize: 0.666})))
	Near(t, "speed in µm/min", 60*m.Speed.Value, 0.5042, 0.0002)
}

// Fürth's walk has a velocity autocorrelation of exp(−t/τ), and a long track shows that by itself.
func TestSingleTracksScatterAboutTheirTruth(t *testing.T) {
	const tracks, frames, tau = 40, 4000, 8.0
	rng, keep := rand.New(rand.NewPCG(1, 0)), math.Exp(-1/tau)
	all := make([]ingest.Track, tracks)
	for k := range all {
		all[k].Pos = [][]float64{make([]float64, frames), make([]float64, frames)}
		for i := range frames {
			all[k].T = append(all[k].T, float64(i))
		}
		for _, x := range all[k].Pos {
			for i, v := 1, rng.NormFloat64(); i < frames; i++ {
				x[i], v = x[i-1]+v, keep*v+math.Sqrt(1-keep*keep)*rng.NormFloat64()
			}
		}
	}
	m := measure(Must(ingest.NewDataset(all, ingest.Units{Length: "mm", Time: "s"})))
	var times, ds []float64
	for _, track := range all {
		s := m.SpreadingOf(track, 1)
		times, ds = append(times, s.PersistenceTime), append(ds, s.D)
	}
	for name, c := range map[string]struct {
		values []float64
		want   float64
	}{"persistence time": {times, tau}, "D": {ds, (1 + keep) / (1 - keep) / 2}} {
		mean, sd := stat.MeanStdDev(c.values, nil)
		Near(t, name, mean, c.want, 4*sd/math.Sqrt(tracks))
	}
}
