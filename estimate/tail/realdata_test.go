package tail

import (
	"math"
	"testing"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// The values are those of Clauset, Shalizi and Newman 2009.
func TestClausetFits(t *testing.T) {
	for name, want := range map[string]struct{ xmin, exponent, digit, n, step float64 }{
		"words": {7, 1.95, 0.01, 2958, 1}, "terrorism": {12, 2.4, 0.1, 547, 1},
		"flares": {323, 1.79, 0.01, 1711, 0}, "cities": {52457, 2.37, 0.01, 580, 0},
	} {
		column := Must(ingest.ReadColumn(t.Context(), RealData(t, "clauset/"+name+".txt")[0], "", "", ingest.Options{}))
		f := mustFit(t, Data{Values: column.Values}, Options{Law: Pareto})
		Near(t, name+" xmin", f.Xmin, want.xmin, 0)
		Near(t, name+" exponent", f.Exponent.Value, want.exponent, want.digit/2)
		Near(t, name+" count", float64(f.Counts.Fitted), want.n, 0)
		Near(t, name+" step", f.Step, want.step, 0)
	}
}

// The values are those of Sims et al. 2019, who did not split tracks at gaps.
func TestLarvalExponents(t *testing.T) {
	o := segment.Defaults()
	o.Method = segment.Projection
	matches := 0
	for _, row := range ReadCSV(t, RealData(t, "larvae-published-fits.csv")[0]) {
		tracks := Must(ingest.Read(t.Context(), RealData(t, "larvae/"+row["file"]), ingest.Options{MaxGap: 1e9}))
		var d Data
		for _, runs := range Must(segment.Split(t.Context(), tracks, o)).Tracks {
			for _, run := range runs {
				d.Values = append(d.Values, run.Length)
			}
		}
		f := mustFit(t, d, Options{Law: Pareto, Xmin: row.Float("xmin_mm"), Xmax: row.Float("xmax_mm")})
		if math.Abs(f.Exponent.Value-row.Float("mu")) <= 0.003 {
			matches++
		} else {
			t.Logf("%s: %.4f from %d steps; published, %s from %s", row["file"], f.Exponent.Value, f.Counts.Fitted, row["mu"], row["fitted_steps"])
		}
	}
	if matches < 26 {
		t.Errorf("%d exponents match, want 26", matches)
	}
}
