package clock

import (
	"bytes"
	"math"
	"strconv"
	"time"

	"github.com/levyfit/levyfit/ingest/internal/cell"
)

// tickUnits has the length of each unit in which times since 1970 are counted.
var tickUnits = map[string]time.Duration{"s": time.Second, "ms": time.Millisecond, "µs": time.Microsecond, "ns": time.Nanosecond}

// epochUnit returns the unit that makes a number a time between 1995 and 2049, or "".
func epochUnit(text []byte) string {
	v, _ := cell.Number(withPoint(text))
	for unit, tick := range tickUnits {
		if seconds := v * tick.Seconds(); seconds >= 0.8e9 && seconds <= 2.5e9 {
			return unit
		}
	}
	return ""
}

func withPoint(text []byte) []byte {
	if bytes.IndexByte(text, ',') < 0 {
		return text
	}
	return bytes.Replace(text, []byte(","), []byte("."), 1)
}

// parseTicks reads a count of ticks digit by digit: a float64 would blur
// seconds since 1970 by 0.2 µs.
func parseTicks(text []byte, tick time.Duration) (time.Duration, bool) {
	text = withPoint(text)
	v, ok := cell.Number(text)
	if !ok || !(math.Abs(v*float64(tick)) < 4.5e18) {
		return 0, false
	}
	if !isDigit(text[0]) || bytes.ContainsAny(text, "eEpP") {
		text = strconv.AppendFloat(nil, math.Abs(v), 'f', -1, 64)
	}
	var d time.Duration
	s := scanner{rest: text}
	for ; len(s.rest) > 0 && isDigit(s.rest[0]); s.rest = s.rest[1:] {
		d = 10*d + time.Duration(s.rest[0]-'0')
	}
	fraction, _ := s.fraction()
	if d = d*tick + fraction/(time.Second/tick); v < 0 {
		d = -d
	}
	return d, true
}

// parseDigits reads 20200131, 202001311305 and 20200131130500.25 as dates.
func parseDigits(text []byte) (stamp, bool) {
	s := scanner{rest: text}
	switch _, n := s.number(); {
	case n == 12 && len(s.rest) == 0:
		text = append(text[:n:n], "00"...)
		fallthrough
	case n == 14:
		text = append(append(text[:8:8], 'T'), text[8:]...)
	case n != 8 || len(s.rest) > 0:
		return stamp{}, false
	}
	t, _, ok := parse(text)
	_, exists := t.days("")
	return t, ok && exists && t.year >= 1950 && t.year < 2100
}
