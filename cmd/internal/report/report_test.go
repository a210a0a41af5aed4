package report

import (
	"bytes"
	"context"
	"errors"
	"html"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/decision"
	"github.com/levyfit/levyfit/internal/testutil"
	"github.com/levyfit/levyfit/validate"
)

// markup is a name that would run, load or compute something if it were not kept as text.
const markup = `=<img src=a.png>`

func plainWalk(dim int) walk.Model {
	return walk.Model{Dim: dim, RunTime: law.Lomax{Alpha: 0.5, Scale: 0.5}, Turn: walk.Turn{Kappa: 1}, Speed: walk.Speed{Mean: 20}}
}

func analyse(m walk.Model, tracks, frames int, calibrate bool) (*pipeline.Results, error) {
	sim, err := walk.New(m, walk.Camera{Noise: 0.2})
	if err != nil {
		return nil, err
	}
	recorded, err := sim.Tracks(context.Background(), walk.Sample{Walkers: tracks, Seed: 1}, walk.Frames(frames, 0.2))
	if err != nil {
		return nil, err
	}
	recorded[0].ID = markup
	data, err := ingest.NewDataset(recorded, ingest.Units{Length: "µm", Time: "s"})
	if err != nil {
		return nil, err
	}
	data.Summary.Files = []ingest.FileSummary{{Name: markup}}
	data.Warnings = append(data.Warnings, ingest.Warning{Code: "jumps", Message: markup + " jumps."})
	c := config.Defaults()
	c.Calibration.Enabled, c.Sensitivity.Enabled, c.Calibration.Effort = calibrate, calibrate, 0.25
	if !calibrate {
		c.Validation.Tolerance = 0.3 // which ends the search for the onset early
	}
	return pipeline.Analyse(context.Background(), data, c, nil)
}

var calibrated = sync.OnceValues(func() (*pipeline.Results, error) { return analyse(plainWalk(2), 60, 300, true) })

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// whole returns a copy of a calibrated analysis, whose top-level fields a test may set.
func whole() *pipeline.Results {
	a := *must(calibrated())
	return &a
}

func contents(t *testing.T, a *pipeline.Results) map[string]string {
	t.Helper()
	all := map[string]string{}
	for _, f := range must(Files(t.Context(), a, nil)) {
		var b bytes.Buffer
		if err := f.Write(&b); err != nil {
			t.Fatal(err)
		}
		all[filepath.ToSlash(f.Path)] = b.String()
	}
	return all
}

var tags = regexp.MustCompile(`(?s)<style>.*?</style>|<[^>]*>`)

// prose returns a page's text, and fails if that or a figure holds a slip of formatting.
func prose(t *testing.T, page string) string {
	t.Helper()
	if slip := regexp.MustCompile(`.{0,40}(NaN|Inf\b|%!|&lt;nil|ZgotmplZ).{0,40}`).FindString(page); slip != "" {
		t.Errorf("the page holds %q", slip)
	}
	return strings.Join(strings.Fields(html.UnescapeString(tags.ReplaceAllString(page, ""))), " ")
}

func wantWords(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), phrase) {
			t.Errorf("%q is missing", phrase)
		}
	}
}

func TestEveryFigureIsSavedAlikeAtAnyWorkers(t *testing.T) {
	testutil.Long(t)
	a := whole()
	a.Provenance.Config.Workers = 1
	one := contents(t, a)
	a.Provenance.Config.Workers = 3
	if !maps.Equal(one, contents(t, a)) {
		t.Error("the files depend on the workers")
	}
	for _, f := range figures {
		if svg, numbers := one["figures/"+f.name+".svg"], one["figures/"+f.name+".csv"]; svg == "" || strings.Count(numbers, "\n") < 3 {
			t.Errorf("figure %s or its numbers are missing", f.name)
		}
	}
	wantWords(t, prose(t, one[PageFile]), "Rival run-time laws", "log-normal", "localisation noise", "density exponent", "Rows skipped", "60 tracks (18,000 positions")
}

