package clock

import (
	"slices"
	"time"

	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/internal/warning"
)

// resolveClock returns the times of a column without dates, counting on where
// the clock starts again.
func (c *column) resolveClock() ([]time.Duration, error) {
	period, divisor := day, time.Duration(1)
	if c.seen[minutes] || c.seen[twoFields] && c.ShortClock == "m:s" {
		if divisor = 60; !c.seen[timeOfDay] {
			period = time.Hour
		}
	} else if c.seen[twoFields] && c.ShortClock == "" {
		c.warn(warning.ShortClock, "times such as 12:30 were read as hours and minutes; set input.short_clock to m:s if they are minutes and seconds, or else to h:m")
	}
	times := make([]time.Duration, c.rows)
	wraps := !c.seen[elapsed]
	for row := range c.rows {
		t := c.stamp(row)
		if times[row] = t.clock; t.form == twoFields {
			times[row] /= divisor
		}
		wraps = wraps && times[row] <= period
		if t.form != missing && t.offset != noZone {
			times[row] = modulo(times[row]-time.Duration(t.offset)*time.Minute, day)
		}
	}
	if !wraps {
		return times, nil
	}
	dawn := c.quietest(times, period)
	for _, rows := range c.tracks {
		if err := c.unwrap(rows, times, period); err != nil {
			return nil, err
		}
		align(rows, times, dawn, period)
	}
	return times, nil
}

// unwrap adds a period to a track's times each time that the clock starts again.
func (c *column) unwrap(rows []int32, times []time.Duration, period time.Duration) error {
	// Steps are counted forward or back by the shorter way round the clock.
	var falls, forward, back int
	for i := 1; i < len(rows); i++ {
		step := times[rows[i]] - times[rows[i-1]]
		if step < 0 {
			falls++
		}
		if step = shorterWay(step, period); step > 0 {
			forward++
		} else if step < 0 {
			back++
		}
	}
	if falls > 0 && (forward == 0 || back == 0) {
		for i := 1; i < len(rows); i++ {
			if times[rows[i]] = times[rows[i-1]] + shorterWay(times[rows[i]]-times[rows[i-1]], period); times[rows[i]].Abs() > maxDays*day {
				return table.Errorf(c.line(rows[i]), "the clock times add up to over %d years; check the column %q", maxDays/365, c.name)
			}
		}
		return nil
	}
	if falls > 0 && falls <= len(rows)/10 {
		if err := c.refuseSeveralDays(rows, times, period); err != nil {
			return err
		}
	}
	c.cutAtLongestPause(rows, times, period, falls == 0)
	return nil
}

func shorterWay(step, period time.Duration) time.Duration {
	return period/2 - modulo(period/2-step, period)
}

// refuseSeveralDays finds where rows that are mostly in order return to hours
// that they have covered. Sorting them would shuffle different days together.
func (c *column) refuseSeveralDays(rows []int32, times []time.Duration, period time.Duration) error {
	seen := map[time.Duration]bool{}
	slot := func(row int32) time.Duration { return times[row] / (period / 48) }
	var covered [49]struct{ from, to time.Duration } // by earlier stretches of rows
	start := 0
	for i, row := range rows {
		if i > 0 && times[rows[i-1]]-times[row] > period/48 {
			for _, earlier := range rows[start:i] {
				span, t := &covered[slot(earlier)], times[earlier]
				if span.to == 0 {
					span.from = t
				}
				span.from, span.to, seen[t] = min(span.from, t), max(span.to, t), true
			}
			start = i
		}
		if span := covered[slot(row)]; span.from < times[row] && times[row] < span.to && !seen[times[row]] {
			return table.Errorf(c.line(row), "the clock in column %q returns to a time that the track has passed, as on another day; "+
				"name the column of dates with input.date_column, or add it to the track's id", c.name)
		}
	}
	return nil
}

// cutAtLongestPause starts a track after its longest pause round the clock. For
// rows in ascending order, which could be right as they are, the case must be plain.
func (c *column) cutAtLongestPause(rows []int32, times []time.Duration, period time.Duration, ascending bool) {
	sorted := make([]time.Duration, len(rows))
	for i, row := range rows {
		sorted[i] = times[row]
	}
	slices.Sort(sorted)
	start, longest := sorted[0], sorted[0]+period-sorted[len(sorted)-1]
	if ascending {
		longest = max(100*longest, period/2)
	}
	for i := 1; i < len(sorted); i++ {
		if pause := sorted[i] - sorted[i-1]; pause > longest {
			start, longest = sorted[i], pause
		}
	}
	for _, row := range rows {
		if times[row] < start {
			times[row] += period
		}
	}
	if start != sorted[0] {
		c.warn(warning.PastMidnight, "the times have no date and the rows are out of order; tracks were taken to run on where the clock starts again")
	}
}

// quietest returns the end of the longest stretch of the clock without a row.
func (c *column) quietest(times []time.Duration, period time.Duration) time.Duration {
	const slots = 1440
	var busy [slots]bool
	for _, rows := range c.tracks {
		for _, row := range rows {
			busy[times[row]/(period/slots)%slots] = true
		}
	}
	best, longest, quiet := 0, 0, 0
	for i := range 2 * slots {
		if quiet++; busy[i%slots] {
			if quiet > longest {
				best, longest = i%slots, quiet
			}
			quiet = 0
		}
	}
	return time.Duration(best) * (period / slots)
}

// align moves a track by whole periods, to start in the one that follows dawn.
func align(rows []int32, times []time.Duration, dawn, period time.Duration) {
	start := times[rows[0]]
	for _, row := range rows {
		start = min(start, times[row])
	}
	shift := dawn + modulo(start-dawn, period) - start
	for _, row := range rows {
		times[row] += shift
	}
}
