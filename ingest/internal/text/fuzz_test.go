package text

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

var seeds = []string{
	"id,t,x\na,0,1.5\n\"b\"\"\n\",1,-2e3\n", "sep=;\r# c\rid;t;x\r1;0,5;1.234,5\rTotal;1;1\r", "# id t x\n 1\t2  3 \r\n\n% \"\n",
	"\xFF\xFE1\x00|\x002\x00|\x003\x00", "1, \"2\" ,NA,,\r\r\n#N/A,-,\xE9\n",
}

func request(width int) table.Request {
	req := table.Request{Width: width, Labels: []table.Column{{Index: 0}}}
	for i := 1; i < min(width, 3); i++ {
		req.Numbers = append(req.Numbers, table.Column{Index: i})
	}
	return req
}

// FuzzScan covers decoding, sniffing, the head and the rows.
func FuzzScan(f *testing.F) {
	for _, seed := range seeds {
		f.Add(seed, uint8(1))
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		tab, err := Open(strings.NewReader(text), Options{SkipLines: int(choice >> 6), Grid: choice&32 != 0})
		if err != nil || len(tab.Head().Rows) == 0 {
			return
		}
		rows := tab.Head().Rows
		req, last := request(len(rows[len(rows)-1])), 0
		req.Skip = min(int(choice&3), len(rows))
		_ = tab.Scan(t.Context(), req, func(b *table.Batch) error {
			for row, line := range b.Lines {
				if line <= last || !utf8.Valid(b.Labels[0].At(row)) {
					t.Errorf("line %d after %d has the label %q", line, last, b.Labels[0].At(row))
				}
				last = line
			}
			return nil
		})
	})
}

// FuzzQuickRecord holds the fast path to the result of the general one.
func FuzzQuickRecord(f *testing.F) {
	for _, seed := range []string{"a,1.5,-2", "\"a\";\"1,5\";2,25;;\r", " 1\t2  3 ", "1\t\t.5", "7|1234567890.12345|NA", ",0,A"} {
		for choice := range uint8(15) {
			f.Add(seed, choice)
		}
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		data, s := []byte(text+"\n"), syntax{sep: ",;\t| "[choice%5]}
		quick, general := newParser(s, false, request(3)), newParser(s, false, request(3))
		quick.notation.mark = "\x00.,"[choice%3]
		general.notation = quick.notation
		next := quick.quickRecord(data, 0)
		if next < 0 {
			return
		}
		quickErr := quick.quickRow(data, 1)
		quick.dropPartialRow()
		length, err := general.anyRecord(data, 1)
		if got, want := fmt.Sprint(quickErr, *quick.batch), fmt.Sprint(err, *general.batch); got != want || err == nil && next != length {
			t.Errorf("quick: %s, %d bytes\ngeneral: %s, %d bytes", got, next, want, length)
		}
	})
}

// FuzzRecord reads back what encoding/csv writes.
func FuzzRecord(f *testing.F) {
	f.Add("a\"b", "c,\nd")
	f.Fuzz(func(t *testing.T, a, b string) {
		var out bytes.Buffer
		want := []string{"0", a, b}
		if err := csv.NewWriter(&out).WriteAll([][]string{want}); err != nil {
			t.Fatal(err)
		}
		s := syntax{sep: ','}
		cells, rest := s.record(nil, out.Bytes())
		if len(cells) != len(want) || len(rest) > 0 || s.lastRecordEnd(out.Bytes()) != out.Len() {
			t.Fatalf("%q gave %q, then %q", &out, cells, rest)
		}
		for i, c := range cells {
			if got := content(c, new([]byte)); !bytes.Equal(got, trim([]byte(want[i]))) {
				t.Errorf("cell %d = %q, want %q", i, got, want[i])
			}
		}
	})
}

// FuzzNumber compares both number readers with strconv.
func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"-12.345", "1,234,567.5", ".5E-3", "999999999999999", "1 234", "\u22121"} {
		f.Add(seed)
	}
	ordinary := regexp.MustCompile(`^[-+]?(\d+|[1-9]\d?\d?(,\d{3})+)(\.\d+)?([eE][-+]?\d+)?$`)
	swapMarks := strings.NewReplacer(".", ",", ",", ".")
	f.Fuzz(func(t *testing.T, text string) {
		if v, end := shortDecimal([]byte(text+"\n"), 0, '.'); !math.IsNaN(v) {
			if want, err := strconv.ParseFloat(text[:end], 64); err != nil || v != want {
				t.Errorf("shortDecimal(%q) = %v, want %v", text[:end], v, want)
			}
		}
		for mark, spelt := range map[byte]string{'.': text, ',': swapMarks.Replace(text)} {
			plain, ok := appendPlain(nil, []byte(spelt), mark)
			got, _ := strconv.ParseFloat(string(plain), 64)
			if want, _ := strconv.ParseFloat(strings.ReplaceAll(text, ",", ""), 64); ordinary.MatchString(text) && (!ok || got != want) {
				t.Errorf("appendPlain(%q, %c) = %q, %v", spelt, mark, plain, ok)
			}
		}
	})
}
