// Package native reads the trackers' own files that are not tables, TrackMate's
// XML and MTrackJ's .mdf, and presents each as the table that its tracker exports.
package native

import (
	"bytes"
	"context"
	"io"
	"math"
	"strconv"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/table"
)

// Format returns "xml" or "mdf" for the start of such a file, and otherwise "".
func Format(start []byte) string {
	start, _ = io.ReadAll(asUTF8(bytes.NewReader(start))) // what could be decoded is enough
	start = bytes.TrimSpace(start)
	for _, opening := range []string{"<?xml", "<!--", "<TrackMate", "<Tracks"} {
		if bytes.HasPrefix(start, []byte(opening)) {
			return "xml"
		}
	}
	if line, _, _ := bytes.Cut(start, []byte("\n")); bytes.HasPrefix(line, []byte("MTrackJ ")) && bytes.Contains(line, []byte("Data File")) {
		return "mdf"
	}
	return ""
}

// Open reads all of a file that has a Format.
func Open(format string, r io.Reader) (table.Table, error) {
	if format == "mdf" {
		return readMDF(asUTF8(r))
	}
	return readXML(asUTF8(r))
}

// asUTF8 removes a byte-order mark, and decodes UTF-16 if that is what it marks.
func asUTF8(r io.Reader) io.Reader { return transform.NewReader(r, unicode.BOMOverride(transform.Nop)) }

// The number columns, which follow the track id.
const (
	colX = iota
	colY
	colZ
	colFrame
	colTime
	colVisible
	numColumns
)

// spot is one row.
type spot struct {
	track  string
	line   int
	values [numColumns]float64
}

// spots is a table in memory. Its head may name only the first columns.
type spots struct {
	head table.Head
	rows []spot
}

// Head implements table.Table.
func (s *spots) Head() table.Head { return s.head }

// Scan implements table.Table.
func (s *spots) Scan(_ context.Context, req table.Request, emit func(*table.Batch) error) error {
	b := table.NewBatch(req)
	for _, row := range s.rows {
		b.Lines = append(b.Lines, row.line)
		for i, c := range req.Numbers {
			v, ok := row.number(c.Index)
			if !ok {
				return cell.Invalid(row.line, c, row.text(c.Index))
			}
			b.Numbers[i] = append(b.Numbers[i], v)
		}
		for i, c := range req.Labels {
			b.Labels[i].Append(row.text(c.Index))
		}
	}
	return emit(b)
}

func (s spot) number(column int) (float64, bool) {
	if column == 0 {
		return cell.Number([]byte(s.track))
	}
	return s.values[column-1], !math.IsInf(s.values[column-1], 0)
}

func (s spot) text(column int) []byte {
	if column == 0 {
		return []byte(s.track)
	}
	return strconv.AppendFloat(nil, s.values[column-1], 'f', -1, 64)
}

// number reads the value of a named field, which is NaN if it is empty.
func number(line int, name, text string) (float64, error) {
	v, ok := cell.Number([]byte(text))
	if !ok {
		return 0, table.Errorf(line, "%s is %.40q, which is not a finite number", name, text)
	}
	return v, nil
}
