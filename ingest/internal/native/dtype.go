package native

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/levyfit/levyfit/ingest/internal/cell"
)

// dtype matches the byte order, kind and size of a NumPy type, and the tick of a time, as in <M8[10ms].
var dtype = regexp.MustCompile(`^([<>|=])([a-zA-Z])(\d{1,7})(?:\[([1-9]\d{0,5})?(\w+)\])?$`)

// dtypeColumn returns the reader of a type, and its width in bytes. The bytes of value i start at element(i).
func dtypeColumn(descr string, element func(i int) []byte) (c column, width int, err error) {
	m := dtype.FindStringSubmatch(descr)
	if m == nil {
		return c, 0, unreadType(descr)
	}
	bigEndian, kind := m[1] == ">", m[2]
	width, _ = strconv.Atoi(m[3])
	bits := func(i int) uint64 { return word(element(i)[:width], bigEndian) }
	signed := func(i int) int64 { return int64(bits(i)<<(64-8*width)) >> (64 - 8*width) }
	switch kind + m[3] {
	case "f2":
		c.number = func(i int) float64 { return cell.Half(uint16(bits(i))) }
	case "f4":
		c.number = func(i int) float64 { return asPrinted(math.Float32frombits(uint32(bits(i)))) }
	case "f8":
		c.number = func(i int) float64 { return math.Float64frombits(bits(i)) }
	case "i1", "i2", "i4", "i8": // as text too, since a long id does not fit a float
		c.number = func(i int) float64 { return float64(signed(i)) }
		c.text = func(i int) string { return strconv.FormatInt(signed(i), 10) }
	case "b1", "u1", "u2", "u4", "u8":
		c.number = func(i int) float64 { return float64(bits(i)) }
		c.text = func(i int) string { return strconv.FormatUint(bits(i), 10) }
	case "M8", "m8":
		multiple, _ := strconv.Atoi(cmp.Or(m[4], "1"))
		c = timeColumn(kind == "M", int64(multiple), m[5], signed)
	case "S" + m[3]:
		c.text = func(i int) string { return string(bytes.TrimRight(element(i)[:width], "\x00")) }
	case "U" + m[3]:
		width *= utf32Bytes
		c.text = func(i int) string { return fromUTF32(element(i)[:width], bigEndian) }
	}
	if c.number == nil && c.text == nil {
		c = unreadColumn(unreadType(descr))
	}
	return c, width, nil
}

// unreadType is for complex numbers and raw bytes, and for long doubles, which differ between processors.
func unreadType(descr string) error {
	return fmt.Errorf("its type, %.40q, is not one of plain numbers, text or times; save it as array.astype(float)", descr)
}

var errObjects = errors.New("it holds pickled Python objects, which are not safe to read; save names and dates as array.astype(str), and numbers as array.astype(float)")

func word(b []byte, bigEndian bool) (w uint64) {
	for k, v := range b {
		if bigEndian {
			k = len(b) - 1 - k
		}
		w |= uint64(v) << (8 * k)
	}
	return w
}

// asPrinted returns 0.04 for 0.04, and not 0.03999999910593033.
func asPrinted(v float32) float64 {
	printed, _ := strconv.ParseFloat(strconv.FormatFloat(float64(v), 'g', -1, 32), 64)
	return printed
}

const utf32Bytes = 4

func fromUTF32(b []byte, bigEndian bool) string {
	var text []rune
	for letter := range slices.Chunk(b, utf32Bytes) {
		text = append(text, rune(word(letter, bigEndian)))
	}
	return strings.TrimRight(string(text), "\x00")
}

// A tick lasts seconds/parts of a second, or else some months.
type tick struct{ seconds, parts, months int64 }

// ticks are the units of datetime64 and timedelta64, down to the finest that times are read to.
var ticks = map[string]tick{
	"Y": {months: 12}, "M": {months: 1}, "W": {7 * 86400, 1, 0}, "D": {86400, 1, 0}, "h": {3600, 1, 0}, "m": {60, 1, 0},
	"s": {1, 1, 0}, "ms": {1, 1e3, 0}, "us": {1, 1e6, 0}, "ns": {1, 1e9, 0},
}

// notATime is NumPy's NaT.
const notATime = math.MinInt64

// timeColumn gives dates as text and durations in seconds. It gives neither for a unit that it cannot convert.
func timeColumn(isDate bool, multiple int64, unit string, count func(i int) int64) column {
	switch t, known := ticks[unit]; {
	case known && isDate:
		return column{text: func(i int) string { return t.date(count(i), multiple) }}
	case known && t.months == 0:
		return column{unit: "s", number: func(i int) float64 { return t.duration(count(i), multiple) }}
	}
	return column{}
}

func (t tick) duration(count, multiple int64) float64 {
	if count == notATime {
		return math.NaN()
	}
	return float64(count) * float64(multiple*t.seconds) / float64(t.parts)
}

// date counts from the start of 1970.
func (t tick) date(count, multiple int64) string {
	const withoutZone = "2006-01-02T15:04:05.999999999"
	step := multiple * max(t.seconds, t.months)
	switch n := count * step; {
	case count == notATime:
		return ""
	case n/step != count:
		return "out of range"
	case t.months > 0:
		return time.Unix(0, 0).UTC().AddDate(0, int(n), 0).Format(withoutZone)
	default:
		return time.Unix(n/t.parts, n%t.parts*(int64(time.Second)/t.parts)).UTC().Format(withoutZone)
	}
}
