package parquet

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"time"

	pq "github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/schema"

	"github.com/levyfit/levyfit/ingest/internal/cell"
)

// Values that are not plain numbers reach a sink as the text that a CSV file
// would hold, so that both formats mean the same by them.

// secondDigits returns the decimal places of a second that a time or timestamp
// counts, and whether the column is one.
func secondDigits(c *schema.Column) (int, bool) {
	t, ok := c.LogicalType().(interface{ TimeUnit() schema.TimeUnitType })
	if !ok {
		return 0, false
	}
	return map[schema.TimeUnitType]int{schema.TimeUnitMillis: 3, schema.TimeUnitMicros: 6, schema.TimeUnitNanos: 9}[t.TimeUnit()], true
}

// integers returns what passes on the values of a column stored as 32 or 64 bits.
func (f field) integers(to sink, bits int) func(row int, v int64) error {
	buf := make([]byte, 0, 48)
	digits, _ := secondDigits(f.column)
	ticks := int64(math.Pow10(digits))
	switch t := f.column.LogicalType().(type) {
	case *schema.TimestampLogicalType:
		return func(row int, v int64) error {
			if v <= -math.MaxInt64 || v == math.MaxInt64 { // NaT and DuckDB's infinities
				return to.text(row, nil)
			}
			return to.text(row, appendTime(buf, time.Unix(v/ticks, v%ticks*(1e9/ticks)), t.IsAdjustedToUTC()))
		}
	case *schema.TimeLogicalType:
		return func(row int, v int64) error {
			clock := fmt.Appendf(buf, "%02d:%02d:", v/ticks/3600, v/ticks/60%60)
			return to.text(row, fmt.Appendf(clock, "%02d.%0*d", v/ticks%60, digits, v%ticks))
		}
	case schema.DateLogicalType:
		return func(row int, v int64) error {
			return to.text(row, time.Unix(86400*v, 0).UTC().AppendFormat(buf, time.DateOnly))
		}
	case *schema.DecimalLogicalType:
		return scaled(to, int(t.Scale()))
	case *schema.IntLogicalType:
		if !t.IsSigned() {
			return func(row int, v int64) error { return to.text(row, strconv.AppendUint(buf, uint64(v)&(1<<bits-1), 10)) }
		}
	}
	if f.duration {
		return scaled(to, f.digits)
	}
	return to.integer
}

func appendTime(buf []byte, t time.Time, universal bool) []byte {
	buf = t.UTC().AppendFormat(buf, time.RFC3339Nano)
	if !universal {
		buf = buf[:len(buf)-1]
	}
	return buf
}

// scaled passes on integers that count the given decimal places.
func scaled(to sink, places int) func(row int, v int64) error {
	buf := make([]byte, 0, 48)
	return func(row int, v int64) error {
		if v == math.MinInt64 { // NaT
			return to.text(row, nil)
		}
		return to.text(row, withPoint(strconv.AppendInt(buf, v, 10), places))
	}
}

// withPoint divides a whole number in text by a power of ten.
func withPoint(number []byte, places int) []byte {
	if places == 0 {
		return number
	} else if places < 0 || places > 100 {
		return fmt.Appendf(number, "e%d", -places)
	}
	sign := bytes.Count(number[:1], []byte("-"))
	for len(number)-sign <= places {
		number = slices.Insert(number, sign, '0')
	}
	number = slices.Insert(number, len(number)-places, '.')
	return bytes.TrimSuffix(bytes.TrimRight(number, "0"), []byte("."))
}

// timestamp96 reads the nanoseconds and Julian day that Spark and Impala write.
func timestamp96(v pq.Int96) time.Time {
	const julian1970 = 2440588
	days := int64(binary.LittleEndian.Uint32(v[8:])) - julian1970
	return time.Unix(86400*days, int64(binary.LittleEndian.Uint64(v[:8])))
}

// byteStrings returns what passes on the values of a column stored as bytes.
func (f field) byteStrings(to sink) func(row int, v []byte) error {
	buf := make([]byte, 0, 64)
	switch t := f.column.LogicalType().(type) {
	case *schema.DecimalLogicalType:
		var n, wrap big.Int
		return func(row int, v []byte) error {
			if len(v) > 64 {
				return unreadable(errDamagedPage)
			}
			if n.SetBytes(v); len(v) > 0 && v[0] >= 0x80 { // two's complement
				n.Sub(&n, wrap.Lsh(wrap.SetInt64(1), uint(8*len(v))))
			}
			return to.text(row, withPoint(n.Append(buf, 10), int(t.Scale())))
		}
	case schema.UUIDLogicalType:
		return func(row int, v []byte) error {
			return to.text(row, fmt.Appendf(buf, "%x-%x-%x-%x-%x", v[:4], v[4:6], v[6:8], v[8:10], v[10:]))
		}
	case schema.Float16LogicalType:
		return func(row int, v []byte) error { return to.float(row, cell.Half(binary.LittleEndian.Uint16(v))) }
	}
	if f.column.ConvertedType() != schema.ConvertedTypes.Interval {
		return to.text
	}
	seconds := scaled(to, 3)
	return func(row int, v []byte) error {
		months, days, ms := binary.LittleEndian.Uint32(v), binary.LittleEndian.Uint32(v[4:]), binary.LittleEndian.Uint32(v[8:])
		if months != 0 { // which have no one length
			return to.text(row, fmt.Appendf(buf, "%d months", months))
		}
		return seconds(row, 86_400_000*int64(days)+int64(ms))
	}
}
