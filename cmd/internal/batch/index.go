package batch

import (
	_ "embed" // for the page
	"html/template"
	"io"
	"slices"

	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/internal/text"
)

//go:embed index.html
var indexSource string

var indexPage = template.Must(template.New("index").Funcs(template.FuncMap{"head": figure.Head, "rounded": text.Rounded}).Parse(indexSource))

func writeIndex(w io.Writer, rows []Row) error {
	page := struct {
		Total          int
		Analysed       []Row
		Failed         []Row
		Labelled       bool
		MixedUnits     bool
		SomeUnadjusted bool
	}{Total: len(rows)}
	for _, row := range rows {
		page.Labelled = page.Labelled || row.Condition != "" || row.Replicate != ""
		if row.Failed() {
			page.Failed = append(page.Failed, row)
			continue
		}
		page.Analysed = append(page.Analysed, row)
		page.MixedUnits = page.MixedUnits || row.Result.Units != page.Analysed[0].Result.Units
		page.SomeUnadjusted = page.SomeUnadjusted || slices.Contains(row.Result.Warnings, "not_calibrated")
	}
	return indexPage.Execute(w, page)
}
