package testutil

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// MainWithProgram is a TestMain that builds levyfit, and puts it first on PATH
// while the tests run.
func MainWithProgram(m *testing.M) {
	dir := Must(os.MkdirTemp("", "levyfit-bin"))
	defer os.RemoveAll(dir)
	build := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s", "-o", dir, "github.com/levyfit/levyfit/cmd/levyfit")
	if output, err := build.CombinedOutput(); err != nil {
		panic(fmt.Sprintf("building levyfit: %v\n%s", err, output))
	}
	if err := os.Setenv("PATH", dir+string(filepath.ListSeparator)+os.Getenv("PATH")); err != nil {
		panic(err)
	}
	m.Run()
}

// Output runs a program in a folder, requires it to succeed, and returns its standard output.
func Output(tb testing.TB, dir, program string, args ...string) []byte {
	tb.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(tb.Context(), program, args...)
	cmd.Dir, cmd.Stderr = dir, &stderr
	output, err := cmd.Output()
	if err != nil {
		tb.Fatalf("%s: %v\n%s%s", cmd, err, output, stderr.String())
	}
	return output
}

// WriteFile writes a file, with the folders that lead to it.
func WriteFile(tb testing.TB, path string, content []byte) {
	tb.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		tb.Fatal(err)
	}
	if err := os.WriteFile(path, content, 0o644); err != nil {
		tb.Fatal(err)
	}
}
