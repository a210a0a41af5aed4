package ingest

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
)

func TestTextAroundTheTable(t *testing.T) {
	byPosition := Options{Columns: Columns{Track: "1", T: "2", X: "3", Y: "4"}}
	rows := strings.TrimPrefix(plain, "track_id,t,x,y\n")
	for name, c := range map[string]struct {
		o        Options
		text     string
		warnings []string
	}{
		"NumPy header":      {text: "# made by hand today\n\n# id t x y\n" + strings.ReplaceAll(rows, ",", " ")},
		"old header":        {text: "# track_id,t,y,x\n" + plain},
		"column named #":    {text: "#,track_id,t,x,y\n1,1,0,0,0\n2,1,0.5,3,4\n3,2,0,1,1\n4,2,0.5,1,2\n"},
		"sep line":          {text: "sep=;\r\n" + strings.ReplaceAll(plain, ",", ";")},
		"Markdown fence":    {text: "```csv\n" + plain + "```\n"},
		"DOS end mark":      {text: plain + "\x1a"},
		"long preamble":     {text: strings.Repeat("# setting, 1, 2\n", 5000) + plain},
		"skipped lines":     {o: Options{SkipLines: 2}, text: "\"unclosed\nid,t,x\n" + plain},
		"lists in a column": {text: strings.ReplaceAll(strings.ReplaceAll(plain, ",", "\t"), "\n", "\t1,2,3,4,5,6,7,8,9\n")},
		"bare semicolons":   {o: byPosition, text: strings.NewReplacer(",", ";", ".", ",").Replace(rows)},
		"bare spaces":       {o: byPosition, text: "1 0,0 0,0 0,0\n1 0,5 3,0 4,0\n2 0,0 1,0 1,0\n2 0,5 1,0 2,0\n"},
		"ids as decimals":   {text: "id;t;x;y\n1,0;0;0;0\n1;0,5;3;4\n2,0;0;1;1\n2,0;0,5;1;2\n"},
		"commented row":     {text: plain + "#2,1,5,5\n", warnings: []string{"commented_rows"}},
		"totals":            {text: plain + "\nTotal,1,5,7\n,Mean:,1.25,1.75\n", warnings: []string{"summary_rows"}},
	} {
		t.Run(name, func(t *testing.T) {
			d := readText(t, c.o, c.text)
			equal(t, "tracks", d.Tracks, plainTracks)
			wantWarnings(t, d, c.warnings...)
		})
	}
	equal(t, "ids", ids(readText(t, Options{}, plain+"Max,0,0,0\nMax,0.5,1,1\n")), []string{"1", "2", "Max"})
	equal(t, "ids", ids(readText(t, Options{}, "id,t,x,y\n#1,0,0,0\n#1,1,1,1\n")), []string{"#1"})
	equal(t, "ids", ids(readText(t, Options{}, "id,t,x,y\n\u00e9,0,0,0\ne\u0301,1,1,1\n")), []string{"\u00e9"})
}

func TestDecimalMarks(t *testing.T) {
	for _, c := range []struct{ sep, decimal, a, b, want string }{
		{",", "", "1.234", "100", "[1.234 100]"},
		{"\t", "", "1.234", "2.345", "[1.234 2.345]"},
		{"\t", "", "916", "920.500", "[916 920.5]"},
		{"\t", "", "1,234", "2,5", "[1.234 2.5]"},
		{"\t", "", "1,234", "0,250", "[1.234 0.25]"},
		{"\t", "", "1,234", "2,345.5", "[1234 2345.5]"},
		{";", "", "1.234", "\u22121.002.345,5", "[1234 -1.0023455e+06]"},
		{";", "", "1 234", "2 345", "[1234 2345]"},
		{";", "", "1,234", "2,345", "[1.234 2.345] decimal_assumed"},
		{"\t", "comma", "1,234", "2.345", "[1.234 2345]"},
		{"\t", "point", "1,234", "2.345", "[1234 2.345]"},
		{"\t", "", "1,234", "2,345", `a.csv:2: column "x" holds "1,234", which is ambiguous`},
		{",", "", `"1,234"`, "7", "input.decimal=comma"},
		{"\t", "", "2.5", "1,234", `a.csv:3: column "x" holds "1,234", which is ambiguous`},
		{";", "", "2,5", "1.234", "ambiguous"},
		{";", "", "987", "1.012", "ambiguous"},
		{";", "", "987", "1,012", "ambiguous"},
		{";", "", "1.234.567", "12.345.678", "ambiguous"},
		{";", "", "2.5", "3,25", `a.csv:3: column "x" holds "3,25", but the file is read with a decimal point`},
		{";", "comma", "1", "2.5", "read with a decimal comma"},
		{";", "", "1,5", "12,34,5", "not a finite number"},
		{",", "", "1", "2,5", "unquoted decimal comma"},
	} {
		text := strings.ReplaceAll(fmt.Sprintf("t|x|y\n0|%s|0\n1|%s|1\n", c.a, c.b), "|", c.sep)
		d, err := Read(t.Context(), []string{writeFile(t, "a.csv", text)}, Options{Decimal: c.decimal})
		if c.want[0] != '[' {
			wantError(t, err, c.want)
			continue
		} else if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		got := fmt.Sprint(d.Tracks[0].Pos[0])
		for _, w := range d.Warnings {
			if strings.HasPrefix(w.Code, "decimal") {
				got += " " + w.Code
			}
		}
		equal(t, fmt.Sprintf("%q", text), got, c.want)
	}
}

