package report

import (
	"bytes"
	_ "embed" // for the template
	"fmt"
	"html/template"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/cmd/internal/viewer"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/quantity"
	"github.com/levyfit/levyfit/internal/text"
)

//go:embed page.html
var pageSource string

var pageTemplate = template.Must(template.New(PageFile).Funcs(template.FuncMap{
	"interval": words.Interval, "head": figure.Head, "typeset": words.Typeset, "sentence": words.Sentence, "count": words.Count, "grouped": words.Grouped,
	"rounded": text.Rounded, "suffix": text.Suffix, "heading": heading, "printable": text.Printable, "lawName": lawName, "trimRight": strings.TrimRight,
	"fixed": func(x *float64) string { return optional("%.3f", x) },
	"short": func(x *float64) string { return optional("%.2g", x) },
	"pValue": func(p *float64) string {
		if p != nil && *p < 0.001 {
			return "< 0.001"
		}
		return optional("%.2g", p)
	},
}).Parse(pageSource))

func optional(format string, x *float64) string {
	if x == nil {
		return "–"
	}
	return fmt.Sprintf(format, *x)
}

// A picture is a figure as the page shows it.
type picture struct {
	figure.Figure
	SVG template.HTML
}

// A page holds what the template needs beyond the results.
type page struct {
	*pipeline.Results
	placed
	Title                 string
	Opening               []string
	Quoted, Plain, OfRuns table
	// Parts takes the place of most numbers to quote where there are any. Periods is nil if it is among them.
	Parts      []*partTable
	Periods    *partTable
	Directions string
	// Notes stands under the numbers to quote.
	Notes    string
	RunsText string
	// LawText says by what law the runs last.
	LawText     string
	Calibrated  bool
	Effects     []effectLine
	Conventions string
	// Figures lacks those that do not apply.
	Figures map[string]*picture
	// Reading says what was read, skipped and filtered.
	Reading string
	Methods string
	// Viewer is the address of the page of tracks, and Links holds the ways into it by the code of their warning.
	Viewer string
	Links  map[string][]link
}

// mostFiles is the number of input files that the page describes.
const mostFiles = 12

func (s *subject) page(pictures []*picture) ([]byte, error) {
	r := s.Results
	p := page{
		Results: r, placed: place(r), Title: title(r.Data.Files), Opening: finding{r}.opening(), Notes: strings.TrimSpace(leftOpen(r) + " " + finding{r}.unitless()),
		Quoted: quoted(r, s.truth), Plain: plainTable(r), OfRuns: runTable(r, s.truth),
		LawText:  strings.TrimSpace(finding{r}.runTimes() + " " + finding{r}.equationInRange()),
		RunsText: describeRuns(r), Calibrated: r.Calibrated(), Effects: effectLines(r), Figures: map[string]*picture{}, Methods: methods(r),
	}
	p.Viewer = viewer.PageFile
	p.Links = s.warningLinks()
	p.Parts = finding{r}.partTables()
	p.Directions = directions(r.Motion)
	if r.Motion.Change == nil {
		p.Periods = finding{r}.periodTable()
	}
	for _, picture := range pictures {
		if picture != nil {
			p.Figures[picture.Name] = picture
		}
	}
	if alpha := r.Estimates.Alpha; quantity.Known(alpha) {
		p.Conventions = "Here the density of run times falls as t^(−2−α), so " + conventions(alpha.Value)
	}
	var reading strings.Builder
	summary := r.Data
	if len(summary.Files) > mostFiles {
		fmt.Fprintf(&reading, "The first %d of %d files; results.json has them all.\n", mostFiles, len(summary.Files))
		summary.Files = summary.Files[:mostFiles]
	}
	if err := summary.WriteText(&reading); err != nil {
		return nil, err
	}
	p.Reading = reading.String()

	var out bytes.Buffer
	err := pageTemplate.Execute(&out, p)
	return out.Bytes(), err
}

func title(files []ingest.FileSummary) string {
	switch len(files) {
	case 0:
		return "Simulated tracks"
	case 1:
		return files[0].Name
	}
	return files[0].Name + " and " + words.Count(len(files)-1, "more file")
}
