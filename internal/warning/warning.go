// Package warning declares each warning's code once, and makes and finds warnings by it.
package warning

import (
	"fmt"
	"slices"

	"github.com/levyfit/levyfit/internal/text"
)

// Note has the fields of ingest.Warning, and can be assigned to one.
type Note = struct {
	Code    string `json:"code"`
	Message string `json:"message"`
}

// Code names a kind of warning. Scripts rely on its spelling.
type Code string

var resultCodes []string

func inResults(code string) Code {
	resultCodes = append(resultCodes, code)
	return Code(code)
}

// InResults lists the codes that results.json can hold.
func InResults() []string { return slices.Clone(resultCodes) }

// New returns a warning, whose message is safe for a terminal.
func (c Code) New(format string, args ...any) Note {
	return Note{string(c), text.Printable(fmt.Sprintf(format, args...))}
}

// Is reports whether a warning has the code.
func (c Code) Is(w Note) bool { return w.Code == string(c) }

// Add appends a warning to a list.
func Add[W ~Note](list *[]W, c Code, format string, args ...any) {
	*list = append(*list, W(c.New(format, args...)))
}

// Any reports whether a list holds a warning with one of the codes.
func Any[W ~Note](list []W, codes ...Code) bool {
	return slices.ContainsFunc(list, func(w W) bool { return slices.Contains(codes, Code(Note(w).Code)) })
}

// OfNoRuns returns the warning for tracks that have no runs to find.
func OfNoRuns(why string) Note {
	return NoRuns.New("These tracks show no runs: %s. The cuts in them mean nothing, and μ and ψ are open.", why)
}
