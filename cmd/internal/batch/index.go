package batch

import (
	_ "embed" // for the page
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/quantity"
	"github.com/levyfit/levyfit/internal/text"
)

//go:embed index.html
var indexSource string

var indexPage = template.Must(template.New("index").Funcs(template.FuncMap{"head": figure.Head, "typeset": words.Typeset, "unit": text.Unit, "parts": parts}).Parse(indexSource))

// parts spells a quantity's value and its interval apart.
func parts(q *estimate.Quantity) []string {
	value, interval, _ := strings.Cut(strings.TrimSuffix(words.Interval(q), ")"), " (")
	return []string{value, interval}
}

func writeIndex(w io.Writer, rows []Row) error {
	page := struct {
		Total      int
		Analysed   []Row
		Failed     []Row
		Labelled   bool
		MixedUnits bool
		Columns    []quantity.Spec
	}{Total: len(rows)}
	for _, row := range rows {
		page.Labelled = page.Labelled || row.Condition != "" || row.Replicate != ""
		if row.Failed() {
			page.Failed = append(page.Failed, row)
			continue
		}
		page.Analysed = append(page.Analysed, row)
		page.MixedUnits = page.MixedUnits || row.Result.Units != page.Analysed[0].Result.Units
	}
	for _, key := range []string{"alpha", "d_eff", "motion_speed", "motion_persistence_time", "mu", "psi", "rest_share"} {
		if slices.ContainsFunc(page.Analysed, func(r Row) bool { return quantity.Known(r.Result.Quantity(key)) }) {
			page.Columns = append(page.Columns, quantity.ByKey(key))
		}
	}
	return indexPage.Execute(w, page)
}
