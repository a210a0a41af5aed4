package ingest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/levyfit/levyfit/ingest/internal/clock"
	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/internal/warning"
)

// validateChoices checks the settings that take one of a few words, and the time zone.
func (o Options) validateChoices() error {
	for _, s := range [][3]string{
		{"date_order", o.DateOrder, "auto dmy mdy ymd"}, {"short_clock", o.ShortClock, "auto h:m m:s"}, {"coordinates", o.Coordinates, "auto degrees plane"},
		{"bad_cells", o.BadCells, "error skip"}, {"placeholders", o.Placeholders, "auto keep"}, {"parts", o.Parts, "auto join separate"},
		{"spikes", o.Spikes, "warn drop keep"}, {"flat_z", o.FlatZ, "auto keep"},
	} {
		if choices := strings.Fields(s[2]); s[1] != "" && !slices.Contains(choices, s[1]) {
			return fmt.Errorf("%s must be one of %s, not %q", s[0], strings.Join(choices, ", "), s[1])
		}
	}
	_, err := o.clockSettings()
	return err
}

func (o Options) clockSettings() (s clock.Settings, err error) {
	s.DateOrder, s.ShortClock = strings.TrimPrefix(o.DateOrder, "auto"), strings.TrimPrefix(o.ShortClock, "auto")
	if o.TimeZone == "" {
		return s, nil
	}
	// Local would make the results depend on the computer.
	if s.Zone, err = time.LoadLocation(o.TimeZone); err != nil || o.TimeZone == "Local" {
		return s, fmt.Errorf("time_zone must be a name such as Europe/Berlin, America/New_York or UTC, not %q", o.TimeZone)
	}
	return s, nil
}

// preferFrames leaves out a time column of bare dates beside frame numbers: it
// holds the day of the experiment.
func preferFrames(t table.Table, l *dialect.Layout, o Options) {
	if c := l.Columns[dialect.Time]; c != nil && l.Columns[dialect.Frame] != nil && o.Columns.T == "" && holdsDates(t, l.Skip, c.Index) {
		l.Columns[dialect.Time] = nil
	}
}

func holdsDates(t table.Table, skip, index int) bool {
	sample := clock.Sample(t, skip, index)
	return len(sample) > 0 && !slices.ContainsFunc(sample, func(text []byte) bool { return !clock.IsDate(text) })
}

// A placed table has a reference system for its points.
type placed interface {
	Doubts(column int) []warning.Note
}

// scan is t.Scan with times as numbers, however they are spelled, and with
// degrees checked. It sets the unit of the layout's time column, if the spelling
// tells it.
func (s *source) scan(ctx context.Context, t table.Table, l *dialect.Layout, req table.Request, o Options, emit func(*table.Batch) error) error {
	if l.Columns[dialect.X].Unit == dialect.Degrees {
		if o.PixelSize > 0 {
			return errors.New("--pixel-size does not apply to longitude and latitude; leave it out, or set input.coordinates to plane")
		}
		emit = checkingDegrees(l, req, emit)
	}
	if p, ok := t.(placed); ok && (o.Coordinates == "" || o.Coordinates == "auto") {
		s.note(p.Doubts(l.Columns[dialect.X].Index))
	}
	column := l.Columns[dialect.Time]
	if column == nil {
		return t.Scan(ctx, req, emit)
	}
	job := clock.Job{Table: t, Request: req, IDs: len(idColumns(l)), Unit: column.Unit}
	if o.FrameInterval == 0 {
		job.Unit = cmp.Or(job.Unit, dialect.Unit(o.TimeUnit))
	}
	var err error
	if job.Settings, err = o.clockSettings(); err != nil {
		return err
	}
	if l.UTC {
		job.Zone = cmp.Or(job.Zone, time.UTC)
	}
	job.ShortClock = cmp.Or(job.ShortClock, shortClockIn(column.Name))
	if job.Date, err = findDate(t, req, column.Column, o.DateColumn); err != nil {
		return err
	}
	reading, err := job.Scan(ctx, emit)
	column.Unit, s.summary.Time = cmp.Or(reading.Unit, column.Unit), reading.Description
	if job.Date != nil {
		l.Unused = slices.DeleteFunc(l.Unused, func(name string) bool { return name == job.Date.Name })
		s.summary.Time += fmt.Sprintf(", with the dates of column %q", job.Date.Name)
	}
	s.clockOrigin = reading.Origin
	s.note(reading.Warnings)
	return err
}

// shortClockIn returns what a name such as "time (mm:ss)" says that 12:30 is, or "".
func shortClockIn(name string) string {
	name = strings.ToLower(name)
	switch hours, seconds := strings.Contains(name, "h:m"), strings.Contains(name, "m:s") || strings.Contains(name, "min:s"); {
	case hours && !seconds:
		return "h:m"
	case seconds && !hours:
		return "m:s"
	}
	return ""
}

// doubtPackedClock warns of plain numbers that are clock times without their colons,
// as in 115958, 115959, 120000: all are valid as such, and steps are even only as such.
func (s *source) doubtPackedClock() {
	unpack := func(t float64) float64 { return t - 40*math.Floor(t/100) - 2400*math.Floor(t/1e4) }
	if s.summary.Time != "" {
		return
	}
	evened := false
	for _, track := range s.tracks {
		for i, t := range track.T {
			if t < 0 || t >= 24e4 || math.Mod(t, 100) >= 60 || math.Mod(t, 1e4) >= 6000 {
				return
			}
			if i >= 2 {
				a, b := track.T[i-2], track.T[i-1]
				evened = evened || math.Abs(t-2*b+a) > 39 && math.Abs(unpack(t)-2*unpack(b)+unpack(a)) < 1e-3
			}
		}
	}
	if evened {
		warning.Add(&s.warnings, warning.PackedClock, "the times look like hhmmss but were read as plain numbers, so each new minute is a gap; write them as hh:mm:ss")
	}
}

// findDate returns the column of dates that goes with a column of clock times,
// or nil. Unless one is chosen, it is named like the clock's, or is plain "date",
// or else is the column just before it.
func findDate(t table.Table, req table.Request, times table.Column, chosen string) (*table.Column, error) {
	if sample := clock.Sample(t, req.Skip, times.Index); strings.EqualFold(chosen, "none") || len(sample) == 0 || !clock.LacksDate(sample[0]) {
		return nil, nil
	}
	names := columnNames(t.Head(), req, times)
	find := func(name string) int {
		return slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) })
	}
	if chosen != "" {
		i := find(chosen)
		if n, err := strconv.Atoi(chosen); err == nil {
			i = n - 1
		}
		if i < 0 || i >= len(names) || i == times.Index {
			return nil, fmt.Errorf("input.date_column is %q, which is no column beside %q", chosen, times.Name)
		}
		return &table.Column{Index: i, Name: names[i]}, nil
	}
	for _, i := range []int{find(strings.Replace(strings.ToLower(times.Name), "time", "date", 1)), find("date"), times.Index - 1} {
		if i >= 0 && holdsDates(t, req.Skip, i) {
			return &table.Column{Index: i, Name: names[i]}, nil
		}
	}
	return nil, nil
}

// columnNames returns the header row that names the known column, or else positions.
func columnNames(head table.Head, req table.Request, known table.Column) []string {
	for _, row := range head.Rows[:min(req.Skip, len(head.Rows))] {
		if known.Index < len(row) && row[known.Index] == known.Name {
			return row[:min(len(row), req.Width)]
		}
	}
	names := make([]string, req.Width)
	for i := range names {
		names[i] = strconv.Itoa(i + 1)
	}
	return names
}
