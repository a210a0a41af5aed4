package compare

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/stored"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/ingest"
	. "github.com/levyfit/levyfit/internal/testutil"
)

func between(value, low, high float64) *estimate.Quantity {
	return &estimate.Quantity{Value: value, Low: &low, High: &high}
}

// analysis returns results with a standard error of 0.05 in α, and in ln μ.
func analysis(condition, replicate string, alpha, mu float64) stored.DataSet {
	r := &pipeline.Results{}
	r.Regime, r.Calibration = fit.Levy, &calibrate.Report{Law: "power"}
	r.Data = ingest.Summary{Dimension: 2, FrameInterval: 1, PointsAnalysed: 1000, Units: ingest.Units{Length: "µm", Time: "s"}}
	r.Estimates = fit.Estimates{Alpha: between(alpha, alpha-0.098, alpha+0.098), Mu: between(mu, mu/math.Exp(0.098), mu*math.Exp(0.098)), SpreadTime: 100}
	return stored.DataSet{Name: condition + replicate, Condition: condition, Replicate: replicate, Results: r}
}

func condition(name string, values ...float64) (sets []stored.DataSet) {
	for i, v := range values {
		sets = append(sets, analysis(name, fmt.Sprint(i), v, math.Exp(v)))
	}
	return sets
}

func (c *Comparison) find(key string) Contrast {
	return c.Contrasts[slices.IndexFunc(c.Contrasts, func(k Contrast) bool { return k.Quantity == key })]
}

func (c *Comparison) warns(code string) bool {
	return slices.ContainsFunc(c.Warnings, func(w ingest.Warning) bool { return w.Code == code })
}

// R's t.test(extra ~ group, data = sleep) gives −3.3654832 to 0.2054832, and p = 0.07939.
func TestWelchAgreesWithStudentsSleepData(t *testing.T) {
	c := Must(Conditions(slices.Concat(
		condition("one", 0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2),
		condition("two", 1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4)), Options{Reference: "two"}))
	alpha, mu := c.find("alpha"), c.find("mu")
	Near(t, "low", *alpha.Difference.Low, -3.3654832, 1e-6)
	Near(t, "high", *alpha.Difference.High, 0.2054832, 1e-6)
	Near(t, "p", *alpha.PValue, 0.07939, 1e-5)
	Near(t, "Holm's p of two", *alpha.Adjusted, 2*0.07939, 2e-5)
	Near(t, "log of the ratio's low end", math.Log(*mu.Ratio.Low), -3.3654832, 1e-6)
	Near(t, "geometric mean", mu.Estimate.Value, math.Exp(0.75), 1e-9)
}

// With paired = TRUE it gives −2.4598858 to −0.7001142, and p = 0.002833.
func TestPairsAgreeWithStudentsSleepData(t *testing.T) {
	two := condition("two", 1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4, 99)
	slices.Reverse(two)
	sets := slices.Concat(condition("one", 0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2), two)
	c := Must(Conditions(sets, Options{Reference: "two", Paired: true}))
	alpha := c.find("alpha")
	Near(t, "low", *alpha.Difference.Low, -2.4598858, 1e-6)
	Near(t, "high", *alpha.Difference.High, -0.7001142, 1e-6)
	Near(t, "p", *alpha.PValue, 0.002833, 1e-6)
	Near(t, "log of the ratio's low end", math.Log(*c.find("mu").Ratio.Low), -2.4598858, 1e-6)
	if alpha.Method != Paired || !c.warns("unpaired") {
		t.Errorf("method %s, warnings %v", alpha.Method, c.Warnings)
	}
	if _, err := Conditions(slices.Concat(condition("a", 1, 2), condition("b", 1)), Options{Paired: true}); err == nil || !strings.Contains(err.Error(), "two or more") {
		t.Errorf("one pair gave %v", err)
	}
}

func TestACaveatStandsOnceAndInTheCaption(t *testing.T) {
	sets := slices.Concat(condition("<b>a", 0.4), condition("b", 0.5))
	dir := t.TempDir()
	c := Must(Conditions(sets, Options{}))
	if err := c.Save(t.Context(), dir, []string{"pdf", "png"}, false); err != nil {
		t.Fatal(err)
	}
	read := func(name string) string { return string(Must(os.ReadFile(filepath.Join(dir, name)))) }
	if page := read(PageFile); strings.Count(page, "Variation between replicates is not included") != 1 || strings.Contains(page, "<b>a") {
		t.Error(page)
	}
	if !strings.Contains(read(PageFile), "One replicate each") || strings.Contains(read("comparison.svg"), "One replicate each") || !strings.HasPrefix(read("comparison.pdf"), "%PDF") || !strings.HasPrefix(read("comparison.png"), "\x89PNG") {
		t.Error("the caveat is not in the caption alone, or a format is lacking")
	}
}