// The rows span several blocks, and the decimal mark shows only in the last.
func TestLongText(t *testing.T) {
	const rows = 60_000
	var b strings.Builder
	b.WriteString("t;x;y\n")
	for i := range rows {
		fmt.Fprintf(&b, "%d;%d;%d\n", i, i%7, i%5)
	}
	for _, end := range []string{"\n", "\r", "\r\n", "\r\r\n"} {
		text := strings.ReplaceAll(b.String()+"60000;2,5;0\nsum;1;1\n", "\n", end)
		d := readText(t, Options{}, text)
		equal(t, "last x", d.Tracks[0].Pos[0][rows:], []float64{2.5})
		wantError(t, readError(t, Options{}, text+"60001;oops;0"), "a.csv:60003:")
	}
}

func TestCodePages(t *testing.T) {
	const text = "id,t,x,y\n%[1]s,0,0,0\n%[1]s,1,1,1\n"
	russian := must(charmap.Windows1251.NewEncoder().String(fmt.Sprintf(text, "мышь")))
	equal(t, "ids", ids(readText(t, Options{Encoding: "cp1251"}, russian)), []string{"мышь"})
	wantWarnings(t, readText(t, Options{}, russian), "encoding_assumed")
	equal(t, "ids with a stray byte", ids(readText(t, Options{}, "id,t,x,y\nRéné,0,0,0\nR\xE9né,1,1,1\n")), []string{"Réné"})
	sjis := must(japanese.ShiftJIS.NewEncoder().String(fmt.Sprintf(text, "細胞")))
	equal(t, "ids", ids(readText(t, Options{Encoding: "CP932"}, sjis)), []string{"細胞"})
}

func TestRefusedText(t *testing.T) {
	packed := string(gzipped([]byte(plain)))
	for _, c := range []struct {
		o          Options
		text, want string
	}{
		{Options{}, packed[:len(packed)-4], "cut short"},
		{Options{}, packed[:len(packed)-8] + "\x00\x00\x00\x00\x00\x00\x00\x00", "damaged"},
		{Options{}, "\x89HDF\r\n", "HDF5"},
		{Options{}, "id,t,x,y,note\n1,0,0,0,same\n1,1,1,1,\"\n1,2,2,2,\"\n", "a.csv:3: a quotation mark opens a cell that swallows"},
		{Options{}, plain + "1,2,3," + strings.Repeat("4", 17<<20) + "\n", "a.csv:6: the row is longer than the limit of 16 MiB"},
		{Options{}, strings.Repeat("a,", 100_000) + "a\n", "a.csv:1: the row has more than the limit of 100000 cells"},
		{Options{SkipLines: 99}, plain, "input.skip_lines"},
		{Options{SkipLines: -1}, plain, "skip_lines must"},
		{Options{Encoding: "klingon"}, plain, `encoding "klingon" is unknown`},
		{Options{Separator: ":"}, plain, "separator must"},
		{Options{Decimal: "."}, plain, "decimal must"},
	} {
		wantError(t, readError(t, c.o, c.text), c.want)
	}
}
