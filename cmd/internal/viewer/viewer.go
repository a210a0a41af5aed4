// Package viewer writes tracks.html, the page on which the tracks are seen where they were recorded.
//
// The page is one file that loads nothing. It holds a description as JSON, the points as
// binary columns, and the scripts in js/, which are joined as they are.
package viewer

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"html/template"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/analysis"
)

// PageFile is the name of the page within the result folder.
const PageFile = "tracks.html"

// Mark matches the beginning of every such page.
var Mark = regexp.MustCompile(`– levyfit tracks</title>`)

var (
	//go:embed page.html page.css js/*.js
	source embed.FS

	pageTemplate = template.Must(template.ParseFS(source, "page.html"))
)

// A page holds what the template needs.
type page struct {
	Title string
	// Report is the address of the report.
	Report string
	Notes  []string
	Style  template.CSS
	// ScriptHash lets the page's own script run, and no other.
	ScriptHash string
	// Scripts holds the data and the code, each in its element.
	Scripts template.HTML
}

// Page returns the page for an analysis, with a title and the address of its report. It is
// under 10 MB however large the data, and holds every track that is mentioned.
func Page(r *analysis.Result, mentions []Mention, title, report string) ([]byte, error) {
	chosen := choose(r, mentions)
	points := newColumns(chosen, r.Recorded.Dim)
	described, err := json.Marshal(describe(r, chosen, points, mentions)) // which escapes <, so no id can end the element
	if err != nil {
		return nil, err
	}
	style, err := joined("page.css")
	if err != nil {
		return nil, err
	}
	code, err := joined("js/*.js")
	if err != nil {
		return nil, err
	}
	hash := sha256.Sum256([]byte(code))
	scripts := slices.Concat(
		element(`id="description" type="application/json"`, string(described)),
		element(`id="columns" type="application/octet-stream"`, base64.StdEncoding.EncodeToString(points.bytes())),
		element(`id="code"`, code),
	)
	var out bytes.Buffer
	err = pageTemplate.Execute(&out, page{
		Title:      title,
		Report:     report,
		Notes:      notes(r, chosen),
		Style:      template.CSS(style),
		ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
		Scripts:    template.HTML(strings.Join(scripts, "")),
	})
	return out.Bytes(), err
}

func element(attributes, content string) []string {
	return []string{"<script ", attributes, ">", content, "</script>\n"}
}

// joined returns the source files that match a pattern, in order of name. It leaves out any
// carriage returns, as a browser does before it checks a script's hash.
func joined(pattern string) (string, error) {
	names, err := fs.Glob(source, pattern)
	if err != nil {
		return "", err
	}
	var all strings.Builder
	for _, name := range names {
		content, err := source.ReadFile(name)
		if err != nil {
			return "", err
		}
		all.WriteString("\n/* " + name + " */\n")
		all.Write(content)
	}
	return strings.ReplaceAll(all.String(), "\r", ""), nil
}