func TestLoneReplicatesUseTheArmsThatFaceEachOther(t *testing.T) {
	a, b := analysis("a", "", 0, 1), analysis("b", "", 0, 1)
	a.Results.Estimates.Alpha, b.Results.Estimates.Alpha = between(0.3, 0.25, 0.33), between(0.6, 0.56, 0.72)
	c := Must(Conditions([]stored.DataSet{a, b}, Options{}))
	k := c.find("alpha")
	Near(t, "low", *k.Difference.Low, 0.3-0.05, 1e-9)
	Near(t, "high", *k.Difference.High, 0.3+0.13, 1e-9)
	if k.Method != Own || !k.Differs || !c.warns("no_replicates") {
		t.Errorf("%+v, warnings %v", k, c.Warnings)
	}
	a.Results.Estimates.Alpha.High = nil
	c = Must(Conditions([]stored.DataSet{a, b}, Options{}))
	if k := c.find("alpha"); k.Difference.Low != nil || k.Differs || !c.warns("unbounded") {
		t.Errorf("an open interval gives %v, warnings %v", k.Difference, c.Warnings)
	}
}

func TestRatesOfFinding(t *testing.T) {
	const trials = 1500
	for _, test := range []struct {
		name                         string
		control, treated, files      int
		scatter, planted, low, above float64
	}{
		{"one each", 1, 1, 1, 0, 0, 0.05, 0.05},
		{"five each", 5, 5, 1, 0.08, 0, 0.045, 0.05},
		{"three of four files each", 3, 3, 4, 0.08, 0, 0.035, 0.05}, // Welch's test is cautious with few
		{"five and one", 5, 1, 1, 0.15, 0, 0.045, 0.05},
		{"planted, one each", 1, 1, 1, 0, 0.3, 0.989, 0.989}, // Φ(0.3/0.0707 − 1.96)
		{"planted, five each", 5, 5, 1, 0.08, 0.3, 0.98, 1},
	} {
		rng := rand.New(rand.NewPCG(1, 0))
		found := map[string]float64{}
		for range trials {
			var sets []stored.DataSet
			for i := range test.control + test.treated {
				name, level := "control", 0.4+test.scatter*rng.NormFloat64()
				if i >= test.control {
					name, level = "treated", level+test.planted
				}
				for range test.files {
					sets = append(sets, analysis(name, fmt.Sprint(i), level+0.05*rng.NormFloat64(), math.Exp(level+0.05*rng.NormFloat64())))
				}
			}
			for _, k := range Must(Conditions(sets, Options{})).Contrasts {
				if k.Differs {
					found[k.Quantity] += 1.0 / trials
				}
			}
		}
		for _, key := range []string{"alpha", "mu"} {
			Near(t, test.name+": rate for "+key, found[key], (test.low+test.above)/2, (test.above-test.low)/2+3.5*math.Sqrt(test.low*(1-test.low)/trials))
		}
	}
}

