package ingest

import (
	"bytes"
	"compress/gzip"
	"flag"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"
)

// checkSeeded runs a property on the same cases each time, unless -rapid.seed is given.
func checkSeeded(t *testing.T, property func(*rapid.T)) {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		must(0, seed.Set("1"))
	}
	must(0, flag.Set("rapid.nofailfile", "true"))
	rapid.Check(t, property)
}

// drawTracks returns tracks in the order of their ids, and a shuffled table of
// them. Its cells are strings, numbers, or NaN for a lost position.
func drawTracks(t *rapid.T, digits int) (tracks []Track, rows [][]any, lost int) {
	prefix := rapid.SampledFrom([]string{"", "cell", "zellé ", `a,"b";`, "#"}).Draw(t, "id")
	coordinate := rapid.OneOf(
		rapid.Map(rapid.IntRange(-2e6, 2e6), func(n int) float64 { return float64(n) / 1000 }),
		rapid.Map(rapid.Float64Range(-1e7, 1e7), func(v float64) float64 {
			return must(strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64))
		}))
	for k := range rapid.IntRange(1, 4).Draw(t, "tracks") {
		track := Track{ID: fmt.Sprint(prefix, k), Pos: make([][]float64, 2)}
		for i := range rapid.IntRange(3, 8).Draw(t, "points") {
			time, x, y := float64(i)/4, coordinate.Draw(t, "x"), coordinate.Draw(t, "y")
			track.T, track.Pos[0], track.Pos[1] = append(track.T, time), append(track.Pos[0], x), append(track.Pos[1], y)
			rows = append(rows, []any{track.ID, time, x, y, "ok"})
		}
		if rapid.Bool().Draw(t, "lost") {
			rows, lost = append(rows, []any{track.ID, 9.0, math.NaN(), math.NaN(), "lost; \"no, really\"\nlost"}), lost+1
		}
		tracks = append(tracks, track)
	}
	return tracks, rapid.Permutation(rows).Draw(t, "order"), lost
}

// spelling is one way to save a table as text.
type spelling struct {
	Sep, Pad, Mark, Group, Missing, LineEnd, Filler, Title string
	Format                                                 byte
	QuoteAll, Trailing, Upper, FinalEnd, Gzip              bool
	Encoding                                               string
}

var testEncodings = map[string]encoding.Encoding{
	"utf-8": unicode.UTF8, "utf-8 bom": unicode.UTF8BOM, "cp1252": charmap.Windows1252,
	"utf-16le bom": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "utf-16le": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	"utf-16be bom": unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "utf-16be": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	"utf-32 bom": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
}

func drawSpelling(t *rapid.T) spelling {
	pick := func(label string, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, label) }
	maybe := func(label string) bool { return rapid.Bool().Draw(t, label) }
	return spelling{
		Sep: pick("separator", ",", ";", "\t", " ", "|"), Pad: pick("padding", "", " "),
		Mark: pick("decimal mark", ".", ","), Group: pick("thousands", "", "\u00A0", "'"), Format: pick("format", "f", "E")[0],
		Missing:  pick("missing", "", "NA", "nan", "n/a", "#N/A", "#DIV/0!", "-", "NULL", "-nan(ind)"),
		LineEnd:  pick("line end", "\n", "\r\n", "\r", "\r\r\n"),
		Filler:   pick("filler", "", "\n", "   \n", "SEPSEPSEPSEP\n", "# paused, \"briefly\n", "% note\n", "// 1\n"),
		Title:    pick("title", "", "Tracks of 3 May, dish 2; final\n\n", "# Exported: 2020-10-02\n# by \"me\n", "\nPosition\n ===== \n", "fpsSEP4\n"),
		Encoding: pick("encoding", "utf-8", "utf-8 bom", "cp1252", "utf-16le bom", "utf-16le", "utf-16be bom", "utf-16be", "utf-32 bom"),
		QuoteAll: maybe("quote all"), Trailing: maybe("trailing"), Upper: maybe("upper"), FinalEnd: maybe("final end"), Gzip: maybe("gzip"),
	}
}

