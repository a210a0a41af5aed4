package figure

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"html"
	"html/template"
	"io"
	"strings"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/levyfit/levyfit/internal/text"
)

// Render returns the figure as "svg", "pdf" or "png", or its numbers as "csv".
func (f Figure) Render(format string) ([]byte, error) {
	width, height := f.size()
	var canvas vg.CanvasWriterTo
	switch format {
	case "csv":
		return f.numbers()
	case "svg":
		canvas = &measured{Canvas: vgsvg.New(width, height)}
	case "pdf":
		canvas = outlined{vgpdf.New(width, height)}
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(200))}
	default:
		return nil, fmt.Errorf("unknown figure format %q", format)
	}
	f.draw(draw.New(canvas))
	var out bytes.Buffer
	_, err := canvas.WriteTo(&out)
	return out.Bytes(), err
}

// measured gives each text of an SVG the width that it was laid out for, so
// that labels do not collide where a viewer substitutes a wider font.
type measured struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *measured) FillString(face font.Face, at vg.Point, s string) {
	c.widths = append(c.widths, face.Width(s))
	c.Canvas.FillString(face, at, s)
}

func (c *measured) WriteTo(w io.Writer) (int64, error) {
	var svg strings.Builder
	if _, err := c.Canvas.WriteTo(&svg); err != nil {
		return 0, err
	}
	parts := strings.Split(svg.String(), "<text ")
	for i, width := range c.widths {
		parts[i+1] = fmt.Sprintf(`textLength="%.1f" lengthAdjust="spacingAndGlyphs" `, width) + strings.Replace(parts[i+1],
			"Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal", "Liberation Sans,Arial,Helvetica,sans-serif", 1)
	}
	n, err := io.WriteString(w, strings.Join(parts, "<text "))
	return int64(n), err
}

// Inline turns an SVG from Render into an element of a page. All text in it is escaped already.
func Inline(svg []byte, label string) template.HTML {
	_, element, _ := strings.Cut(string(svg), "<svg ")
	return template.HTML(`<svg role="img" aria-label="` + html.EscapeString(label) + `" ` + element)
}

// numbers writes one row for each point of each series.
func (f Figure) numbers() ([]byte, error) {
	records := [][]string{{"panel", "series", "x", "y", "low", "high", "x_label", "y_label"}}
	for _, row := range f.Rows {
		for _, p := range row.Panels {
			for _, s := range p.Series {
				records = append(records, p.records(s)...)
			}
		}
	}
	var out bytes.Buffer
	err := csv.NewWriter(&out).WriteAll(records)
	return out.Bytes(), err
}

func (p Panel) records(s Series) [][]string {
	xLabel, yLabel := p.X.Label, p.Y.Label
	if s.Kind == Disc {
		xLabel, yLabel = "outer radius, as "+xLabel, s.Scale.Label
	}
	records := make([][]string, max(len(s.X), len(s.Y)))
	for i := range records {
		cell := func(values []float64) string {
			if i >= len(values) {
				return ""
			}
			return strings.Replace(text.Number(values[i]), "-Inf", "'-Inf", 1) // bare, it is a formula
		}
		y := cell(s.Y)
		if s.Kind == Intervals && s.Y[i] >= 0 && s.Y[i] < float64(len(p.Y.Names)) {
			y = text.Cell(p.Y.Names[int(s.Y[i])])
		}
		x := cell(s.X)
		if p.X.Names != nil && i < len(s.X) && s.X[i] > -0.5 && s.X[i] < float64(len(p.X.Names))-0.5 {
			x = text.Cell(p.X.Names[int(s.X[i]+0.5)])
		}
		records[i] = []string{text.Cell(p.Title), text.Cell(s.Name), x, y, cell(s.Low), cell(s.High), text.Cell(xLabel), text.Cell(yLabel)}
	}
	return records
}

// outlined draws text as shapes, since vgpdf's fonts hold no Greek letters.
type outlined struct{ *vgpdf.Canvas }

func (c outlined) FillString(face font.Face, at vg.Point, s string) {
	var (
		buffer sfnt.Buffer
		path   vg.Path
	)
	const em = 1024
	point := func(p fixed.Point26_6) vg.Point {
		return at.Add(vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}.Scale(face.Font.Size / (64 * em)))
	}
	for _, r := range s {
		glyph, _ := face.Face.GlyphIndex(&buffer, r) // glyph 0 stands for a missing one
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, fixed.I(em), nil)
		var pen vg.Point
		for _, segment := range segments {
			a, b := point(segment.Args[0]), point(segment.Args[1])
			switch segment.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(a)
				pen = a
			case sfnt.SegmentOpLineTo:
				path.Line(a)
				pen = a
			default: // TrueType curves are quadratic, and those of PDF cubic
				path.CubeTo(pen.Add(a.Sub(pen).Scale(2.0/3)), b.Add(a.Sub(b).Scale(2.0/3)), b)
				pen = b
			}
		}
		at.X += face.Width(string(r))
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}
