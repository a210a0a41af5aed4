package check

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/stored"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/ingest"
	. "github.com/levyfit/levyfit/internal/testutil"
)

func around(value, arm float64, unit string) *estimate.Quantity {
	return &estimate.Quantity{Value: value, Low: new(value - arm), High: new(value + arm), Unit: unit}
}

func example(name string) stored.DataSet {
	r := &pipeline.Results{}
	r.Regime, r.Levy, r.ReasonCode, r.Warnings = fit.Levy, "supported", "walk_tail", []ingest.Warning{{Code: "drift"}}
	r.Data.Tracks, r.Validation.Verdict = 50, "pass"
	r.Estimates = fit.Estimates{Alpha: around(0.5, 0.098, ""), Mu: around(2, 0.2, "s"), D2: around(-4, 1, "µm²/s")}
	return stored.DataSet{Name: name, Results: r}
}

func read(t *testing.T, content string) (*Expectations, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "e.yaml")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return ReadExpectations(path)
}

func failures(r *Report) string {
	var names []string
	for _, s := range r.Suites {
		for _, o := range s.Outcomes {
			if !o.Passed {
				names = append(names, s.Name+":"+o.Name)
			}
		}
	}
	return strings.Join(names, "; ")
}

func TestExpectations(t *testing.T) {
	for content, passes := range map[string]bool{
		"alpha: [0.4, 0.5]": true, "alpha: [0.51, 0.6]": false, "alpha: {min: 0.6}": false, "alpha: {max: 6e-1}": true,
		"estimates: {mu: {value: 2.2, tolerance: 10%}}": true, "mu: {value: 2.3, tolerance: 10%}": false,
		"d2: {value: -4.2, tolerance: 5%}": true, "mu: {value: 2.2, tolerance: 0.1}": false,
		"mu: {min: 1, unit: s}": true, "mu: {min: 1, unit: min}": false,
		"d_eff: {max: 1e9}": false, "d_eff: [-1, 1]": false, "d_eff: absent": true, "d_eff: present": false, "mu: absent": false,
		"segmented: {alpha: [0, 1]}": false, "data: {tracks: 50}": true, "data: {tracks: {min: 51}}": false,
		"regime: [diffusive, levy]": true, "regime: diffusive": false, "verdict: fail": false, "law: power": false,
		"warnings: {present: drift, absent: [rests]}": true, "warnings: {absent: drift}": false, "warnings: {present: rests}": false,
		"warnings: {only: []}": false, "warnings: {only: [drift, rests]}": true,
		"formulas:\n  d2: -pow(mu, 1/alpha)": true, "formulas:\n  mu: 2.03": false, "formulas:\n  mu: 2 + 0*d_eff": false,
		"formulas:\n  mu: 1/0": false, "formulas:\n  d_eff: 0": false, "formulas:\n  mu: 2*Gamma(alpha)/sqrt(pi)": true,
		"\ufeff{\r\n\t\"verdict\": \"pass\",\r\n\t\"alpha\": [0, 1]\r\n}": true, "mu: &r [0, 3]\nalpha: *r": true,
	} {
		e, err := read(t, content)
		if err != nil {
			t.Errorf("%q: %v", content, err)
		} else if r := Run([]stored.DataSet{example("a")}, Standard{Expected: e}); (r.Failures == 0) != passes || r.Checks == 0 {
			t.Errorf("%q: %+v", content, r)
		}
	}
}

