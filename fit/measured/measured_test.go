package measured_test

import (
	"math"
	"testing"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit/measured"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/movers"
	. "github.com/levyfit/levyfit/internal/testutil"
)

func measure(t *testing.T, data *ingest.Dataset, seed uint64) *measured.Runs {
	return Must(measured.FromTracks(t.Context(), data, measured.Options{Segmenting: segment.Defaults(), Seed: seed}))
}

func record(name string, dim int) (*ingest.Dataset, movers.Truth) {
	film := movers.New(name, 1)
	film.Tracks, film.Dim = 150, dim
	data, truth, err := film.Record()
	return Must(data, err), truth
}

func mu(p estimate.Parameters) float64  { return p.Mu }
func psi(p estimate.Parameters) float64 { return p.Psi }

// The error of μ is that of the allowance and not of chance, and is promised to be within 25%.
// Its interval spans the allowance twice, which is a factor of 5 for the broadest law of runs.
func TestMuAndPsiAllowForTheTurnsThatAreMissed(t *testing.T) {
	for name, dim := range map[string]int{"tumbling+inertia": 2, "levy+sway": 2, "humped+glitch": 3, "flicking+paced": 2} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			data, truth := record(name, dim)
			r := measure(t, data, 1)
			Near(t, "μ", r.Best.Mu, truth.Mu, 0.25*truth.Mu)
			low, high := r.Quantity("", mu).Interval()
			if !r.Resolved || low > truth.Mu || high < truth.Mu || high > 5*low {
				t.Errorf("μ is from %g to %g", low, high)
			}
			// The error of ψ grows with the size of the turns, and so with 1 − ψ.
			Near(t, "ψ", r.Best.Psi, truth.Psi, 0.1*max(1, 1-truth.Psi))
			low, high = r.Quantity("", psi).Interval()
			if low > truth.Psi || high < truth.Psi {
				t.Errorf("ψ is from %g to %g", low, high)
			}
			if truth.D > 0 {
				Near(t, "the paper's D_eff", r.DEff.Value, truth.D, 0.25*truth.D)
			}
			for i, at := range r.ByScale[1:] {
				if at.Mu.Value < r.ByScale[i].Mu.Value && r.ByScale[i].Frames >= r.Scale.Frames {
					t.Errorf("μ falls from %d frames to %d", r.ByScale[i].Frames, at.Frames)
				}
			}
		})
	}
}

func TestTheSeedMovesNothingByAQuarterOfItsInterval(t *testing.T) {
	data, truth := record("tumbling+jitter", 2)
	a, b := measure(t, data, 1), measure(t, data, 2)
	for name, pair := range map[string][2]*estimate.Quantity{
		"μ": {a.Quantity("", mu), b.Quantity("", mu)}, "ψ": {a.Quantity("", psi), b.Quantity("", psi)},
		"rate": {a.TurnRate, b.TurnRate}, "rest": {a.RestShare, b.RestShare},
	} {
		low, high := pair[0].Interval()
		Near(t, name, pair[1].Value, pair[0].Value, (high-low)/4)
	}
	Near(t, "share of time at rest", a.RestShare.Value, 0.2/(0.2+truth.Mu), 0.04)
}

func TestWithoutRunsNothingIsMeasured(t *testing.T) {
	data, _ := record("persistent", 2)
	r := measure(t, data, 1)
	if r.Found || r.Resolved || r.Reason == "" || r.TurnRate != nil || r.DEff != nil {
		t.Errorf("%+v", r)
	}
	if !math.IsNaN(r.Best.Mu) || !math.IsNaN(r.Best.Psi) || !math.IsNaN(r.Best.SpeedMean) || !math.IsNaN(r.Seen) || r.Quantity("", mu) != nil {
		t.Errorf("what is unknown has a value: %+v", r.Best)
	}
}

// Their plateaus are 1.2 mm²/s and 42 µm²/s by the slope of the pooled MSD, which the early end
// of fast tracks lowers. The formula is held to a factor of 1.5 of those.
func TestThePapersFormulaOnRealOrganisms(t *testing.T) {
	for files, plateau := range map[string]float64{"larvae/*": 1.2 * 0.5, "ecoli-pillars/*": 42} { // the larvae's files count frames, at two a second
		r := measure(t, Must(ingest.Read(t.Context(), RealData(t, files), ingest.Options{})), 1)
		if Near(t, files, math.Log(r.DEff.Value/plateau), 0, math.Log(1.5)); !r.Resolved {
			t.Errorf("%s: μ is open", files)
		}
	}
}
