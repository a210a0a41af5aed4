package points

import (
	"cmp"
	"context"
	"runtime/debug"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// Track has the fields of ingest.Track.
type Track struct {
	ID  string
	T   []float64
	Pos [][]float64
}

// sorter turns a Store into flat columns, ordered by track and then by time.
type sorter struct {
	*Store
	workers int
	names   []string // in natural order
	starts  []int    // of each track in order, and the end of the last
	order   []int32  // the row of each sorted point
}

// Sort empties the store into tracks, in natural order of their ids and each in
// order of time. Exact repeats are dropped and counted; two positions for one
// track and time are an error.
func (s *Store) Sort(ctx context.Context, workers int) (tracks []Track, repeats int, err error) {
	st := &sorter{Store: s, workers: max(workers, 1)}
	st.groupByTrack()
	t := st.gather(&s.time)
	if err := st.sortByTime(ctx, t); err != nil {
		return nil, 0, err
	}
	pos := make([][]float64, len(s.pos))
	for axis := range pos {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		pos[axis] = st.gather(&s.pos[axis])
	}
	tracks = make([]Track, len(st.names))
	for k, name := range st.names {
		from, to := st.starts[k], st.starts[k+1]
		end, err := st.dropRepeats(name, t, pos, from, to)
		if err != nil {
			return nil, 0, err
		}
		repeats += to - end
		tracks[k] = Track{name, t, pos}.Slice(from, end)
	}
	return tracks, repeats, nil
}

// Slice returns points from to end-1, sharing their storage.
func (t Track) Slice(from, end int) Track {
	pos := make([][]float64, len(t.Pos))
	for axis, x := range t.Pos {
		pos[axis] = x[from:end:end]
	}
	return Track{t.ID, t.T[from:end:end], pos}
}

// groupByTrack is a counting sort, which keeps file order within a track.
func (s *sorter) groupByTrack() {
	codes := make([]int, len(s.ids))
	for i := range codes {
		codes[i] = i
	}
	slices.SortFunc(codes, func(a, b int) int { return Compare(s.ids[a], s.ids[b]) })
	next := make([]int, len(codes))
	for row := range int32(s.n) {
		next[s.track.at(row)]++
	}
	s.starts = make([]int, len(codes)+1)
	for k, code := range codes {
		s.names = append(s.names, s.ids[code])
		s.starts[k+1], next[code] = s.starts[k]+next[code], s.starts[k]
	}
	s.order = make([]int32, s.n)
	for row := range int32(s.n) {
		code := s.track.at(row)
		s.order[next[code]] = row
		next[code]++
	}
	s.track.chunks = nil
}

// gather empties c into a slice in sorted order.
func (s *sorter) gather(c *column[float64]) []float64 {
	if s.n > 1<<21 {
		// Give back the previous column first, so that peak memory is the data
		// and one column more.
		debug.FreeOSMemory()
	}
	out := make([]float64, s.n)
	_ = s.inParallel(s.n, func(from, to int) error {
		for i := from; i < to; i++ {
			out[i] = c.at(s.order[i])
		}
		return nil
	})
	c.chunks = nil
	return out
}

// inParallel shares the indices below n among the workers.
func (s *sorter) inParallel(n int, do func(from, to int) error) error {
	var g errgroup.Group
	for w := range s.workers {
		g.Go(func() error { return do(n*w/s.workers, n*(w+1)/s.workers) })
	}
	return g.Wait()
}

type timedRow struct {
	t   float64
	row int32
}

// sortByTime sorts t and s.order together within each track.
func (s *sorter) sortByTime(ctx context.Context, t []float64) error {
	return s.inParallel(len(s.names), func(from, to int) error {
		var rows []timedRow
		for k := from; k < to && ctx.Err() == nil; k++ {
			times, order := t[s.starts[k]:s.starts[k+1]], s.order[s.starts[k]:]
			if slices.IsSorted(times) {
				continue
			}
			rows = slices.Grow(rows[:0], len(times))
			for i, v := range times {
				rows = append(rows, timedRow{v, order[i]})
			}
			slices.SortFunc(rows, func(a, b timedRow) int {
				if a.t < b.t {
					return -1
				} else if a.t > b.t {
					return 1
				}
				return cmp.Compare(a.row, b.row)
			})
			for i, r := range rows {
				times[i], order[i] = r.t, r.row
			}
		}
		return ctx.Err()
	})
}

// dropRepeats closes up the points from to to-1, and returns their new end.
func (s *sorter) dropRepeats(id string, t []float64, pos [][]float64, from, to int) (int, error) {
	last := from
	for i := from + 1; i < to; i++ {
		if t[i] == t[last] {
			if slices.ContainsFunc(pos, func(x []float64) bool { return x[i] != x[last] }) {
				return 0, table.Errorf(s.line(s.order[i]), "track %q has two positions at time %v, here and on line %d; "+
					"if these are different individuals, name the column that tells them apart with --columns track=NAME",
					id, t[i], s.line(s.order[last]))
			}
			continue
		}
		if last++; last != i {
			t[last], s.order[last] = t[i], s.order[i]
			for _, x := range pos {
				x[last] = x[i]
			}
		}
	}
	return last + 1, nil
}
