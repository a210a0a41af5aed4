package ingest

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/ingest/internal/points"
	"github.com/levyfit/levyfit/ingest/internal/table"
)

// collector turns the rows of a table into points. Its request lists the axes,
// the clock, and then any frame column that the clock is compared with.
type collector struct {
	layout *dialect.Layout
	dim    int
	// full takes the complete points. flat takes those that lack only z: they
	// are the data if no row has a z, and are skipped otherwise.
	full, flat *points.Store
	skipped    Skipped
	// timeIsFrame holds while every time has equalled its frame number.
	timeIsFrame bool
}

// soleTrack is the id of the one track in a table without an id column.
var soleTrack = []byte("1")

// collect reads the tracks of a table into s.
func (s *source) collect(ctx context.Context, t table.Table, o Options) error {
	k := o.Columns
	layout, err := dialect.Detect(t.Head(), dialect.Choice{k.Track, k.T, k.Frame, k.X, k.Y, k.Z})
	if err != nil {
		return err
	}
	c := &collector{layout: layout, dim: len(layout.Axes()), flat: points.NewStore(2)}
	c.full = points.NewStore(c.dim)
	if err := t.Scan(ctx, c.request(o), c.add); err != nil {
		return err
	}
	s.summary.Skipped = c.skipped
	store := c.flat
	if c.full.Len() > 0 {
		store = c.full
		s.summary.Skipped.NoPosition += c.flat.Len()
	}
	if err := s.takeTracks(ctx, store, o); err != nil {
		return err
	}
	s.describe(c)
	return nil
}

// request chooses the clock: the frame column if a frame interval is given or
// the user chose only that column, and otherwise the time column.
func (c *collector) request(o Options) table.Request {
	columns := &c.layout.Columns
	if columns[dialect.Frame] != nil && (o.FrameInterval > 0 || o.Columns.Frame != "" && o.Columns.T == "") {
		columns[dialect.Time] = nil
	}
	req := table.Request{Skip: c.layout.Skip, Width: c.layout.Width, Workers: o.Workers}
	for _, column := range append(c.layout.Axes(), columns[dialect.Time], columns[dialect.Frame]) {
		if column != nil {
			req.Numbers = append(req.Numbers, column.Column)
		}
	}
	if id := columns[dialect.Track]; id != nil {
		req.Labels = []table.Column{id.Column}
	}
	c.timeIsFrame = len(req.Numbers) == c.dim+2
	return req
}

func (c *collector) add(b *table.Batch) error {
	if c.full.Len()+c.flat.Len() > points.MaxPoints-len(b.Lines) {
		return fmt.Errorf("more than %d points; split the file", points.MaxPoints)
	}
	var pos [3]float64
	for row, line := range b.Lines {
		for axis := range c.dim {
			pos[axis] = b.Numbers[axis][row]
		}
		id, t := soleTrack, b.Numbers[c.dim][row]
		if len(b.Labels) > 0 {
			id = cell.ID(b.Labels[0].At(row))
		}
		switch {
		case math.IsNaN(pos[0]) || math.IsNaN(pos[1]):
			c.skipped.NoPosition++
		case id == nil:
			c.skipped.NoTrack++
		case math.IsNaN(t):
			c.skipped.NoTime++
		default:
			store := c.full
			if math.IsNaN(pos[2]) {
				store = c.flat
			}
			store.Add(id, t, pos[:], line)
			c.timeIsFrame = c.timeIsFrame && t == b.Numbers[c.dim+1][row]
		}
	}
	return nil
}

// takeTracks sorts the points of store into s. Every format ends here.
func (s *source) takeTracks(ctx context.Context, store *points.Store, o Options) error {
	if store.Len() == 0 {
		return fmt.Errorf("no row has a track id, a time and a position (rows skipped: %s); check the file and --columns",
			s.summary.Skipped.describe())
	}
	sorted, repeats, err := store.Sort(ctx, o.Workers)
	if err != nil {
		return err
	}
	s.tracks = make([]Track, len(sorted))
	for i, t := range sorted {
		s.tracks[i] = Track(t)
	}
	dropConstantZ(s.tracks)
	s.summary.Tracks, s.summary.Points, s.summary.Skipped.Repeated = len(sorted), store.Len()-repeats, repeats
	if repeats > 0 {
		s.warn("repeated_rows", "rows that repeat the track, time and position of another were dropped")
	}
	return nil
}

// describe records the columns and units that were used, and doubts about them.
func (s *source) describe(c *collector) {
	columns := c.layout.Columns
	name := func(role dialect.Role) string {
		if columns[role] == nil || role >= dialect.X+dialect.Role(s.dim()) {
			return ""
		}
		return cmp.Or(columns[role].Name, fmt.Sprint(columns[role].Index+1))
	}
	s.summary.Dialect = c.layout.Dialect
	s.summary.Columns = Columns{Track: name(dialect.Track), X: name(dialect.X), Y: name(dialect.Y), Z: name(dialect.Z)}
	for _, axis := range c.layout.Axes() {
		s.units.Length = cmp.Or(s.units.Length, axis.Unit)
	}
	if clock := columns[dialect.Time]; clock == nil {
		s.summary.Columns.Frame, s.units.Time = name(dialect.Frame), dialect.Frames
	} else {
		s.summary.Columns.T, s.units.Time = name(dialect.Time), clock.Unit
	}
	if c.timeIsFrame {
		if s.units.Time = cmp.Or(s.units.Time, dialect.Frames); s.units.Time != dialect.Frames {
			s.warn("time_is_frame", "the time, labelled %s, equals the frame number; if the movie was not calibrated, give --frame-interval", s.units.Time)
		}
	}
	s.doubtUnused(c.layout)
}

// doubtUnused warns where a column that was not recognised could change the result.
func (s *source) doubtUnused(l *dialect.Layout) {
	if len(l.Unused) == 0 {
		return
	}
	unused := l.Unused[:min(8, len(l.Unused))]
	if l.Columns[dialect.Track] == nil {
		s.warn("no_track_column", "no id column was found, so all rows form one track; if one of %.40q is the id, give --columns track=NAME", unused)
	}
	if l.Columns[dialect.Y] == nil {
		s.warn("no_y_column", "no y column was found, so the tracks are 1D; if one of %.40q is y, give --columns y=NAME", unused)
	}
}
