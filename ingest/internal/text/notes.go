package text

import (
	"cmp"

	"github.com/levyfit/levyfit/internal/warning"
)

// occurrences counts something, and keeps its first line.
type occurrences struct{ count, line int }

func (o *occurrences) add(line int) { o.merge(occurrences{1, line}) }

func (o *occurrences) merge(later occurrences) {
	*o = occurrences{o.count + later.count, cmp.Or(o.line, later.line)}
}

// doubts gathers the matter for Notes.
type doubts struct {
	commented, notUTF8 occurrences
	foot               int // the line at which summary rows start
	assumedComma       bool
}

func (d *doubts) merge(p *parser) {
	d.commented.merge(p.doubts.commented)
	d.notUTF8.merge(p.doubts.notUTF8)
	d.foot = cmp.Or(d.foot, p.doubts.foot)
	d.assumedComma = d.assumedComma || p.notation.assumed
}

// Notes returns the doubts that Scan met.
func (t *Table) Notes() []warning.Note {
	var notes []warning.Note
	note := func(applies bool, code warning.Code, format string, args ...any) {
		if applies {
			notes = append(notes, code.New(format, args...))
		}
	}
	d := t.doubts
	note(d.assumedComma, warning.DecimalAssumed,
		"numbers such as 1,234 were read with a decimal comma, as is usual between semicolons; confirm or change that with input.decimal")
	note(d.notUTF8.count > 0, warning.EncodingAssumed,
		"the text on line %d is not UTF-8 and was read as Windows-1252; if names look wrong, set input.encoding", d.notUTF8.line)
	note(d.commented.count > 0, warning.CommentedRows,
		"comment lines that look like rows were left out: %d, the first on line %d", d.commented.count, d.commented.line)
	note(d.foot > 0, warning.SummaryRows, "the rows from line %d on were taken for totals or means, and left out", d.foot)
	return notes
}