func TestWhatIsRefused(t *testing.T) {
	for want, change := range map[string]func(d *stored.DataSet, o *Options){
		"same units":                func(d *stored.DataSet, _ *Options) { d.Results.Data.Units.Time = "min" },
		"is 3D":                     func(d *stored.DataSet, _ *Options) { d.Results.Data.Dimension = 3 },
		"has no condition":          func(d *stored.DataSet, _ *Options) { d.Condition = "" },
		"only the condition":        func(d *stored.DataSet, _ *Options) { d.Condition = "a" },
		"disk full":                 func(d *stored.DataSet, _ *Options) { d.Results, d.Failure = nil, "disk full" },
		"is not corrected":          func(d *stored.DataSet, _ *Options) { d.Results.Calibration = nil },
		"--reference must be one o": func(_ *stored.DataSet, o *Options) { o.Reference = "c" },
	} {
		sets, o := slices.Concat(condition("a", 0.4), condition("b", 0.5)), Options{}
		change(&sets[1], &o)
		if _, err := Conditions(sets, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestWhatIsFlagged(t *testing.T) {
	for code, test := range map[string]struct {
		replicates int
		change     func(d, other *stored.DataSet)
	}{
		"":                   {4, func(_, _ *stored.DataSet) {}},
		"failed":             {3, func(d, _ *stored.DataSet) { d.Results = nil }},
		"not_calibrated":     {3, func(d, _ *stored.DataSet) { d.Results.Calibration = nil }},
		"left_out":           {3, func(d, _ *stored.DataSet) { d.Results.Estimates.Alpha.Open = true }},
		"poor_fit":           {4, func(d, _ *stored.DataSet) { d.Results.Warnings = []ingest.Warning{{Code: "poor_fit"}} }},
		"different_cameras":  {4, func(d, _ *stored.DataSet) { d.Results.Data.FrameInterval = 2 }},
		"different_settings": {4, func(d, _ *stored.DataSet) { d.Results.Provenance.Config.Drift.Subtract = true }},
		"different_versions": {4, func(d, _ *stored.DataSet) { d.Results.Provenance.Version = "v9" }},
		"replicates_assumed": {4, func(d, _ *stored.DataSet) { d.Replicate = "" }},
		"repeated": {3, func(d, other *stored.DataSet) {
			d.Results.Provenance.Inputs = []ingest.Input{{SHA256: "ab"}}
			other.Results.Provenance.Inputs = d.Results.Provenance.Inputs
		}},
	} {
		sets := slices.Concat(condition("a", 0.4, 0.45), condition("b", 0.5, 0.55, 0.6, 0.65))
		test.change(&sets[5], &sets[4])
		c := Must(Conditions(sets, Options{}))
		if n := len(c.find("alpha").Estimate.Replicates); n != test.replicates || len(c.Warnings) != min(1, len(code)) || code != "" && !c.warns(code) {
			t.Errorf("%q: %d replicates, warnings %v", code, n, c.Warnings)
		}
	}
}

func TestWhatHasNoMeaningIsNotCompared(t *testing.T) {
	sets := slices.Concat(condition("a", 0.4, 0.45), condition("b", 0.5, 1.5))
	sets[3].Results.Estimates.Alpha.Open = true
	for _, d := range sets {
		d.Results.Estimates.D1Alpha, d.Results.Estimates.Psi = between(d.Results.Estimates.Mu.Value, 1, 9), between(0.5, 0.4, 0.6)
	}
	c := Must(Conditions(sets, Options{}))
	for key, want := range map[string]string{"alpha": "apply to, b1", "d_1_alpha": "unit depends on α", "psi": "no scatter"} {
		if k := c.find(key); k.Difference != nil || k.PValue != nil || !strings.Contains(k.Reason, want) {
			t.Errorf("%s: %+v", key, k)
		}
	}
}

func TestAnyResultsCanBeWritten(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		number := rapid.SampledFrom([]float64{0, 1e-9, 0.3, 0.5, 1, 7, 1e9})
		quantity := func() *estimate.Quantity {
			v := number.Draw(t, "value") * rapid.SampledFrom([]float64{1, 1, 1, -1}).Draw(t, "sign")
			q := between(v, v-number.Draw(t, "down"), v+number.Draw(t, "up"))
			switch rapid.IntRange(0, 9).Draw(t, "fault") {
			case 7:
				q.Low = nil
			case 8:
				q.High = nil
			case 9:
				return nil
			}
			return q
		}
		var sets []stored.DataSet
		for _, name := range []string{"=1+1", "<b>\x1b&"} {
			for range rapid.IntRange(1, 3).Draw(t, "files") {
				d := analysis(name, rapid.SampledFrom([]string{"", "1"}).Draw(t, "replicate"), 0, 1)
				d.Results.Estimates = fit.Estimates{Alpha: quantity(), Mu: quantity(), D1Alpha: quantity(), Spread: quantity(), SpreadTime: 10}
				sets = append(sets, d)
			}
		}
		c := Must(Conditions(sets, Options{Time: number.Draw(t, "time")}))
		Must(json.Marshal(c))
		var table, terminal strings.Builder
		if c.WriteCSV(&table) != nil || c.WriteText(&terminal) != nil {
			t.Fatal("a writer failed")
		}
		if all := table.String() + terminal.String(); strings.Contains(table.String(), ",=1") || strings.Contains(terminal.String(), "\x1b") || strings.Contains(all, "NaN") {
			t.Fatal(all)
		}
		if err := xml.Unmarshal(Must(Must(c.figures())[0].Render("svg")), new(struct{})); err != nil {
			t.Fatal(err)
		}
	})
}
