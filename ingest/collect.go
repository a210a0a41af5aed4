package ingest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/ingest/internal/points"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/internal/warning"
)

// detect recognises the columns of a table.
func detect(head table.Head, o Options) (*dialect.Layout, error) {
	conditions, err := o.Filter.conditions()
	if err != nil {
		return nil, err
	}
	k := o.Columns
	return dialect.Detect(head, dialect.Wishes{
		Columns: dialect.Choice{k.Track, k.T, k.Frame, k.X, k.Y, k.Z}, BodyPart: o.BodyPart, Wide: o.Wide, Conditions: conditions,
		Coordinates: o.Coordinates,
	})
}

// collect reads the tracks of a table into s.
func (s *source) collect(ctx context.Context, t table.Table, o Options) error {
	if s.take != nil {
		return s.take(t)
	} else if s.plain != nil {
		return s.plain.read(ctx, t, o.Workers)
	}
	layout, err := detect(t.Head(), o)
	if err != nil {
		return err
	}
	preferFrames(t, layout, o)
	c, err := newCollector(layout, o)
	if err != nil {
		return err
	}
	if layout.Parents != nil {
		err = layout.Parents.Scan(ctx, t, c.request, c.add)
	} else {
		err = s.scan(ctx, t, layout, c.request, o, c.add)
	}
	if err != nil {
		return err
	}
	if c, err = s.chooseView(c); err != nil {
		return err
	}
	store := c.finish()
	s.summary.Skipped, s.summary.Excluded.Points = c.skipped, total(c.excluded)
	blocks := blocksOf(t, layout, o)
	if store.Len() == 0 {
		return s.whyEmpty(c)
	} else if err := s.takeTracks(ctx, store, o); errors.Is(err, points.ErrConflict) {
		return newConflict(err, layout, blocks, o)
	} else if err != nil {
		return err
	} else if len(s.tracks) == 0 {
		return s.whyEmpty(c)
	}
	for _, track := range s.tracks {
		delete(c.excluded, track.ID)
	}
	s.describe(c, s.settleScopes(layout))
	if c.countsLines() {
		s.linesToFrames(c)
	}
	if o.Placeholders != "keep" {
		s.dropPlaceholders(layout)
	}
	s.summary.Excluded.Tracks = len(c.excluded)
	s.summary.Tracks += s.summary.Excluded.Tracks
	s.summary.Points += s.summary.Excluded.Points
	s.doubtBlocks(c, blocks)
	s.doubtUntracked(layout, store)
	s.doubtBox(layout, o)
	return nil
}

// takeTracks sorts the points of store into s. Every format ends here.
func (s *source) takeTracks(ctx context.Context, store *points.Store, o Options) error {
	store.DropConflicts = o.Conflicts == "drop"
	sorted, repeats, err := store.Sort(ctx, o.Workers)
	if err != nil {
		return err
	}
	if s.summary.Skipped.Conflicting = store.Conflicts; len(sorted) == 0 {
		return nil
	} else if store.Conflicts > 0 {
		warning.Add(&s.warnings, warning.ConflictingRows, "times at which a track has two positions were left out")
	}
	s.tracks = make([]Track, len(sorted))
	for i, t := range sorted {
		s.tracks[i] = Track(t)
	}
	dropConstantZ(s.tracks)
	s.summary.Tracks, s.summary.Points, s.summary.Skipped.Repeated = len(sorted), store.Len()-repeats-store.Conflicts-store.Untracked, repeats
	s.summary.Skipped.NoTrack += store.Untracked
	if repeats > 0 {
		warning.Add(&s.warnings, warning.RepeatedRows, "rows that repeat the track, time and position of another were dropped")
	}
	return nil
}

// linesToFrames numbers frames from 0 where the times are lines, and counts the empty ones.
// Lines that are all spaced out alike are not lost frames.
func (s *source) linesToFrames(c *collector) {
	first, last, spacing := math.Inf(1), 0.0, math.Inf(1)
	for _, t := range s.tracks {
		first, last = min(first, t.T[0]), max(last, t.T[len(t.T)-1])
		for i := 1; i < len(t.T); i++ {
			spacing = min(spacing, t.T[i]-t.T[i-1])
		}
	}
	if rows := float64(c.seen / len(c.bodies)); last-first+1 <= rows || math.IsInf(spacing, 1) {
		spacing = 1
	}
	for _, t := range s.tracks {
		for i := range t.T {
			t.T[i] = (t.T[i] - first) / spacing
		}
	}
	s.summary.Skipped.NoPosition += max(0, int((last-first)/spacing+1)*len(c.bodies)-c.seen)
}