func (s spelling) cell(value any) string {
	text, isText := value.(string)
	if v, _ := value.(float64); math.IsNaN(v) {
		text = s.Missing
	} else if !isText {
		whole, decimals, found := strings.Cut(strconv.FormatFloat(v, s.Format, -1, 64), ".")
		for i := len(whole) - 3; s.Format == 'f' && i > strings.Count(whole, "-"); i -= 3 {
			whole = whole[:i] + s.Group + whole[i:]
		}
		if text = whole; found {
			text += s.Mark + decimals
		}
	}
	if s.QuoteAll || strings.ContainsAny(text, s.Sep+"\"\n") || text == "" && s.Sep == " " {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

func (s spelling) write(rows [][]any) []byte {
	header := []any{"track", "t (s)", "x (µm)", "y (µm)", "note"}
	if s.Upper {
		header = []any{"TRACK", "T (S)", "X (µM)", "Y (µM)", "NOTE"}
	}
	text := s.Title
	for i, row := range slices.Concat([][]any{header}, rows) {
		var cells []string
		for _, value := range row {
			cells = append(cells, s.cell(value))
		}
		if s.Trailing {
			cells = append(cells, "")
		}
		if text += strings.Join(cells, s.Sep+s.Pad) + "\n"; i%4 == 2 {
			text += s.Filler
		}
	}
	if !s.FinalEnd {
		text = strings.TrimSuffix(text, "\n")
	}
	data := must(testEncodings[s.Encoding].NewEncoder().Bytes([]byte(strings.NewReplacer("\n", s.LineEnd, "SEP", s.Sep).Replace(text))))
	if s.Gzip {
		return gzipped(data)
	}
	return data
}

func gzipped(data []byte) []byte {
	var packed bytes.Buffer
	z := gzip.NewWriter(&packed)
	must(z.Write(data))
	must(0, z.Close())
	return packed.Bytes()
}

func wantDrawn(t *rapid.T, data []byte, want []Track, lost int) {
	d, err := Read(t.Context(), []string{"-"}, Options{Stdin: bytes.NewReader(data), Placeholders: "keep"})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := fmt.Sprint(d.Tracks, d.Units, d.Summary.Skipped), fmt.Sprint(want, Units{"µm", "s"}, Skipped{NoPosition: lost}); got != want {
		t.Fatalf("got  %s\nwant %s", got, want)
	}
}

func TestEverySpellingReadsAlike(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		for range 5 {
			want, rows, lost := drawTracks(t, 17)
			s := drawSpelling(t)
			if strings.HasPrefix(want[0].ID, "#") && (s.Title != "" || s.Filler != "") {
				s.QuoteAll = true // or nothing tells the rows from the comments
			}
			wantDrawn(t, s.write(rows), want, lost)
		}
	})
}

func TestWorkbooksReadLikeText(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		want, rows, lost := drawTracks(t, 15) // as many as Excel stores
		rows = slices.Concat([][]any{{"track", "t (s)", "x (µm)", "y (µm)", "note"}}, rows)
		s := spelling{Sep: "\x00", Format: 'f', Mark: rapid.SampledFrom([]string{"", ".", ","}).Draw(t, "mark, if typed as text")}
		for _, row := range rows {
			for i, value := range row {
				if v, ok := value.(float64); ok && (s.Mark != "" || math.IsNaN(v)) {
					row[i] = s.cell(v)
				}
			}
		}
		if rapid.Bool().Draw(t, "title") {
			rows = slices.Concat([][]any{{"Dish 2, \"final\""}, nil}, rows)
		}
		sheets := []sheet{{name: "Tracks", rows: rows}, {name: "Notes", rows: [][]any{{"by", "me"}, {"dish", 2}}}}
		wantDrawn(t, workbook(rapid.Permutation(sheets).Draw(t, "sheets")...), want, lost)
	})
}
