package native

import (
	"errors"
	"fmt"
	"io"
	"slices"
)

func readNPY(r io.Reader) (*Table, error) {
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

func (a *array) holdsRecords() bool { return len(a.fields) > 1 || a.fields[0].name != "" }

// unread says why none of the array can be read, or is nil.
func (a *array) unread() error {
	if a.holdsRecords() {
		return nil
	}
	return a.fields[0].unread
}

func (a *array) isPlain() bool {
	return !a.holdsRecords() && a.fields[0].number != nil && !slices.Contains(a.shape, 0)
}

// table takes records for rows, a matrix for a table without a header, and three axes for
// frames, individuals and coordinates.
func (a *array) table() (*Table, error) {
	const widestMatrix = 1000 // a wider one is lying on its side
	switch err := a.unread(); {
	case errors.Is(err, errObjects) && len(a.shape) == 0:
		return nil, errors.New("the array holds pickled Python objects, which are not safe to read; for idtracker.ai run `idtrackerai_csv SESSION_FOLDER`, " +
			"or in Python numpy.save('tracks.npy', numpy.load(FILE, allow_pickle=True).item()['trajectories'])")
	case err != nil:
		return nil, fmt.Errorf("the array cannot be read: %w", err)
	case len(a.shape) == 1 && (a.holdsRecords() || a.isPlain()):
		return &Table{columns: a.fields, rows: a.shape[0]}, nil
	case len(a.shape) == 2 && a.isPlain() && a.shape[1] <= widestMatrix:
		m := &Table{columns: a.matrixColumns(), rows: a.shape[0]}
		if a.shape[1] == 2 {
			m.columns[0].name, m.columns[1].name = "x", "y"
		}
		return m, nil
	case a.holdsPositions():
		m, _ := a.positions(nil)
		return m, nil
	}
	return nil, fmt.Errorf("the array has the shape %v; save one of frames × individuals × coordinates, or a table with a row for each point", a.shape)
}

func (a *array) matrixColumns() (columns []column) {
	for k := range a.shape[1] {
		columns = append(columns, a.fields[0].through(func(row int) int { return a.place(row, k) }))
	}
	return columns
}
