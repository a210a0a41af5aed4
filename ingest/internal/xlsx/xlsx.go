// Package xlsx reads a sheet of an Excel workbook. It hands the sheet to package
// text, one line a row, so that titles, comments, times and numbers typed as text
// mean the same as in a CSV file, and messages name the row.
package xlsx

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/ingest/internal/text"
)

// Magic starts every workbook, as it does any zip archive.
const Magic = "PK\x03\x04"

// maxUnzipped bounds the XML of a workbook, which is held in memory.
const maxUnzipped = 2 << 30

// Book is an open workbook.
type Book struct {
	file  *excelize.File
	dates dateSystem
}

// Open unpacks a workbook.
func Open(r io.Reader) (_ *Book, err error) {
	defer recoverTo(&err)
	// With equal limits, excelize makes no temporary files and needs no Close.
	file, err := excelize.OpenReader(r, excelize.Options{UnzipSizeLimit: maxUnzipped, UnzipXMLSizeLimit: maxUnzipped})
	if errors.Is(err, io.EOF) || err == nil && len(file.GetSheetList()) == 0 {
		return nil, errors.New("a zip archive, but not an xlsx workbook; unpack it, or save the tracks as xlsx or CSV")
	} else if err != nil {
		return nil, unreadable(err)
	}
	dates, err := markDates(file)
	if err != nil {
		return nil, unreadable(err)
	}
	return &Book{file, dates}, nil
}

// recoverTo turns excelize's panics on damaged files into errors.
func recoverTo(err *error) {
	if r := recover(); r != nil {
		*err = unreadable(fmt.Errorf("%v", r))
	}
}

func unreadable(err error) error {
	return fmt.Errorf("cannot read this workbook (%w); save the sheet as CSV", err)
}

// Choose returns the sheet with the chosen name, or else position from 1. With no
// choice, it returns the one visible sheet that holds tracks; if none does, the
// longest, whose faults are the likeliest to be of interest. The choice
// "all" returns every one that holds tracks.
func (b *Book) Choose(chosen string, o text.Options, holdsTracks func(table.Head) bool) ([]string, error) {
	sheets := b.file.GetSheetList()
	if sheet, err := named(sheets, chosen); chosen != "" && (err == nil || !strings.EqualFold(chosen, "all")) {
		return []string{sheet}, err
	}
	if len(sheets) == 1 {
		return sheets, nil
	}
	var found []string
	longest, mostRows := sheets[0], 0
	for _, sheet := range sheets {
		if visible, err := b.file.GetSheetVisible(sheet); err == nil && !visible {
			continue
		}
		t, err := b.open(sheet, o, probeRows)
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w; to pass over it, choose another with input.sheet", sheet, err)
		}
		if rows := len(t.Head().Rows); rows > mostRows {
			longest, mostRows = sheet, rows
		}
		if len(t.Head().Rows) > 1 && holdsTracks(t.Head()) {
			found = append(found, sheet)
		}
	}
	if len(found) > 1 && chosen == "" {
		return nil, fmt.Errorf("the sheets %s all hold tracks; choose one with --set input.sheet=NAME, or pool them with input.sheet=all", list(found))
	}
	return append(found, longest)[:max(1, len(found))], nil
}

func named(sheets []string, chosen string) (string, error) {
	if i := slices.IndexFunc(sheets, func(s string) bool { return strings.EqualFold(strings.TrimSpace(s), strings.TrimSpace(chosen)) }); i >= 0 {
		return sheets[i], nil
	}
	if n, err := strconv.Atoi(chosen); err == nil && 1 <= n && n <= len(sheets) {
		return sheets[n-1], nil
	}
	return "", fmt.Errorf("input.sheet is %q, but the sheets are %s", chosen, list(sheets))
}

func list(sheets []string) string {
	const shown = 20
	if len(sheets) > shown {
		return fmt.Sprintf("%q and %d more", sheets[:shown], len(sheets)-shown)
	}
	return fmt.Sprintf("%q", sheets)
}

// probeRows is how much of a sheet is read to tell what it holds.
const probeRows = 512

// Sheet is a sheet as a table.
type Sheet struct {
	*text.Table
	unsaved map[int]string
}

// Sheet opens a sheet.
func (b *Book) Sheet(name string, o text.Options) (*Sheet, error) {
	unsaved, err := b.checkXML(name)
	if err != nil {
		return nil, err
	}
	t, err := b.open(name, o, excelize.TotalRows)
	return &Sheet{t, unsaved}, err
}

// Scan refuses a column of formulas that were never worked out, which would read as empty.
func (s *Sheet) Scan(ctx context.Context, req table.Request, emit func(*table.Batch) error) error {
	for _, c := range slices.Concat(req.Numbers, req.Labels) {
		if at := s.unsaved[c.Index]; at != "" && !c.Block {
			return fmt.Errorf("the formulas of column %q have no saved value, from cell %s on; open the workbook in Excel or LibreOffice, and save it", c.Name, at)
		}
	}
	return s.Table.Scan(ctx, req, emit)
}

func (b *Book) open(sheet string, o text.Options, rows int) (*text.Table, error) {
	r := &sheetReader{dates: b.dates, lastRow: rows + min(o.SkipLines, excelize.TotalRows)}
	if o.Decimal == "comma" {
		r.respell = func(row int, cells []string) { b.withDecimalCommas(sheet, row, cells) }
	}
	var err error
	if r.values, err = b.file.Rows(sheet); err == nil && b.dates.used {
		r.marks, err = b.file.Rows(sheet)
	}
	if err != nil {
		return nil, unreadable(err)
	}
	return text.Open(r, text.Options{Separator: "comma", Encoding: "utf-8", Decimal: o.Decimal, SkipLines: o.SkipLines, Grid: true})
}

// withDecimalCommas writes stored numbers as the user says that those typed as
// text are written, or 1.234 would be taken for a thousand and more.
func (b *Book) withDecimalCommas(sheet string, row int, cells []string) {
	for i, c := range cells {
		if _, err := strconv.ParseFloat(c, 64); err != nil || !strings.Contains(c, ".") {
			continue
		}
		name, _ := excelize.CoordinatesToCellName(i+1, row)
		if kind, err := b.file.GetCellType(sheet, name); err != nil || kind != excelize.CellTypeSharedString && kind != excelize.CellTypeInlineString {
			cells[i] = strings.Replace(c, ".", ",", 1)
		}
	}
}