func TestFilesThatWouldCheckLessThanTheySay(t *testing.T) {
	for content, want := range map[string]string{
		"": "expects nothing", "# to do": "expects nothing", "{}": "expects nothing", "---\n": "expects nothing", "estimates:": "expects nothing",
		"verdict: pass\nregim: levy": `e.yaml:2: unknown key "regim"; did you mean "regime"?`, "regime: Lévy": `did you mean "levy"`,
		"estimates: {speed: [0, 1]}": `did you mean "speed_mean"`, "alpha: {low: 0}": "one of min, max", "warnings: {absent: [por_fit]}": `"poor_fit"`,
		"alpha:": "needs a range", "alpha: 0.5": "needs a range", "alpha: {}": "expects nothing", "alpha: [0,4, 0,6]": "needs a range",
		"alpha: [0.6, 0.4]": "smaller first", "alpha: {value: 0.5}": "value with tolerance", "alpha: {value: 1, tolerance: 1, min: 0}": "either",
		"alpha: {value: 1, tolerance: -1}": "negative", "alpha: [0, .nan]": "not a finite", "alpha: {min: }": "not a finite",
		"regime: []": "no regime", "warnings: {absent: []}": "no warning code", "warnings: {only: }": "no warning code",
		"alpha: [0, 1]\nestimates: {alpha: [0, 2]}": "twice", "alpha: {min: 0, min: 1}": "twice", "warnings: {present: drift, absent: drift}": "twice",
		"verdict: pass\n---\nregime: levy": "second YAML", "alpha: [0": "not valid", "data_sets: &a {x: {data_sets: *a}}": "unknown key",
		"formulas: {mu: alpha^2}": "pow(x, y)", "formulas: {mu: alpah}": `"alpha"`, "formulas: {mu: tan(1)}": "may hold", "formulas: {mu: }": "no formula",
	} {
		if _, err := read(t, content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func TestNoDataSetOfABatchGoesUnchecked(t *testing.T) {
	sets := []stored.DataSet{example("a"), example("b"), {Name: "broken", Failure: "no rows"}}
	earlier := []stored.DataSet{example("gone"), example("a")}
	for want, s := range map[string]Standard{
		"a:estimates.alpha; broken:analysis; c:analysis":    {Expected: Must(read(t, "alpha: [0, 0.1]\ndata_sets: {b: {alpha: [0, 1]}, c: {verdict: pass}}"))},
		"a:expectations; broken:analysis":                   {Expected: Must(read(t, "data_sets: {b: {verdict: pass}}"))},
		"b:earlier results; broken:analysis; gone:analysis": {Earlier: earlier},
	} {
		if got := failures(Run(sets, s)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAgainstEarlierResults(t *testing.T) {
	type results = *pipeline.Results
	alpha := func(r results) { r.Estimates.Alpha = around(0.54, 0.098, "") }
	mu := func(r results) { r.Estimates.Mu = around(2.08, 0.2, "s") }
	for i, test := range []struct {
		change           func(results)
		tolerances, want string
	}{
		{func(results) {}, "0", ""}, {alpha, "", "alpha"}, {alpha, "0.05", ""}, {alpha, "5%", "alpha"}, {alpha, "1se", ""}, {alpha, "0.7se", "alpha"},
		{mu, "", "mu"}, {mu, "0.05", ""}, {mu, "mu=0.05 50%", "mu"}, {mu, "mu=5% 0", ""},
		{func(r results) { r.Estimates.Mu = nil }, "99", "mu"},
		{func(r results) { r.Estimates.DEff = r.Estimates.Mu }, "99", "d_eff"},
		{func(r results) { r.Estimates.Mu.High = nil }, "99", "the interval of mu"},
		{func(r results) { r.Estimates.Mu = around(2, 0.1, "s") }, "", "the interval of mu"},
		{func(r results) { r.Regime = fit.Undetermined }, "", "regime"},
		{func(r results) { r.Warnings = nil }, "", "warnings"},
		{func(r results) { r.Data.Tracks++ }, "99", "data.tracks"},
		{func(r results) { r.Data.Units.Time = "min" }, "", "data.units"},
	} {
		now := example("now")
		test.change(now.Results)
		r := Run([]stored.DataSet{now}, Standard{Earlier: []stored.DataSet{example("then")}, Tolerances: Must(ParseTolerances(strings.Fields(test.tolerances)))})
		if got := strings.TrimPrefix(failures(r), "now:change in "); got != test.want {
			t.Errorf("case %d: %q failed, want %q", i, got, test.want)
		}
	}
	for _, bad := range []string{"-1", "nan", "inf", "alpah=1", "mu=", "5%se", "1 2"} {
		if _, err := ParseTolerances(strings.Fields(bad)); err == nil {
			t.Errorf("the tolerance %q is accepted", bad)
		}
	}
}

func TestJUnit(t *testing.T) {
	var out strings.Builder
	if err := Run([]stored.DataSet{example("<a>&\x01")}, Standard{Expected: Must(read(t, "verdict: pass\nmu: [3, 4]"))}).WriteJUnit(&out); err != nil {
		t.Fatal(err)
	}
	var got struct {
		Tests    int      `xml:"tests,attr"`
		Failed   int      `xml:"failures,attr"`
		Failures []string `xml:"testsuite>testcase>failure"`
	}
	if err := xml.Unmarshal([]byte(out.String()), &got); err != nil || got.Tests != 2 || got.Failed != 1 || !slices.Equal(got.Failures, []string{"got 2; expected 3 to 4"}) {
		t.Errorf("%v: %s", err, out.String())
	}
}
