package native

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/ingest/internal/unpack"
	"github.com/levyfit/levyfit/internal/warning"
)

// A member is an array in a .npz file.
type member struct {
	name string
	*array
}

// readNPZ takes for columns the arrays that have as many values as x, as TRex writes them.
// Without an x, it takes the one array of positions, if there is one.
func readNPZ(r io.Reader) (*Table, error) {
	members, err := unzipArrays(r)
	if err != nil {
		return nil, err
	}
	if len(members) == 1 {
		return members[0].alone()
	}
	var m *Table
	var unused []member
	others := slices.DeleteFunc(slices.Clone(members), member.holdsPositions)
	if len(others) == len(members)-1 && !slices.ContainsFunc(members, member.isX) {
		m, unused = members[slices.IndexFunc(members, member.holdsPositions)].positions(others)
	} else {
		m, unused = columnsOf(members)
	}
	if len(m.columns) < 2 {
		return nil, fmt.Errorf("of the arrays %s, no two are columns of one table, and not just one holds frames × individuals × coordinates; save the tracks alone", describe(members))
	}
	if unused != nil {
		warning.Add(&m.notes, warning.ColumnsGuessed, "these arrays were left out: %s; if one holds ids or times, name it track or t, and give it a value for each individual, frame or row", describe(unused))
	}
	return m, nil
}

func (a member) alone() (*Table, error) {
	m, err := a.table()
	if err != nil {
		return nil, fmt.Errorf("%.40q: %w", a.name, err)
	}
	return m, nil
}

// isX reports whether an array is a list that is named like x.
func (a member) isX() bool {
	role, _, known := dialect.RoleOf(a.name)
	return len(a.shape) == 1 && a.shape[0] > 1 && (known && role == dialect.X || strings.HasPrefix(strings.ToLower(a.name), "x"))
}

// columns returns those that an array could add to a table: a list, records, or rows of coordinates if the table has no x.
func (a member) columns(hasX bool) []column {
	_, _, hasRole := dialect.RoleOf(a.name)
	var columns []column
	switch {
	case len(a.shape) == 1 && a.holdsRecords():
		return a.fields
	case len(a.shape) == 1 || len(a.shape) == 2 && a.shape[1] == 1 && !a.holdsRecords():
		columns = slices.Clone(a.fields)
	case len(a.shape) == 2 && a.isPlain() && areAxes(a.shape[1]) && !hasX && !hasRole: // a matrix x has a column an individual
		columns = a.matrixColumns()
	}
	for k := range columns {
		columns[k].name = partName(a.name, k, len(columns))
	}
	return columns
}

// columnsOf returns the table of the arrays that have one length, and the other arrays.
func columnsOf(members []member) (m *Table, unused []member) {
	hasX := slices.ContainsFunc(members, member.isX)
	m = &Table{rows: commonLength(members, hasX)}
	has := func(name string) bool {
		return slices.ContainsFunc(members, func(a member) bool { return a.name == name })
	}
	for _, a := range members {
		columns := a.columns(hasX)
		if columns == nil || a.shape[0] != m.rows {
			unused = append(unused, a)
			continue
		}
		if a.name == "time" && has("frame") && has("X") {
			columns[0].unit = "s" // TRex's
		}
		m.columns = append(m.columns, columns...)
	}
	return m, unused
}

// commonLength returns that of most columns, and the longer of two. An x outvotes all others.
func commonLength(members []member, hasX bool) (best int) {
	votes := map[int]int{}
	for _, a := range members {
		if columns := a.columns(hasX); columns != nil && a.shape[0] > 1 {
			votes[a.shape[0]] += len(columns)
		}
		if a.isX() {
			votes[a.shape[0]] += mostColumns
		}
	}
	for length, n := range votes {
		if n > votes[best] || n == votes[best] && length > best {
			best = length
		}
	}
	return best
}

// describe lists arrays with their shapes, and says why any cannot be read.
func describe(members []member) string {
	var all []string
	for _, a := range members {
		text := fmt.Sprintf("%.40q", a.name)
		if len(a.shape) > 0 {
			text += fmt.Sprintf(" of shape %v", a.shape)
		}
		if err := a.unread(); err != nil {
			text += fmt.Sprintf(" (%v)", err)
		}
		all = append(all, text)
	}
	return strings.Join(all, ", ")
}

// unzipArrays returns at least one member.
func unzipArrays(r io.Reader) (members []member, err error) {
	content, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, errDamagedNPY
	}
	room := unpack.Room(int64(len(content)))
	for _, f := range archive.File {
		if f.UncompressedSize64 > uint64(room) {
			return nil, errors.New("the arrays expand past the limit for a file of this size; save them with numpy.savez, which does not compress")
		}
		room -= int64(f.UncompressedSize64)
		name, isArray := strings.CutSuffix(f.Name, ".npy")
		a, err := unzipArray(f)
		if err != nil && isArray {
			return nil, fmt.Errorf("%.40q: %w", f.Name, err)
		} else if err != nil {
			a = &array{fields: []column{unreadColumn(errors.New("it is no NumPy array"))}}
		}
		members = append(members, member{name, a})
	}
	if members == nil {
		return nil, errDamagedNPY
	}
	return members, nil
}

func unzipArray(f *zip.File) (*array, error) {
	file, err := f.Open()
	if err != nil {
		return nil, errDamagedNPY
	}
	content, err := io.ReadAll(file)
	if err != nil {
		return nil, errDamagedNPY
	}
	return parseArray(content)
}
