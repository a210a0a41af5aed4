// Package points gathers points in any order and sorts them into tracks. Every
// format fills a Store.
package points

import (
	"math"
	"sort"
)

// MaxPoints is the most that a Store can hold.
const MaxPoints = math.MaxInt32

// lineRun starts a stretch of rows on consecutive lines.
type lineRun struct{ row, line int }

// Store holds the points of one file.
type Store struct {
	// DropConflicts makes Sort leave out the times at which a track has two
	// positions, and count their points in Conflicts.
	DropConflicts bool
	Conflicts     int
	// Untracked counts the points that Sort left out for having a NoTrackID that
	// is in two places at once.
	Untracked int
	// NoTrackID is set by Sort to the id, or its last part, that may stand for no
	// track: the only negative one among others.
	NoTrackID string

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
	s.time.from(s.n)[0] = t
	for axis := range s.pos {
		s.pos[axis].from(s.n)[0] = pos[axis]
	}
	s.track.from(s.n)[0] = s.ids.code(id)
	s.addLine(line)
}

// AddAll is Add for many points, given column by column.
func (s *Store) AddAll(id func(i int) []byte, t []float64, pos [][]float64, lines []int) {
	s.time.put(s.n, t)
	for axis := range s.pos {
		s.pos[axis].put(s.n, pos[axis])
	}
	for i := 0; i < len(lines); {
		codes := s.track.from(s.n)
		for j := range min(len(codes), len(lines)-i) {
			codes[j] = s.ids.code(id(i))
			s.addLine(lines[i])
			i++
		}
	}
}

// addLine completes a point.
func (s *Store) addLine(line int) {
	if last := len(s.lines) - 1; last < 0 || line-s.lines[last].line != s.n-s.lines[last].row {
		s.lines = append(s.lines, lineRun{s.n, line})
	}
	s.n++
}

func (s *Store) line(row int32) int {
	run := s.lines[sort.Search(len(s.lines), func(i int) bool { return s.lines[i].row > int(row) })-1]
	return run.line + int(row) - run.row
}
