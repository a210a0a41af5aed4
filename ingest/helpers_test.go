package ingest

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func writeFile(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func mustRead(t testing.TB, o Options, paths ...string) *Dataset {
	t.Helper()
	d, err := Read(t.Context(), paths, o)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func readText(t testing.TB, o Options, content string) *Dataset {
	t.Helper()
	return mustRead(t, o, writeFile(t, "a.csv", content))
}

func equal[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func wantError(t testing.TB, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("error = %v, want it to contain %q", err, part)
		}
	}
}

func wantWarnings(t testing.TB, d *Dataset, codes ...string) {
	t.Helper()
	if !slices.EqualFunc(d.Warnings, codes, func(w Warning, code string) bool { return w.Code == code }) {
		t.Errorf("warnings = %v, want %v", d.Warnings, codes)
	}
}

func ids(d *Dataset) []string {
	var list []string
	for _, t := range d.Tracks {
		list = append(list, t.ID)
	}
	return list
}

// readError returns the error of reading content.
func readError(t testing.TB, o Options, content string) error {
	t.Helper()
	_, err := Read(t.Context(), []string{writeFile(t, "a.csv", content)}, o)
	return err
}
