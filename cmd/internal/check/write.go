package check

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/levyfit/levyfit/internal/text"
)

func (o Outcome) message() string { return fmt.Sprintf("got %s; expected %s", o.Got, o.Want) }

// WriteText lists what failed or moved and, if all is set, every other check too.
func (r *Report) WriteText(w io.Writer, all bool) error {
	var b strings.Builder
	for _, s := range r.Suites {
		fmt.Fprintf(&b, "%s: %d of %d checks passed\n", s.Name, len(s.Outcomes)-s.failures(), len(s.Outcomes))
		for _, o := range s.Outcomes {
			mark := "ok"
			switch {
			case !o.Passed:
				mark = "FAIL"
			case o.Moved:
				mark = "moved"
			case !all:
				continue
			}
			fmt.Fprintf(&b, "  %-5s  %s: %s\n", mark, o.Name, o.message())
		}
		for _, note := range s.Notes {
			fmt.Fprintf(&b, "  note   %s\n", note)
		}
	}
	_, err := io.WriteString(w, text.Printable(b.String()))
	return err
}

type (
	junitTotals struct {
		Name     string `xml:"name,attr"`
		Tests    int    `xml:"tests,attr"`
		Failures int    `xml:"failures,attr"`
		Errors   int    `xml:"errors,attr"`
	}
	junitReport struct {
		XMLName xml.Name `xml:"testsuites"`
		junitTotals
		Suites []junitSuite `xml:"testsuite"`
	}
	junitSuite struct {
		junitTotals
		Cases []junitCase `xml:"testcase"`
		Notes string      `xml:"system-out,omitempty"`
	}
	junitCase struct {
		Class   string        `xml:"classname,attr"`
		Name    string        `xml:"name,attr"`
		Failure *junitFailure `xml:"failure"`
	}
	junitFailure struct {
		Message string `xml:"message,attr"`
		Text    string `xml:",chardata"`
	}
)

// WriteJUnit writes the report as JUnit XML: a suite for each data set, and a case for each check.
func (r *Report) WriteJUnit(w io.Writer) error {
	report := junitReport{junitTotals: junitTotals{Name: "levyfit check", Tests: r.Checks, Failures: r.Failures}}
	for _, s := range r.Suites {
		suite := junitSuite{junitTotals: junitTotals{Name: s.Name, Tests: len(s.Outcomes), Failures: s.failures()}, Notes: strings.Join(s.Notes, "\n")}
		for _, o := range s.Outcomes {
			c := junitCase{Class: s.Name, Name: o.Name}
			if !o.Passed {
				c.Failure = &junitFailure{o.message(), o.message()}
			}
			suite.Cases = append(suite.Cases, c)
		}
		report.Suites = append(report.Suites, suite)
	}
	content, err := xml.MarshalIndent(report, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, content)
	}
	return err
}
