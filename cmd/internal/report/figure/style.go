package figure

import (
	_ "embed" // for the style sheet
	"html/template"
)

//go:embed page.css
var css string

// Head returns what a self-contained page needs in its head, apart from a title:
// the style sheet, and a policy that forbids scripts and requests.
func Head() template.HTML {
	return template.HTML(`<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<style>
` + css + `</style>`)
}
