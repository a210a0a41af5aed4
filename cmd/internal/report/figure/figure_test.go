package figure

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func rendered(t rapid.TB, f Figure, format string) []byte {
	t.Helper()
	content, err := f.Render(format)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// texts parses an SVG strictly, and returns what it spells out.
func texts(t rapid.TB, svg []byte) (all []string) {
	t.Helper()
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return all
		} else if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok {
			all = append(all, string(data))
		}
	}
}

func single(p Panel) Figure { return Figure{Rows: []Row{{Height: 150, Panels: []Panel{p}}}} }

func TestAnyNumbersCanBeDrawn(t *testing.T) {
	number := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{0, 1, -1, 1 + 1e-15, 1e-149, 1e149, math.NaN(), math.Inf(1), math.Inf(-1)}))
	rapid.Check(t, func(t *rapid.T) {
		s := Series{Name: "s", Kind: Kind(rapid.IntRange(int(Line), int(Vertical)).Draw(t, "kind")), Style: Nth(1)}
		for range rapid.IntRange(0, 4).Draw(t, "n") {
			s.AddRange(number.Draw(t, "x"), number.Draw(t, "y"), number.Draw(t, "low"), number.Draw(t, "high"))
		}
		p := Panel{X: Axis{Log: rapid.Bool().Draw(t, "log x")}, Y: Axis{Log: rapid.Bool().Draw(t, "log y")}, Series: []Series{s}}
		p.Square = !p.X.Log && !p.Y.Log && rapid.Bool().Draw(t, "square")
		svg := rendered(t, single(p), "svg")
		if texts(t, svg); bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
			t.Fatalf("the SVG holds a number that is none:\n%s", svg)
		}
		rendered(t, single(p), "csv")
	})
}

func TestNamesStayText(t *testing.T) {
	const name = `=1+<text a="b">&</svg>`
	s := Series{Name: name, Kind: Intervals}
	s.AddRange(2, 0, math.Inf(-1), 3)
	f := single(Panel{Title: name, X: Axis{Label: "bell\a"}, Y: Axis{Names: []string{name}}, Series: []Series{s}})

	if n := strings.Count(strings.Join(texts(t, rendered(t, f, "svg")), "\n"), name); n != 3 {
		t.Errorf("the name is spelled out %d times, want it in the legend, the title and the list", n)
	}
	records, err := csv.NewReader(bytes.NewReader(rendered(t, f, "csv"))).ReadAll()
	if want := []string{"'" + name, "'" + name, "2", "'" + name, "'-Inf", "3"}; err != nil || !slices.Equal(records[1][:6], want) {
		t.Errorf("the CSV is %q, %v; want a row that begins %q", records, err, want)
	}
}

func TestFormats(t *testing.T) {
	f := single(Panel{Title: "α", Series: []Series{{X: []float64{0, 1}, Y: []float64{1, 2}}}})
	for format, opening := range map[string]string{"svg": "<?xml", "pdf": "%PDF", "png": "\x89PNG", "csv": "panel,"} {
		if !bytes.HasPrefix(rendered(t, f, format), []byte(opening)) {
			t.Errorf("the %s does not begin with %q", format, opening)
		}
	}
	if _, err := f.Render("gif"); err == nil {
		t.Error("an unknown format gave no error")
	}
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		axis      Axis
		low, high float64
		want      string
	}{
		{Axis{}, -0.12, 0.12, "−0.1 −0.05 0 0.05 0.1"},
		{Axis{Log: true}, 5e-5, 0.2, "1e−4 0.001 0.01 0.1"},
		{Axis{Log: true}, 1.5, 11, "2 5 10"},
		{Axis{Log: true}, 1.9, 2.45, "1.9 2 2.1 2.2 2.3 2.4"},
	} {
		var labels []string
		for _, tick := range c.axis.Ticks(c.low, c.high) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(strings.Fields(strings.Join(labels, " ")), " "); got != c.want {
			t.Errorf("from %g to %g the ticks are %q, want %q", c.low, c.high, got, c.want)
		}
	}
}
