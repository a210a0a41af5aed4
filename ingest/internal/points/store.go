// Package points gathers points in any order and sorts them into tracks. Every
// format fills a Store.
package points

import (
	"math"
	"sort"
)

// MaxPoints is the most that a Store can hold.
const MaxPoints = math.MaxInt32

const chunkSize = 1 << 13

// column grows without copying or spare capacity, which would double peak memory.
type column[T any] struct{ chunks []*[chunkSize]T }

func (c *column[T]) add(row int, v T) {
	if uint(row)%chunkSize == 0 {
		c.chunks = append(c.chunks, new([chunkSize]T))
	}
	c.chunks[uint(row)/chunkSize][uint(row)%chunkSize] = v
}

func (c *column[T]) at(row int32) T { return c.chunks[uint32(row)/chunkSize][uint32(row)%chunkSize] }

// pick returns the values of some rows.
func (c *column[T]) pick(rows []int32) []T {
	values, chunks := make([]T, len(rows)), c.chunks
	for i, row := range rows {
		values[i] = chunks[uint32(row)/chunkSize][uint32(row)%chunkSize]
	}
	return values
}

// lineRun starts a stretch of rows on consecutive lines.
type lineRun struct{ row, line int }

// Store holds the points of one file.
type Store struct {
	// DropConflicts makes Sort leave out the times at which a track has two
	// positions, and count their points in Conflicts.
	DropConflicts bool
	Conflicts     int

	n     int
	track column[int32]
	time  column[float64]
	pos   []column[float64]
	lines []lineRun

	ids idCodes
}

// NewStore returns an empty store for dim axes.
func NewStore(dim int) *Store {
	return &Store{pos: make([]column[float64], dim)}
}

// Len returns the number of points added.
func (s *Store) Len() int { return s.n }

// Add records a point and the line that it came from. It keeps neither slice.
func (s *Store) Add(id []byte, t float64, pos []float64, line int) {
	s.track.add(s.n, s.ids.code(id))
	s.time.add(s.n, t)
	for axis := range s.pos {
		s.pos[axis].add(s.n, pos[axis])
	}
	if last := len(s.lines) - 1; last < 0 || line-s.lines[last].line != s.n-s.lines[last].row {
		s.lines = append(s.lines, lineRun{s.n, line})
	}
	s.n++
}

func (s *Store) line(row int32) int {
	run := s.lines[sort.Search(len(s.lines), func(i int) bool { return s.lines[i].row > int(row) })-1]
	return run.line + int(row) - run.row
}