func (s *source) whyEmpty(c *collector) error {
	check := "the file and --columns"
	axes := c.layout.Axes()
	switch empty := slices.Index(c.filled[:min(2, len(axes))], false); {
	case c.seen == 0:
		return dialect.ErrNoRows
	case empty >= 0:
		return fmt.Errorf("column %.60q holds no number in any row, so no row has a position; export the tracks again, or choose another with --columns", axes[empty].Name)
	case s.summary.Excluded.Points > 0:
		return fmt.Errorf("all %d points were left out by input.filter.rows, or are marked as not visible", s.summary.Excluded.Points)
	case s.summary.Skipped.LowLikelihood > 0:
		check = "input.body_part and input.min_likelihood"
	}
	return fmt.Errorf("no row has a track id, a time and a position (rows skipped: %s); check %s", s.summary.Skipped.describe(), check)
}

// describe records the columns and units that were used, and doubts about them.
func (s *source) describe(c *collector, scopes []*dialect.Column) {
	l := c.layout
	name := func(column *dialect.Column) string {
		if column == nil {
			return ""
		}
		return cmp.Or(column.Name, fmt.Sprint(column.Index+1))
	}
	used := &s.summary.Columns
	s.summary.Dialect, s.summary.BodyPart, s.summary.MinLikelihood = l.Dialect, l.BodyPart, c.minScore
	for i, id := range slices.Concat(scopes, l.IDs) {
		if i > 0 {
			used.Track += "+"
		}
		used.Track += name(id)
	}
	if c.unnamed && l.SpareID != nil {
		used.Track = name(l.SpareID)
		warning.Add(&s.warnings, warning.NoIndividual, "no row names an individual, so each %.40q is a track, even if several animals carried it; --columns track=NAME settles it", used.Track)
	}
	s.units.Length = dialect.Unit(string(c.unit))
	for i, axis := range l.Axes()[:s.dim()] {
		*[]*string{&used.X, &used.Y, &used.Z}[i] = name(axis)
		s.units.Length = cmp.Or(s.units.Length, axis.Unit)
	}
	if clock := l.Columns[dialect.Time]; clock == nil {
		used.Frame, s.units.Time = cmp.Or(name(l.Columns[dialect.Frame]), dialect.ByRow), dialect.Frames
	} else {
		used.T, s.units.Time = name(clock), clock.Unit
	}
	if c.timeIsFrame {
		if s.units.Time = cmp.Or(s.units.Time, dialect.Frames); s.units.Time != dialect.Frames {
			warning.Add(&s.warnings, warning.TimeIsFrame, "the time, labelled %s, equals the frame number; if the movie was not calibrated, give --frame-interval", s.units.Time)
		}
	}
	s.note(l.Notes)
	if flagged := c.skipped.Flagged; flagged > 0 {
		var names []string
		for _, condition := range l.Conditions {
			if condition.Skips {
				names = append(names, condition.Column.Name)
			}
		}
		warning.Add(&s.warnings, warning.FlaggedRows, "rows marked in %.40q were left out; to keep them, give --set 'input.filter.rows=NAME!=none' for that column", names)
	}
	s.doubtAxes(l.Axes()[:s.dim()], c.unit != nil)
	s.doubtUnused(l, scopes != nil)
}

// doubtAxes warns where the axes may be on different scales.
func (s *source) doubtAxes(axes []*dialect.Column, unitInRows bool) {
	bare := slices.IndexFunc(axes, func(c *dialect.Column) bool { return c.Unit == "" })
	if bare >= 0 && s.units.Length != "" && !unitInRows {
		warning.Add(&s.warnings, warning.UnitAssumed, "column %.40q states no known unit, and was taken to be in %s like the other axes", axes[bare].Name, s.units.Length)
	} else if len(axes) == 3 && s.units.Length == dialect.Pixels {
		warning.Add(&s.warnings, warning.ZInSlices, "z is in pixels or slices, which were taken to be as deep as they are wide; if they are not, give --z-size with --pixel-size, or --columns z=none")
	}
}

// doubtUnused warns where a column that was not recognised could change the result.
func (s *source) doubtUnused(l *dialect.Layout, scoped bool) {
	if len(l.Unused) == 0 {
		return
	}
	unused := l.Unused[:min(8, len(l.Unused))]
	var ids []string
	for _, c := range l.OtherIDs[:min(8, len(l.OtherIDs))] {
		if slices.Contains(l.Unused, c.Name) {
			ids = append(ids, c.Name)
		}
	}
	if l.IDs == nil && l.Bodies[0].ID == "" && !scoped && ids != nil {
		warning.Add(&s.warnings, warning.NoTrackColumn, "no id column was found, so all rows form one track; if one of %.40q is the id, give --columns track=NAME", ids)
	}
	if l.Columns[dialect.Y] == nil {
		warning.Add(&s.warnings, warning.NoYColumn, "no y column was found, so the tracks are 1D; if one of %.40q is y, give --columns y=NAME", unused)
	}
}
