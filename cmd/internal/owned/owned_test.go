package owned

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// A command writes tables, and then their record.
type command struct {
	record string
	tables []string
}

var (
	analysis   = command{"record.json", []string{"a.csv", "sub/b.csv", "c.csv"}}
	comparison = command{"other.json", []string{"d.csv"}}
)

func (c command) open(dir string) Folder {
	f := Folder{Dir: dir, Expendable: []string{c.record}, Marks: map[string]*regexp.Regexp{c.record: regexp.MustCompile(`^\[`)}}
	content, _ := os.ReadFile(filepath.Join(dir, c.record))
	_ = json.Unmarshal(content, &f.Written)
	for _, name := range c.tables {
		f.Marks[name] = regexp.MustCompile(`^table`)
	}
	return f
}

// fill writes some of the tables.
func (c command) fill(t *testing.T, dir, version string, tables ...string) error {
	t.Helper()
	var files []atomicfile.File
	for _, name := range tables {
		files = append(files, atomicfile.Holding(name, []byte("table "+version)))
	}
	var written []Record
	files = append(files, atomicfile.File{Path: c.record, Write: func(w io.Writer) error { return json.NewEncoder(w).Encode(written) }})
	return atomicfile.InFolder(t.Context(), dir, func(h *atomicfile.Hold) error { return c.open(dir).Fill(t.Context(), h, &written, files...) })
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(path ...string) string {
	content, _ := os.ReadFile(filepath.Join(path...))
	return string(content)
}

// killed returns a copy of a folder after each step of a second analysis, which drops one table and adds another.
func killed(t *testing.T) (copies []string) {
	t.Helper()
	dir := t.TempDir()
	check(t, analysis.fill(t, dir, "1", "a.csv", "c.csv"))
	defer func(original func()) { atomicfile.AfterStep = original }(atomicfile.AfterStep)
	atomicfile.AfterStep = func() { copies = append(copies, CopyFolder(t, dir)) }
	check(t, analysis.fill(t, dir, "2", "a.csv", "sub/b.csv"))
	return copies
}

func TestAnEditAfterAKillIsStillTheUsers(t *testing.T) {
	const edited = "table, with the mark and a note"
	for _, name := range analysis.tables {
		for step, dir := range killed(t) {
			check(t, os.MkdirAll(filepath.Join(dir, "sub"), 0o777))
			check(t, os.WriteFile(filepath.Join(dir, name), []byte(edited), 0o666))
			err := analysis.fill(t, dir, "3", analysis.tables...)
			if err == nil || !strings.Contains(err.Error(), filepath.FromSlash(name)) || read(dir, name) != edited {
				t.Errorf("after step %d, %s holds %q, and the error is %v", step, name, read(dir, name), err)
			}
		}
	}
}

func TestAKilledFolderRecoversAfterAnotherCommandHasWrittenThere(t *testing.T) {
	for step, dir := range killed(t) {
		check(t, comparison.fill(t, dir, "1", "d.csv"))
		check(t, analysis.fill(t, dir, "3", "c.csv"))
		if files := ReadFolder(dir); len(files) != 4 || files["c.csv"] != "table 3" || files["d.csv"] != "table 1" {
			t.Errorf("after step %d the rerun leaves %v", step, files)
		}
	}
}

func TestAnEditWhileTheNewFilesAreWrittenIsNoticed(t *testing.T) {
	dir := t.TempDir()
	check(t, analysis.fill(t, dir, "1", "a.csv"))
	err := atomicfile.InFolder(t.Context(), dir, func(h *atomicfile.Hold) error {
		return analysis.open(dir).Fill(t.Context(), h, new([]Record), atomicfile.File{Path: "a.csv", Write: func(io.Writer) error {
			return os.WriteFile(filepath.Join(dir, "a.csv"), []byte("mine"), 0o666)
		}})
	})
	if err == nil || read(dir, "a.csv") != "mine" {
		t.Errorf("the error is %v, and the table holds %q", err, read(dir, "a.csv"))
	}
}

func TestRunsAtOnceDoNotMix(t *testing.T) {
	dir := t.TempDir()
	var group sync.WaitGroup
	for _, version := range []string{"1", "2", "3", "4"} {
		group.Go(func() {
			if err := Confirm(t.Context(), dir, func() error { return analysis.open(dir).Check(analysis.tables...) }); err != nil {
				t.Error(err)
			}
			if err := analysis.fill(t, dir, version, analysis.tables...); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	check(t, analysis.open(dir).Check(analysis.tables...))
	if files := ReadFolder(dir); len(files) != 4 || files["a.csv"] != files["sub/b.csv"] || files["a.csv"] != files["c.csv"] {
		t.Errorf("the folder holds %v", files)
	}
}
