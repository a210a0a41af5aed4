package ingest

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/clock"
	"github.com/levyfit/levyfit/internal/text"
)

var allTimes = span{low: math.Inf(-1), high: math.Inf(1)}

func parseTime(spelled string) (float64, bool) {
	t, err := strconv.ParseFloat(strings.TrimSpace(spelled), 64)
	return t, err == nil && !math.IsNaN(t)
}

func (o Options) validateWindow() error {
	for _, end := range [][2]string{{"from", o.From}, {"to", o.To}} {
		_, isNumber := parseTime(end[1])
		_, isMoment := clock.ParseMoment(end[1])
		if end[1] != "" && !isNumber && !isMoment {
			return fmt.Errorf("%s must be a time without a unit, a date such as 2024-03-31 or 2024-03-31 13:05, or a time of day, not %q", end[0], end[1])
		}
	}
	from, hasFrom := parseTime(o.From)
	if to, hasTo := parseTime(o.To); hasFrom && hasTo && to < from {
		return fmt.Errorf("to is %.10g, which is before from", to)
	}
	return nil
}

// window returns the times of the file that Options.From and Options.To choose.
func (s *source) window(o Options) (w span, err error) {
	w = allTimes
	if o.From != "" {
		if w.low, err = s.timeOf(o.From, false, o); err != nil {
			return w, fmt.Errorf("input.from is %q, but %w", o.From, err)
		}
	}
	if o.To != "" {
		if w.high, err = s.timeOf(o.To, true, o); err != nil {
			return w, fmt.Errorf("input.to is %q, but %w", o.To, err)
		}
	}
	return w, nil
}

// timeOf returns one end of the window, in the file's times as they are analysed.
func (s *source) timeOf(spelled string, isEnd bool, o Options) (float64, error) {
	t, isNumber := parseTime(spelled)
	moment, isMoment := clock.ParseMoment(spelled)
	hasClock := s.clockOrigin != nil && o.FrameInterval == 0 && seconds[s.units.Time] > 0
	// Eight digits such as 20240331 are both a number and a date.
	isDate := isMoment && hasClock && s.clockOrigin.HasDate()
	if isNumber && !isDate {
		return t, nil
	}
	if !hasClock {
		return 0, errors.New("the times that are analysed are plain numbers; give a number")
	}
	since, err := s.clockOrigin.Until(moment, isEnd)
	return since.Seconds() / seconds[s.units.Time], err
}

// keepWindows leaves out the points of each file that lie outside its window, and the tracks that have no others.
func (d *Dataset) keepWindows(files [][]Track, windows []span) error {
	// A point that misses an end by this share of its time lies on it, but for rounding.
	const rounding = 1e-12
	read, steps := allTimes, 0
	read.low, read.high = read.high, read.low
	for i, w := range windows {
		for k, t := range files[i] {
			read = span{low: min(read.low, t.T[0]), high: max(read.high, t.T[len(t.T)-1])}
			from := sort.Search(len(t.T), func(i int) bool { return t.T[i]+rounding*math.Abs(t.T[i]) >= w.low })
			end := max(from, sort.Search(len(t.T), func(i int) bool { return t.T[i]-rounding*math.Abs(t.T[i]) > w.high }))
			if end-from < len(t.T) {
				d.Summary.OutsideWindow += len(t.T) - (end - from)
				files[i][k] = t.slice(from, end)
			}
			steps += max(0, end-from-1)
		}
		files[i] = slices.DeleteFunc(files[i], func(t Track) bool { return len(t.T) == 0 })
	}
	if steps == 0 {
		return fmt.Errorf("no track has two points between input.from and input.to; the times run from %.10g to %.10g%s, and `levyfit inspect` gives the first date of a file that has dates",
			read.low, read.high, text.Suffix(d.Units.Time))
	}
	return nil
}
