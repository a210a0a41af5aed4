package native

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/ingest/internal/unpack"
)

func readNPY(r io.Reader) (table.Table, error) {
	content, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	a, err := parseArray(content)
	if err != nil {
		return nil, err
	}
	return a.table()
}

func (a *array) isPlain() bool {
	return len(a.fields) == 1 && a.fields[0].number != nil && !slices.Contains(a.shape, 0)
}

func (a *array) holdsPositions() bool {
	return a.isPlain() && len(a.shape) == 3 && (a.shape[2] == 2 || a.shape[2] == 3)
}

// table takes records for rows, a matrix for a table without a header, and three axes for
// frames, individuals and coordinates.
func (a *array) table() (table.Table, error) {
	const mostColumns = 1000
	switch {
	case len(a.shape) == 1 && (len(a.fields) > 1 || a.isPlain()):
		return &memory{columns: a.fields, rows: a.shape[0]}, nil
	case len(a.shape) == 2 && a.isPlain() && a.shape[1] <= mostColumns:
		m := &memory{rows: a.shape[0]}
		for k := range a.shape[1] {
			m.columns = append(m.columns, column{number: func(row int) float64 { return a.at(row, k) }})
		}
		if a.shape[1] == 2 {
			m.columns[0].name, m.columns[1].name = "x", "y"
		}
		return m, nil
	case a.holdsPositions():
		return a.positions(), nil
	}
	return nil, fmt.Errorf("the array has the shape %v; save one of frames × individuals × coordinates, or a table with a row for each point", a.shape)
}

// positions takes the first axis for time, unless steps are far shorter along the second.
func (a *array) positions() *memory {
	at, frames, individuals := a.at, a.shape[0], a.shape[1]
	if a.meanStep(0, 1) < a.meanStep(1, 0)/3 && individuals > frames || frames == 1 {
		at, frames, individuals = func(i ...int) float64 { return a.at(i[1], i[0], i[2]) }, individuals, frames
	}
	m := &memory{rows: frames * individuals, columns: []column{
		{name: "track", number: func(row int) float64 { return float64(1 + row/frames) }},
		{name: "frame", number: func(row int) float64 { return float64(row % frames) }},
	}}
	for axis, name := range []string{"x", "y", "z"}[:a.shape[2]] {
		m.columns = append(m.columns, column{name: name, number: func(row int) float64 { return at(row%frames, row/frames, axis) }})
	}
	return m
}

// meanStep returns the mean move in x between neighbours along the first or the second axis, near their start.
func (a *array) meanStep(di, dk int) float64 {
	var sum, n float64
	for i := range min(a.shape[0]-di, 100) {
		for k := range min(a.shape[1]-dk, 100) {
			if step := math.Abs(a.at(i+di, k+dk, 0) - a.at(i, k, 0)); step < math.Inf(1) {
				sum, n = sum+step, n+1
			}
		}
	}
	return sum / n
}

// readNPZ takes for columns the arrays that have as many values as x, as TRex writes them.
// Without an x, it takes the one array that can hold tracks by itself.
func readNPZ(r io.Reader) (table.Table, error) {
	names, arrays, err := unzipArrays(r)
	if err != nil {
		return nil, err
	}
	lengths := map[int]int{}
	for i, a := range arrays {
		if len(a.shape) == 1 && a.shape[0] > 1 {
			lengths[a.shape[0]]++
			if strings.HasPrefix(strings.ToLower(names[i]), "x") {
				lengths[a.shape[0]] += len(arrays)
			}
		}
	}
	m := &memory{}
	for length, votes := range lengths {
		if votes > lengths[m.rows] || votes == lengths[m.rows] && length > m.rows {
			m.rows = length
		}
	}
	whole := slices.DeleteFunc(slices.Clone(arrays), func(a *array) bool { return !a.holdsPositions() && len(arrays) > 1 })
	if len(whole) == 1 && lengths[m.rows] <= len(arrays) {
		return whole[0].table()
	}
	for i, a := range arrays {
		if c := a.fields[0]; slices.Equal(a.shape, []int{m.rows}) {
			if c.name = names[i]; c.name == "time" && slices.Contains(names, "frame") && slices.Contains(names, "X") {
				c.unit = "s" // TRex's
			}
			m.columns = append(m.columns, c)
		}
	}
	if len(m.columns) < 2 {
		return nil, fmt.Errorf("of the arrays %.30q, no two are columns of one table, and not just one holds frames × individuals × coordinates; save the tracks alone", names[:min(20, len(names))])
	}
	return m, nil
}

// unzipArrays passes over arrays of other types, as long as there is one of plain numbers.
func unzipArrays(r io.Reader) (names []string, arrays []*array, err error) {
	content, err := io.ReadAll(r)
	if err != nil {
		return nil, nil, err
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, nil, errDamagedNPY
	}
	room, unread := unpack.Room(int64(len(content))), errDamagedNPY
	for _, f := range archive.File {
		if f.UncompressedSize64 > uint64(room) {
			return nil, nil, errors.New("the arrays expand past the limit for a file of this size; save them with numpy.savez, which does not compress")
		}
		room -= int64(f.UncompressedSize64)
		var member []byte
		file, err := f.Open()
		if err == nil {
			member, err = io.ReadAll(file)
		}
		if err != nil {
			return nil, nil, errDamagedNPY
		}
		if a, err := parseArray(member); errors.Is(err, errDamagedNPY) && strings.HasSuffix(f.Name, ".npy") {
			return nil, nil, fmt.Errorf("%.40q: %w", f.Name, err)
		} else if unread = cmp.Or(err, unread); err == nil {
			names, arrays = append(names, strings.TrimSuffix(f.Name, ".npy")), append(arrays, a)
		}
	}
	if arrays == nil {
		return nil, nil, unread
	}
	return names, arrays, nil
}
