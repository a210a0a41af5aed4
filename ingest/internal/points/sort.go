package points

import (
	"context"
	"runtime"
	"runtime/debug"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// Track has the fields of ingest.Track.
type Track struct {
	ID  string
	T   []float64
	Pos [][]float64
}

// sorter turns a Store into tracks.
type sorter struct {
	*Store
	workers int
	tracks  []Track // in natural order
	starts  []int   // of each track in order, and the end of the last
	order   []int32 // the row of each sorted point
	// scattered is set once some track is not a run of consecutive rows.
	scattered atomic.Bool
}

// Sort empties the store into tracks, in natural order of their ids and each in
// order of time. Exact repeats are dropped and counted; two positions for one
// track and time are an error, unless DropConflicts is set.
func (s *Store) Sort(ctx context.Context, workers int) (tracks []Track, repeats int, err error) {
	st := &sorter{Store: s, workers: max(workers, 1)}
	st.groupByTrack()
	if err := st.gather(ctx, &s.time, func(t *Track) *[]float64 { return &t.T }); err != nil {
		return nil, 0, err
	}
	for axis := range s.pos {
		if err := st.gather(ctx, &s.pos[axis], func(t *Track) *[]float64 { return &t.Pos[axis] }); err != nil {
			return nil, 0, err
		}
	}
	s.dropUntracked(st.tracks)
	for k := range st.tracks {
		if s.DropConflicts {
			s.Conflicts += st.tracks[k].dropConflicts()
		}
		n, err := st.dropRepeats(&st.tracks[k], st.rows(k))
		if err != nil {
			return nil, 0, err
		}
		repeats += n
	}
	return slices.DeleteFunc(st.tracks, func(t Track) bool { return len(t.T) == 0 }), repeats, nil
}

// Slice returns points from to end-1, sharing their storage.
func (t Track) Slice(from, end int) Track {
	pos := make([][]float64, len(t.Pos))
	for axis, x := range t.Pos {
		pos[axis] = x[from:end:end]
	}
	return Track{t.ID, t.T[from:end:end], pos}
}

// rows returns the rows of track k.
func (s *sorter) rows(k int) []int32 { return s.order[s.starts[k]:s.starts[k+1]] }

// groupByTrack is a counting sort, which keeps file order within a track.
func (s *sorter) groupByTrack() {
	names := s.ids.names
	codes := make([]int, len(names))
	for i := range codes {
		codes[i] = i
	}
	slices.SortFunc(codes, func(a, b int) int { return Compare(names[a], names[b]) })
	next := s.ids.counts
	s.starts = make([]int, len(codes)+1)
	s.tracks = make([]Track, len(codes))
	for k, code := range codes {
		s.tracks[k] = Track{ID: validText(names[code]), Pos: make([][]float64, len(s.pos))}
		s.starts[k+1], next[code] = s.starts[k]+next[code], s.starts[k]
	}
	order, row := allocate[int32](s.n), 0
	for _, chunk := range s.track.chunks {
		for _, code := range chunk[:min(chunkSize, s.n-row)] {
			order[next[code]] = int32(row)
			next[code]++
			row++
		}
	}
	s.order = order
	for k := range s.tracks {
		if rows := s.rows(k); int(rows[len(rows)-1]-rows[0]) >= len(rows) {
			s.scattered.Store(true)
		}
	}
	s.track.chunks = nil
}

// gather empties c into a field of each track. The time column must come first,
// since it puts the rows in order.
func (s *sorter) gather(ctx context.Context, c *column[float64], field func(*Track) *[]float64) error {
	take := c.pick
	if s.n > 1<<17 && !s.scattered.Load() {
		take = c.share
	} else if s.n > 1<<21 {
		// The tracks then fill the space of the previous column, so that peak memory
		// is the data and one column more.
		runtime.GC()
		if s.n/len(s.tracks) > chunkSize {
			debug.FreeOSMemory() // they would not fit its chunks
		}
	}
	var g errgroup.Group
	for w := range s.workers {
		from, _ := slices.BinarySearch(s.starts, s.n*w/s.workers)
		to, _ := slices.BinarySearch(s.starts, s.n*(w+1)/s.workers)
		g.Go(func() error {
			var byTime timeSorter
			for k := from; k < to && ctx.Err() == nil; k++ {
				rows := s.rows(k)
				values := take(rows)
				if *field(&s.tracks[k]) = values; c == &s.time && !slices.IsSorted(values) {
					byTime.sort(values, rows)
					s.scattered.Store(true)
				}
			}
			return ctx.Err()
		})
	}
	err := g.Wait()
	c.chunks = nil
	return err
}

// dropRepeats closes up a track over its repeated points, and counts them.
func (s *sorter) dropRepeats(t *Track, rows []int32) (int, error) {
	last := 0
	for i := 1; i < len(t.T); i++ {
		if t.T[i] == t.T[last] {
			if slices.ContainsFunc(t.Pos, func(x []float64) bool { return x[i] != x[last] }) {
				return 0, table.Errorf(s.line(rows[i]), "track %q has %w at time %v, here and on line %d", t.ID, ErrConflict, t.T[i], s.line(rows[last]))
			}
			continue
		}
		if last++; last != i {
			t.T[last], rows[last] = t.T[i], rows[i]
			for _, x := range t.Pos {
				x[last] = x[i]
			}
		}
	}
	repeats := max(len(t.T)-last-1, 0)
	if repeats > 0 {
		*t = t.Slice(0, last+1)
	}
	return repeats, nil
}
