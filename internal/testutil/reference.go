// Package testutil holds what the tests of several packages share.
package testutil

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"
)

// Root returns the folder that holds go.mod.
func Root(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	for err == nil && dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		dir = filepath.Dir(dir)
	}
	tb.Fatal("no go.mod above the working directory")
	return ""
}

// Row is a line of a CSV file, by column name.
type Row map[string]string

// Float returns the number in a column, or NaN.
func (r Row) Float(column string) float64 {
	v, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

// Dim returns the column "dim".
func (r Row) Dim() int { return int(r.Float("dim")) }

// Reference reads a table of testdata/reference.
func Reference(tb testing.TB, name string) []Row {
	tb.Helper()
	return ReadCSV(tb, filepath.Join(Root(tb), "testdata", "reference", name))
}

// ReadCSV reads a CSV file that has a header and at least one row.
func ReadCSV(tb testing.TB, path string) []Row {
	tb.Helper()
	f, err := os.Open(path)
	if err != nil {
		tb.Fatal(err)
	}
	defer f.Close()
	records, err := csv.NewReader(f).ReadAll()
	if err != nil || len(records) < 2 {
		tb.Fatalf("%s: %d lines, error %v", path, len(records), err)
	}
	rows := make([]Row, len(records)-1)
	for i, record := range records[1:] {
		rows[i] = Row{}
		for j, name := range records[0] {
			rows[i][name] = record[j]
		}
	}
	return rows
}

// Near fails the test unless got is within tolerance of want. NaN is near nothing.
func Near(tb testing.TB, name string, got, want, tolerance float64) {
	tb.Helper()
	if got != want && !(math.Abs(got-want) <= tolerance) {
		tb.Errorf("%s = %.10g, want %.10g ± %.3g", name, got, want, tolerance)
	}
}

// Must returns value, and panics on an error, which fails the test.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// RealData returns the files that match a pattern in the folder of real tracks,
// which are other people's and so lie beside the checkout. It skips the test if
// there are none.
func RealData(tb testing.TB, pattern string) []string {
	tb.Helper()
	paths, err := filepath.Glob(filepath.Join(Root(tb), "..", "shared", "data", filepath.FromSlash(pattern)))
	if err != nil || len(paths) == 0 {
		tb.Skipf("the real tracks %s are not part of the repository, and were not found beside it", pattern)
	}
	return paths
}
