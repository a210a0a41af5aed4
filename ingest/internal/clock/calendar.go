package clock

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/internal/warning"
)

// maxDays bounds the distance from the first date, so that differences fit a Duration.
const maxDays = 140 * 365

// resolveDates returns the time of each row since c.base.
func (c *column) resolveDates() ([]time.Duration, error) {
	var err error
	if c.order, err = c.chooseOrder(); err != nil {
		return nil, err
	}
	times, err := c.wallTimes(c.order)
	if err != nil {
		return nil, err
	}
	for _, rows := range c.tracks {
		if err := c.passFixedDate(rows, times); err != nil {
			return nil, err
		}
		if c.Zone == nil && !c.zoned {
			err = c.doubtSummerTime(rows, times)
		} else {
			err = c.toUniversal(rows, times)
		}
		if err != nil {
			return nil, err
		}
	}
	return times, nil
}

// passFixedDate deals with a track whose date never changes although its clock
// runs through midnight, as when the date is that of the experiment.
func (c *column) passFixedDate(rows []int32, times []time.Duration) error {
	falls := 0
	for i := 1; i < len(rows); i++ {
		if !c.stamp(rows[i]).sameDate(c.stamp(rows[0])) {
			return nil
		} else if times[rows[i-1]]-times[rows[i]] > 2*time.Hour {
			falls++
		}
	}
	if !c.joined || falls == 0 || falls > len(rows)/10 {
		return nil
	}
	date := times[rows[0]] - c.stamp(rows[0]).clock
	for _, row := range rows {
		times[row] -= date
	}
	err := c.unwrap(rows, times, day)
	for _, row := range rows {
		if times[row] > day {
			c.warn(warning.PastMidnight, "the clock starts again but the date stays the same; tracks were taken to run on through midnight")
		}
		times[row] += date
	}
	return err
}

// wallTimes reads the dates in the given order, ignoring zones. It sets c.base
// to the first one. Each call overwrites the result of the last.
func (c *column) wallTimes(order string) ([]time.Duration, error) {
	if c.wall == nil {
		c.wall = make([]time.Duration, c.rows)
	}
	times := c.wall
	var previous stamp
	var base, days int64
	for row := range c.rows {
		t := c.stamp(row)
		if t.form == missing {
			continue
		}
		if !t.sameDate(previous) {
			var exists bool
			if days, exists = t.days(order); !exists {
				return nil, c.noSuchDate(row, order)
			}
			if previous.form == missing {
				base, c.base = days, time.Unix(86400*days, 0).UTC()
			}
			if days < base-maxDays || days > base+maxDays {
				return nil, table.Errorf(c.line(row), "the date is over %d years from that on line %d; correct it", maxDays/365, c.first.line)
			}
			previous = t
		}
		times[row] = time.Duration(days-base)*day + t.clock
	}
	return times, nil
}

func (c *column) noSuchDate(row int32, order string) error {
	t := c.stamp(row)
	if t.form == dated {
		return table.Errorf(c.line(row), "there is no date %04d-%02d-%02d; correct it", t.year, t.first, t.next)
	}
	return table.Errorf(c.line(row), "%02d/%02d/%02d is no date in the order %s; correct it, or set input.date_order", t.first, t.next, t.year, order)
}

// reading is what one order of day, month and year makes of a column.
type reading struct {
	order string
	// length is the sum of the tracks' durations, in hours.
	length float64
	// steps stands for all the time steps: it is a hash of them.
	steps uint64
	// continuous is set if a track runs on through midnight at its usual pace.
	continuous bool
}

// chooseOrder settles the order of day and month, if the dates allow only one
// sensible reading or the choice changes no time step.
func (c *column) chooseOrder() (string, error) {
	if c.DateOrder != "" || c.first.form == dated {
		return c.DateOrder, nil
	}
	readings, err := c.readings()
	if err != nil {
		return "", err
	}
	if len(readings) == 1 {
		return readings[0].order, nil
	}
	if !slices.ContainsFunc(readings, func(r reading) bool { return r.steps != readings[0].steps }) && c.Zone == nil {
		c.anyOrder = true
		return readings[0].order, nil
	}
	var orders, sensible []string
	for _, r := range readings {
		if orders = append(orders, r.order); r.continuous {
			sensible = append(sensible, r.order)
		}
	}
	if len(sensible) == 1 {
		c.warn(warning.DateOrder, "day and month are ambiguous; they were read as %s, the only order in which tracks run on through midnight; input.date_order settles it", sensible[0])
		return sensible[0], nil
	}
	return "", table.Errorf(c.first.line, "day and month are ambiguous in column %q, as in %.40q; set input.date_order to %s",
		c.name, c.first.text, strings.Join(orders, " or "))
}

// readings returns the orders in which every date exists, the likeliest first.
func (c *column) readings() ([]reading, error) {
	var readings []reading
	var faults []error
	for _, order := range []string{dayFirst, monthFirst, yearFirst} {
		if order == monthFirst && c.first.form == dotted && len(readings) > 0 {
			continue // nobody writes the month first with dots
		}
		times, err := c.wallTimes(order)
		if err != nil {
			faults = append(faults, err)
			continue
		}
		r := c.measure(order, times)
		// A short year first is rare, and competes only if it makes tracks shorter.
		if order != yearFirst || !slices.ContainsFunc(readings, func(other reading) bool { return other.length <= r.length }) {
			readings = append(readings, r)
		}
	}
	if len(readings) == 0 {
		return nil, fmt.Errorf("%w (nor does the month come first: line %s)", faults[0], strings.SplitN(faults[1].Error(), ";", 2)[0])
	}
	return readings, nil
}

func (c *column) measure(order string, times []time.Duration) reading {
	r := reading{order: order}
	var sorted, within []time.Duration
	for _, rows := range c.tracks {
		sorted, within = sorted[:0], within[:0]
		for _, row := range rows {
			sorted = append(sorted, times[row])
			r.steps = r.steps*1099511628211 + uint64(times[row]-times[rows[0]])/uint64(time.Second)
		}
		slices.Sort(sorted)
		r.length += (sorted[len(sorted)-1] - sorted[0]).Hours()
		across := day
		for i := 1; i < len(sorted); i++ {
			if step := sorted[i] - sorted[i-1]; step > modulo(sorted[i], day) {
				across = min(across, step)
			} else {
				within = append(within, step)
			}
		}
		slices.Sort(within)
		r.continuous = r.continuous || len(within) > 0 && across < min(day, 5*within[len(within)/2])
	}
	return r
}

func modulo(t, period time.Duration) time.Duration { return (t%period + period) % period }

// format writes a time since c.base as a date.
func (c *column) format(t time.Duration) string {
	return c.base.Add(t).Format("2006-01-02 15:04:05.999999999")
}
