package clock

import (
	"context"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/table"
)

// Whatever the standard library reads as RFC 3339 must be read as the same instant.
func FuzzStamp(f *testing.F) {
	for _, s := range []string{"2020-02-29T23:59:59.25+05:45", "1/2/20 3:04 p.m.", "Mon Jan 2 15:04:05 MST 2006", "-1 days +23:00:00", "12:30.5", "20200131T1305"} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s, _, ok := parse([]byte(text))
		want, err := time.Parse(time.RFC3339Nano, text)
		if _, offset := want.Zone(); err != nil || offset > 14*3600 || offset < -14*3600 || strings.HasSuffix(text, ":60") {
			return
		}
		days, exists := s.days("")
		if got := time.Unix(86400*days, 0).Add(s.clock - time.Duration(s.offset)*time.Minute); !ok || !exists || !got.Equal(want) {
			t.Errorf("%q read as %v (%v), want %v", text, got, ok, want)
		}
	})
}

// cells is a table of one column.
type cells []string

func (c cells) Head() table.Head {
	var h table.Head
	for _, text := range c[:min(2, len(c))] {
		h.Rows = append(h.Rows, []string{text})
	}
	return h
}

func (c cells) Scan(_ context.Context, req table.Request, emit func(*table.Batch) error) error {
	for i, text := range c {
		b := table.NewBatch(req)
		if b.Lines = []int{i + 1}; len(b.Labels) == 0 {
			return nil // plain numbers are not this package's to read
		}
		b.Labels[0].Append([]byte(text))
		if err := emit(b); err != nil {
			return err
		}
	}
	return nil
}

func FuzzColumn(f *testing.F) {
	for _, s := range []string{
		"23:59:59|00:00:00|NA|00:00:01", "01/02/20 23:00|02/02/20 00:00|02/02/20 01:00", "1700000000.1|1.7e9", "20200131|20200201", "59:59.5|00:00",
		"2024-10-27 01:30|2024-10-27 02:30|2024-10-27 02:00", "NA|NA|1|2", "0:0|.", "10:00Z|11:00+01", "1 day, 0:00:01|23:00:00",
	} {
		f.Add(s, false)
		f.Add(s, true)
	}
	berlin, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, text string, zoned bool) {
		rows := cells(strings.Split(text, "|"))
		job := Job{Table: rows, Request: table.Request{Numbers: []table.Column{{Time: true}}}}
		if zoned {
			job.Zone = berlin
		}
		var times []float64
		reading, err := job.Scan(t.Context(), func(b *table.Batch) error {
			times = append(times, b.Numbers[0]...)
			return nil
		})
		if err != nil || reading.Unit == "" {
			return
		}
		if len(times) != len(rows) {
			t.Fatalf("%d times from %d rows", len(times), len(rows))
		}
		for i, v := range times {
			absent := trimmed([]byte(rows[i])) == nil || cell.Invalid(0, table.Column{Time: true}, []byte(rows[i])) == nil
			if v < 0 || math.IsNaN(v) != absent {
				t.Errorf("%q read as %v", rows[i], v)
			}
		}
	})
}
