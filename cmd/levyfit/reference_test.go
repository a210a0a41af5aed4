package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/testutil"
)

// wrongFormulas holds, for some reference tracks, the estimates that a slip in a
// formula would give, by the check that must catch it.
var wrongFormulas = map[string]map[string]func(*fit.Estimates){
	"levy-3d":    {"formulas.d_1_alpha": func(e *fit.Estimates) { e.D1Alpha = e.D1AlphaAsPrinted }},
	"levy-2d":    {"formulas.d2": func(e *fit.Estimates) { e.D2.Value *= 2 }}, // no 1/n
	"persistent": {"formulas.d2": func(e *fit.Estimates) { e.D2.Value /= e.Psi.Value }},
	"diffusive":  {"formulas.d_eff_as_printed": func(e *fit.Estimates) { e.DEffAsPrinted.Value -= e.D2.Value }},
}

func TestReferenceTracks(t *testing.T) {
	dir := filepath.Join(testutil.Root(t), "testdata", "tracks")
	for _, file := range []string{"levy-2d.csv", "levy-3d.parquet", "persistent.parquet", "diffusive.csv"} {
		name := strings.TrimSuffix(file, filepath.Ext(file))
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			levyfit := func(status int, printed string, args ...string) {
				t.Helper()
				var output strings.Builder
				if got := run(t.Context(), nil, &output, &output, args); got != status || !strings.Contains(output.String(), printed) {
					t.Fatalf("levyfit %v: status %d, want %d and %q:\n%s", args, got, status, printed, output.String())
				}
			}
			out, expectations := t.TempDir(), filepath.Join(dir, name+".expect.yaml")
			levyfit(0, "Regime", "run", filepath.Join(dir, file), "--config", filepath.Join(dir, "levyfit.yaml"), "--out", out)
			levyfit(0, "checks passed", "check", out, "--expect", expectations)

			for check, spoil := range wrongFormulas[name] {
				r := testutil.Must(pipeline.ReadResults(out))
				spoil(&r.Estimates)
				wrong := testutil.Must(os.Create(filepath.Join(t.TempDir(), "wrong.json")))
				defer wrong.Close()
				if err := pipeline.WriteJSON(wrong, r); err != nil {
					t.Fatal(err)
				}
				levyfit(exitCheck, "FAIL   "+check+":", "check", wrong.Name(), "--expect", expectations)
				levyfit(exitCheck, "FAIL   change in "+strings.TrimPrefix(check, "formulas.")+":", "check", wrong.Name(), "--against", out)
			}
		})
	}
}

func TestTheLibraryGivesTheCommandsAnswer(t *testing.T) {
	testutil.Long(t)
	t.Parallel()
	dir := t.TempDir()
	tracks := filepath.Join(dir, "tracks.csv")
	testutil.Output(t, dir, "levyfit", "simulate", "--tracks", "30", "--frames", "200", "--noise", "0.01", "--out", tracks)
	var byCommand, byLibrary map[string]json.RawMessage
	printed := testutil.Output(t, dir, "levyfit", "run", tracks, "--json", "--set", "report.enabled=false")

	data := testutil.Must(ingest.Read(t.Context(), []string{tracks}, ingest.Options{}))
	var encoded bytes.Buffer
	err := pipeline.WriteJSON(&encoded, testutil.Must(analysis.Run(t.Context(), data, analysis.Defaults())))
	if err := errors.Join(err, json.Unmarshal(printed, &byCommand), json.Unmarshal(encoded.Bytes(), &byLibrary)); err != nil {
		t.Fatal(err)
	}
	for key, want := range byCommand {
		if key != "schema_version" && key != "provenance" && !bytes.Equal(byLibrary[key], want) {
			t.Errorf("%s is %s in the library, and %s in the command", key, byLibrary[key], want)
		}
	}
}