func TestThinAnalyses(t *testing.T) {
	for _, c := range []struct {
		name                string
		dim, tracks, frames int
		want, absent        string
	}{
		{"1D", 1, 60, 300, "the cross-section is the whole map", "Rival run-time laws"},
		{"3D", 3, 20, 200, "the plane z = 0", "simulated moments"},
		{"few runs", 2, 3, 80, "whole runs were found", "Rival run-time laws"},
		{"no walk", 2, 1, 4, "too few runs to fit a walk", "Assumptions"},
		{"one step", 1, 1, 2, "too few runs to fit a walk", "Spreading against"},
	} {
		t.Run(c.name, func(t *testing.T) {
			page := contents(t, must(analyse(plainWalk(c.dim), c.tracks, c.frames, false)))[PageFile]
			text := prose(t, page)
			if wantWords(t, text, c.want, "cannot tell"); strings.Contains(text, c.absent) {
				t.Errorf("the page speaks of %q", c.absent)
			}
			for _, link := range regexp.MustCompile(`href="#([^"]*)"`).FindAllStringSubmatch(page, -1) {
				if !strings.Contains(page, `id="`+link[1]+`"`) {
					t.Errorf("the link to %s leads nowhere", link[1])
				}
			}
		})
	}
}

// spoken returns the page without its figures, and the terminal's summary.
func spoken(t *testing.T, a *pipeline.Results) (page, summary string) {
	t.Helper()
	var b strings.Builder
	if err := WriteSummary(&b, a, nil); err != nil {
		t.Fatal(err)
	}
	return prose(t, string(must((&subject{Results: a}).page(nil)))), b.String()
}

func TestOpening(t *testing.T) {
	for want, c := range map[string]struct {
		code decision.Code
		span *analysis.LevyRange
	}{
		"This is a Lévy walk from 2 to 90 s, as far as the tracks show": {decision.WalkTail, &analysis.LevyRange{From: 2, To: 90, EndedBy: "tracks"}},
		"This is a truncated Lévy walk from 2 to 30 s":                  {decision.RunTimes, &analysis.LevyRange{From: 2, To: 30, EndedBy: "curving"}},
		"three kinds of run would fit as well":                          {decision.RunTimes, &analysis.LevyRange{From: 2, To: 30, EndedBy: "cutoff", AlsoFit: []string{"three-exponential"}}},
		"spread ballistically":                                          {decision.WalkInfiniteMean, nil},
		"s this is not a Lévy walk":                                     {decision.WalkDiffuses, nil},
	} {
		a := whole()
		a.ReasonCode, a.LevyRange = string(c.code), c.span
		page, summary := spoken(t, a)
		for _, text := range []string{page, summary} {
			opening, _, _ := strings.Cut(text, "Numbers to quote")
			wantWords(t, opening, "The movers run at about 20 µm/s", want)
		}
	}
}

func TestAPlateauRulesOutALevyWalkUnlessContested(t *testing.T) {
	a := whole()
	seen := *a.Motion
	seen.Kind, seen.Levy, seen.Because = motion.Diffusive, motion.LevyRejected, "they forget"
	a.LevyRange = nil
	a.Regime, a.Levy, a.ReasonCode, a.Motion = fit.Undetermined, motion.LevyOpen, string(decision.PlateauContested), &seen
	page, summary := spoken(t, a)
	wantWords(t, page, "cannot tell whether it is a Lévy walk", "a Lévy walk was left open")
	wantWords(t, summary, "cannot tell whether it is a Lévy walk")

	var measured strings.Builder
	alone := analysis.Result{Data: a.Data, Motion: &seen, Regime: fit.Diffusive, ReasonCode: string(decision.Plateau)}
	if err := WriteMeasurement(&measured, &pipeline.Results{Result: alone}); err != nil {
		t.Fatal(err)
	}
	wantWords(t, measured.String(), "this is not a Lévy walk: they forget")
}

func TestEveryReasonCodeHasASentence(t *testing.T) {
	withRange := []decision.Code{
		decision.RunTimesThenPlateau, decision.RunTimesThenHeld, decision.RunTimes, decision.StretchesAndWalk, decision.Stretches,
		decision.WalkThenPlateau, decision.CurvingHidesTail, decision.WalkCurvingTail, decision.WalkTail,
	}
	for _, code := range decision.Codes() {
		r := analysis.Result{Motion: &motion.Motion{}, ReasonCode: code}
		if slices.Contains(withRange, decision.Code(code)) {
			r.LevyRange = &analysis.LevyRange{}
		}
		if sentence := (finding{&pipeline.Results{Result: r}}).levy(); !strings.Contains(sentence, "Lévy walk") {
			t.Errorf("%s is worded as %q", code, sentence)
		}
	}
}

