package ingest

import (
	"archive/zip"
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"
)

type sheet struct {
	name   string
	rows   [][]any
	hidden bool
	// formats has a number format by column letter: an id or a code.
	formats map[string]any
}

func workbook(sheets ...sheet) []byte {
	f := excelize.NewFile()
	must(0, f.SetSheetName("Sheet1", sheets[0].name))
	for _, s := range sheets {
		must(f.NewSheet(s.name))
		for i, row := range s.rows {
			must(0, f.SetSheetRow(s.name, fmt.Sprint("A", i+1), &row))
		}
		for column, format := range s.formats {
			style := &excelize.Style{}
			if code, custom := format.(string); custom {
				style.CustomNumFmt = &code
			} else {
				style.NumFmt = format.(int)
			}
			must(0, f.SetCellStyle(s.name, column+"1", fmt.Sprint(column, len(s.rows)), must(f.NewStyle(style))))
		}
		must(0, f.SetSheetVisible(s.name, !s.hidden))
	}
	return must(f.WriteToBuffer()).Bytes()
}

var plainCells = [][]any{{"track_id", "t", "x", "y"}, {1, 0, 0, 0}, {1, 0.5, 3, 4}, {2, 0, 1, 1}, {2, 0.5, 1, 2}}

func TestChoiceOfSheet(t *testing.T) {
	notes := sheet{name: "Notes", rows: [][]any{{"dish", 2}}}
	good := sheet{name: "Day 1", rows: plainCells}
	other := sheet{name: "Day 2", rows: plainCells[:3]}
	hidden := sheet{name: "Old", rows: plainCells[:3], hidden: true}
	for _, c := range []struct {
		chosen string
		sheets []sheet
	}{{"", []sheet{notes, hidden, good}}, {"day 1", []sheet{other, good}}, {"2", []sheet{other, good}}} {
		d := readText(t, Options{Sheet: c.chosen}, string(workbook(c.sheets...)))
		equal(t, "tracks", d.Tracks, plainTracks)
		equal(t, "format and sheet", d.Summary.Files[0].Format+" "+d.Summary.Files[0].Sheet, "xlsx Day 1")
	}
	both := string(workbook(good, other))
	wantError(t, readError(t, Options{}, both), `["Day 1" "Day 2"] all hold tracks`, "input.sheet")
	wantError(t, readError(t, Options{Sheet: "Day 3"}, both), `the sheets are ["Day 1" "Day 2"]`)
}

func TestWorkbookCells(t *testing.T) {
	rows := [][]any{{"id", "t", "x", "y", "note"}, {1, 0, 1.234, 0.123456789012345}, {1, 1, 2.345, 7, "a\nb", "aside"}, {1, 2, 3}}
	book := string(workbook(sheet{name: "A", rows: rows, formats: map[string]any{"C": `0.0 "mm"`, "D": 2}}))
	for _, decimal := range []string{"", "comma"} {
		d := readText(t, Options{Decimal: decimal}, book)
		equal(t, "stored, not displayed, values", d.Tracks[0].Pos, [][]float64{{1.234, 2.345}, {0.123456789012345, 7}})
		equal(t, "skipped", d.Summary.Skipped, Skipped{NoPosition: 1})
	}
	bad := slices.Concat(rows, [][]any{nil, {1, 3, "oops", 0}})
	wantError(t, readError(t, Options{}, string(workbook(sheet{name: "A", rows: bad}))), `a.csv:6: column "x" holds "oops"`, `sheet "A"`)
}

func TestWorkbookTimes(t *testing.T) {
	const step = 1.5 / 86400
	for _, c := range []struct {
		format any
		start  float64
	}{{22, 45000.5}, {"dd/mm/yyyy", 45001 - step}, {"[$-F400]h:mm:ss\\ AM/PM", 0.25}, {"[h]:mm:ss.0", 1 - step}, {47, 0}} {
		rows := [][]any{{"time", "x", "y"}, {c.start, 0, 0}, {c.start + step, 1, 1}, {c.start + 2*step, 2, 3}}
		d := readText(t, Options{}, string(workbook(sheet{name: "A", rows: rows, formats: map[string]any{"A": c.format}})))
		equal(t, fmt.Sprint("interval under format ", c.format), fmt.Sprint(d.FrameInterval, " ", d.Units.Time), "1.5 s")
	}
}

func TestBadWorkbooks(t *testing.T) {
	book := workbook(sheet{name: "A", rows: plainCells})
	wantError(t, readError(t, Options{}, string(book[:len(book)/2])), "cannot read this workbook")

	archive := func(size uint64) string {
		var out bytes.Buffer
		z := zip.NewWriter(&out)
		must(z.CreateRaw(&zip.FileHeader{Name: "tracks.csv", UncompressedSize64: size}))
		must(0, z.Close())
		return out.String()
	}
	wantError(t, readError(t, Options{}, archive(0)), "not an xlsx workbook")
	wantError(t, readError(t, Options{}, archive(3<<30)), "limit")
}
