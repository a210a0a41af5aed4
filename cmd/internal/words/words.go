// Package words spells counts, times and quantities for people, in terminals and on pages.
package words

import (
	"fmt"
	"html"
	"html/template"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/text"
)

// LineWidth is that of a terminal's paragraphs.
const LineWidth = 100

// Grouped spells a count with commas between its thousands.
func Grouped(n int) string {
	s := strconv.Itoa(n)
	for i := len(s) - 3; i > 0; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

// Count spells a number of things.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Grouped(n) + " " + noun + "s"
}

// Sentence gives a reason a capital and a full stop. A Greek symbol keeps its case.
func Sentence(s string) string {
	if s == "" {
		return ""
	}
	if s[0] < unicode.MaxASCII {
		s = strings.ToUpper(s[:1]) + s[1:]
	}
	return strings.TrimSuffix(s, ".") + "."
}

// Listed joins words as in "a, b and c".
func Listed(words []string) string {
	if n := len(words) - 1; n > 0 {
		return strings.Join(words[:n], ", ") + " and " + words[n]
	}
	return strings.Join(words, "")
}

var (
	symbols = strings.NewReplacer("^(1/(1+α))", "<sup>1/(1+α)</sup>", "^(1+α)", "<sup>1+α</sup>", "^(−2−α)", "<sup>−2−α</sup>",
		"D_eff", "D<sub>eff</sub>", "D₁₊α", "D<sub>1+α</sub>", "D₂", "D<sub>2</sub>", "m⁰", "m<sup>0</sup>")
	exponent = regexp.MustCompile(`\b(\d(?:\.\d+)?)e(?:\+|(-))0*(\d+)\b`)
	negative = regexp.MustCompile(`(^|[ (>])-([\d∞])`)
	quoted   = regexp.MustCompile("`([^`]+)`")
)

// Typeset escapes the product's own words, and sets their symbols and numbers properly.
func Typeset(s string) template.HTML {
	s = exponent.ReplaceAllString(html.EscapeString(text.Printable(s)), "$1×10<sup>$2$3</sup>")
	s = quoted.ReplaceAllString(negative.ReplaceAllString(s, "$1−$2"), "<code>$1</code>")
	return template.HTML(symbols.Replace(s))
}

// About spells x to two digits.
func About(x float64) string { return text.Rounded(twoDigits(x)) }

func twoDigits(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 2, 64), 64)
	return rounded
}

// Time spells a time to two digits. Many seconds become minutes, hours or days.
func Time(t float64, unit string) string {
	for _, larger := range []struct {
		name    string
		seconds float64
	}{{"days", 86400}, {"h", 3600}, {"min", 60}} {
		if unit == "s" && t >= 3*larger.seconds {
			return About(t/larger.seconds) + " " + larger.name
		}
	}
	if unit == "frame" && About(t) != "1" {
		unit = "frames"
	}
	return About(t) + text.Suffix(unit)
}

// Open stands for a value that the data do not establish.
const Open = "open"

// Interval spells a quantity with its interval, to the digits that the interval warrants.
func Interval(q *estimate.Quantity) string {
	if q == nil || q.Open {
		return Value(q)
	}
	switch low, high := q.Interval(); {
	case math.IsInf(low, -1) && math.IsInf(high, 1) || low == high:
		return text.Rounded(q.Value) + " (no interval)"
	case math.IsInf(low, -1):
		return fmt.Sprintf("%s (up to %s)", About(q.Value), About(high))
	case math.IsInf(high, 1):
		return fmt.Sprintf("%s (%s or more)", About(q.Value), About(low))
	case low > 0 && high > 10*low: // digits that go by the width would make the small end 0
		return fmt.Sprintf("%s (%s to %s)", About(q.Value), About(low), About(high))
	case text.Rounded(low) == text.Rounded(high):
		digits := min(7, max(4, 2+int(math.Log10(math.Abs(high)/(high-low)))))
		return fmt.Sprintf("%.*g (%.*g to %.*g)", digits, q.Value, digits, low, digits, high)
	default:
		return fmt.Sprintf("%s (%s to %s)", toWidth(q.Value, high-low), toWidth(low, high-low), toWidth(high, high-low))
	}
}

// toWidth spells x down to the second digit of an interval's width, and to three digits at most.
func toWidth(x, width float64) string {
	place := max(math.Floor(math.Log10(width/2.5)), math.Floor(math.Log10(math.Abs(x)))-2)
	if math.Abs(x) >= width/100 {
		place = min(place, math.Floor(math.Log10(math.Abs(twoDigits(x))))-1)
	}
	x = math.Round(x/math.Pow(10, place))*math.Pow(10, place) + 0 // adding 0 turns −0 into 0
	if place < 0 && place > -6 {
		return strconv.FormatFloat(x, 'f', int(-place), 64)
	}
	return text.Rounded(x)
}

// Value spells a quantity without its interval.
func Value(q *estimate.Quantity) string {
	switch {
	case q == nil:
		return "–"
	case q.Open:
		return Open
	}
	return text.Rounded(q.Value)
}
