package compare

import (
	"context"
	_ "embed" // for the template
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
	"github.com/levyfit/levyfit/cmd/internal/owned"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/internal/text"
)

// PageFile is the name of the page within a comparison's folder.
const PageFile = "comparison.html"

//go:embed page.html
var pageSource string

var pageTemplate = template.Must(template.New(PageFile).Funcs(template.FuncMap{"head": figure.Head, "typeset": words.Typeset, "printable": text.Printable}).Parse(pageSource))

type picture struct {
	Name, Title, Caption string
	SVG                  template.HTML
}

// Save writes the page, the table and the figures into a folder. Figures are SVG, and in any further formats.
func (c *Comparison) Save(ctx context.Context, dir string, formats []string, force bool) error {
	figures, err := c.figures()
	if err != nil {
		return err
	}
	page := struct {
		*Comparison
		Findings     []string
		Pictures     []picture
		Tables       []contrastTable
		Key, Methods string
		Tests        []string
	}{Comparison: c, Findings: c.findings(), Tables: c.tables(), Key: c.key(), Methods: c.methods(), Tests: c.directions()}
	var files []atomicfile.File
	for _, f := range figures {
		for _, format := range slices.Compact(slices.Sorted(slices.Values(append([]string{"svg"}, formats...)))) {
			content, err := f.Render(format)
			if err != nil {
				return fmt.Errorf("figure %s: %w", f.Name, err)
			}
			if files = append(files, atomicfile.Holding(f.Name+"."+format, content)); format == "svg" {
				page.Pictures = append(page.Pictures, picture{f.Name, f.Title, f.Caption, figure.Inline(content, f.Title)})
			}
		}
	}
	files = append(files, atomicfile.File{Path: PageFile, Write: func(w io.Writer) error { return pageTemplate.Execute(w, page) }},
		atomicfile.File{Path: "comparison.csv", Write: c.WriteCSV},
		atomicfile.File{Path: "comparison.json", Write: func(w io.Writer) error { return pipeline.WriteJSON(w, c) }})
	return atomicfile.InFolder(ctx, dir, func(h *atomicfile.Hold) error { return folder(dir, force).Fill(ctx, h, &c.Files, files...) })
}

// folder finds what an earlier comparison wrote. The first release kept no record of that.
func folder(dir string, force bool) owned.Folder {
	var earlier struct {
		Files []owned.Record `json:"files"`
	}
	content, _ := os.ReadFile(filepath.Join(dir, "comparison.json"))
	_ = json.Unmarshal(content, &earlier) // a record that cannot be read vouches for nothing
	f := owned.Folder{Dir: dir, Force: force, Written: earlier.Files, Expendable: []string{"comparison.json"}, Marks: map[string]*regexp.Regexp{
		"comparison.json": regexp.MustCompile(`^\{\s*"reference":.*\s*"units":`),
		"comparison.csv":  regexp.MustCompile(`^condition,reference,quantity,unit,time,`),
		PageFile:          regexp.MustCompile(`<title>levyfit comparison</title>`),
	}}
	for _, name := range []string{mainFigure, otherFigure} {
		f.Marks[name+".svg"], f.Marks[name+".pdf"], f.Marks[name+".png"] = figure.Marks["svg"], nil, nil
	}
	return f
}