func TestOpenValuesAreNotShown(t *testing.T) {
	a := whole()
	seen := *a.Motion
	seen.Kind, seen.Levy, seen.Because, seen.Remedy = motion.Confined, motion.LevyOpen, "walls hide it", "a wider dish"
	a.LevyRange = nil
	a.Regime, a.Levy, a.ReasonCode, a.Motion = fit.Undetermined, motion.LevyOpen, string(decision.TooLittleEvidence), &seen
	a.Estimates.Alpha, a.Estimates.Mu = &estimate.Quantity{Value: 0.987654, Open: true}, &estimate.Quantity{Value: 876.54, Open: true}
	a.Basis = map[string]analysis.Basis{"alpha": {Status: analysis.Open}, "mu": {Status: analysis.Open}}
	page, summary := spoken(t, a)
	for _, text := range []string{page, summary} {
		wantWords(t, text, "They are confined", "walls hide it; it would take a wider dish", "tail exponent α and mean run time μ")
		if shown := regexp.MustCompile(`.{0,30}\b(0\.988|α = 0\.99|877|880 s)\b`).FindString(text); shown != "" {
			t.Errorf("an open value is shown: %s", shown)
		}
	}
}

func TestThePlannerIsOfferedOnlyForFilmsThatItCanMake(t *testing.T) {
	for _, c := range []struct {
		name    string
		seen    motion.Motion
		offered bool
	}{
		{"short tracks", motion.Motion{}, true},
		{"a small view", motion.Motion{Edge: motion.ByView}, true},
		{"walls", motion.Motion{Edge: motion.ByWalls}, false},
		{"a tether", motion.Motion{Kind: motion.Confined}, false},
	} {
		r := analysis.Result{Motion: &c.seen, Model: whole().Model, ReasonCode: string(decision.TooLittleEvidence)}
		sentence := finding{&pipeline.Results{Result: r}}.levy()
		if strings.Contains(sentence, "levyfit plan") != c.offered {
			t.Errorf("%s: %q", c.name, sentence)
		}
	}
}

func TestEachWarningStandsOnce(t *testing.T) {
	troubled, size := whole(), 0.5
	troubled.Assumptions = slices.Clone(troubled.Assumptions)
	first := &troubled.Assumptions[0]
	first.Status, first.Size = validate.Violated, &size
	troubled.Warnings = append(slices.Clone(troubled.Warnings), first.Warning(), ingest.Warning{Code: "poor_fit", Message: "Even the best walk misses."})
	for _, a := range []*pipeline.Results{troubled, must(analyse(plainWalk(2), 3, 80, false))} {
		page, _ := spoken(t, a)
		for _, w := range a.Warnings {
			want := w.Message
			for _, assumption := range violated(a) {
				if assumption.Code == w.Code {
					want = assumption.Consequence
				}
			}
			want = strings.TrimSuffix(prose(t, string(words.Typeset(want))), ".")
			if n := strings.Count(page, want); n != 1 {
				t.Errorf("%s stands %d times on the page: %q", w.Code, n, want)
			}
		}
	}
}

func TestSimulatorStandsIn(t *testing.T) {
	a := whole()
	curving := *a.Model
	curving.Wobble = 0.01
	a.Model, a.Equation, a.Asymptotic, a.Validation.Lags = &curving, nil, nil, slices.Clone(a.Validation.Lags)
	for i := range a.Validation.Lags {
		a.Validation.Lags[i].ExactKS = nil
	}
	wantWords(t, prose(t, contents(t, a)[PageFile]), "does not cover curved runs, so the simulator stands in", "The diffusion equation has no solution")
}

func TestCancelledOrOff(t *testing.T) {
	a := whole()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Files(ctx, a, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled report gave %v", err)
	}
	a.Provenance.Config.Report.Enabled = false
	if files := contents(t, a); len(files) > 0 {
		t.Errorf("a report that is turned off gave %d files", len(files))
	}
}
