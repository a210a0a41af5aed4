package ingest_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/testutil"
)

func TestReadColumn(t *testing.T) {
	book := excelize.NewFile()
	for i, row := range [][]any{{"duration", "cut"}, {1.5, true}, {2, false}} {
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row); err != nil {
			t.Fatal(err)
		}
	}
	workbook := testutil.Must(book.WriteToBuffer()).String()
	for _, c := range []struct{ content, name, censored, want string }{
		{"1.5\n2\n", "", "", "1 [1.5 2] []"},
		{"NA\n1.5\n\n2\n", "", "", "1 [NaN 1.5 NaN 2] []"},
		{"run time (s)\r\n1,5\r\n2\r\n", "run_time", "", "run time (s) [1.5 2] []"},
		{"Monday\nlength\n1.5\n2\n", "length", "", "length [1.5 2] []"},
		{"id,Duration\n1,1.5\n2,\n", "", "", "Duration [1.5 NaN] []"},
		{"cut;t\nTRUE;1,5\n0;2\n;\n", "", "cut", "t [1.5 2] [true false]"},
		{"7 1.5 1\n8 2 0\n", "2", "3", "2 [1.5 2] [true false]"},
		{workbook, "", "cut", "duration [1.5 2] [true false]"},
		{"\"x\"\n\"3\" 1.5\n\"7\" 2\n", "", "", "x [1.5 2] [] []"},
		{"x\n1\t1.5\n2\t2\n", "x", "", "x [1.5 2] [] []"},
		{"\"\",\"x\"\n\"1\",1.5\n\"2\",2\n", "", "", "x [1.5 2] [] []"},
		{"Monday\n7 1.5\n9 2\n", "", "", "two columns"},
		{"a,censored\n1,true\n", "a", "", "censoring_unused"},

		{"", "", "", "-: the file is empty"},
		{"a\n", "", "", "no rows"},
		{"a\nlong\n2\n", "", "", `-:2: column "a" holds "long"`},
		{"a,b\n1,2\n", "", "", `choose one of the columns ["a" "b"] with --column`},
		{"a,b\n1,2\n", "c", "", `no column "c"`},
		{"a,a\n1,2\n", "a", "", "give a position"},
		{"a,b\n1,2\n", "a", "1", "cannot be both"},
		{"a,b\n1,0\n1,2\n", "a", "b", `-:3: column "b" holds "2"`},
		{"1,5\n2,5\n", "", "", "decimal marks"},
	} {
		column, err := ingest.ReadColumn(t.Context(), "-", c.name, c.censored, ingest.Options{Stdin: bytes.NewBufferString(c.content)})
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(column.Name, " ", column.Values, column.Censored, column.Warnings)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%.40q gives %s, want %s", c.content, got, c.want)
		}
	}
}

func TestReadColumnOfParquet(t *testing.T) {
	var sums [2]float64
	for i, name := range []string{"tracks.csv", "duckdb-default.parquet"} {
		path := testutil.RealData(t, "parquet-writers/"+name)[0]
		for _, x := range testutil.Must(ingest.ReadColumn(t.Context(), path, "x", "", ingest.Options{})).Values {
			sums[i] += x * x
		}
	}
	testutil.Near(t, "ratio of the sums of squares", sums[1]/sums[0], 1, 1e-9)
}
