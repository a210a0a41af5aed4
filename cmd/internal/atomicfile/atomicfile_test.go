package atomicfile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	. "github.com/levyfit/levyfit/internal/testutil"
)

func writeAll(ctx context.Context, dir string, outdated []string, files ...File) error {
	return InFolder(ctx, dir, func(h *Hold) error {
		staged, err := h.Stage(ctx, files...)
		if err != nil {
			return err
		}
		defer staged.Discard()
		return staged.Commit(ctx, outdated...)
	})
}

func TestWritersSideBySideSweepNothingOfEachOthers(t *testing.T) {
	t.Chdir(t.TempDir())
	around := func(path string, inner func() error) File {
		return File{path, func(io.Writer) error { return inner() }}
	}
	ctx := t.Context()
	err := Write(ctx, around("a", func() error {
		return writeAll(ctx, ".", nil, around("b", func() error { return Write(ctx, Holding("c", nil)) }))
	}))
	if entries := Must(os.ReadDir(".")); err != nil || len(entries) != 3 {
		t.Errorf("the error is %v, and the folder holds %v", err, entries)
	}
}

func TestAFailedWriteLeavesEveryOldFile(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	file := func(name, content string, after func() error) File {
		return File{filepath.Join(dir, name), func(w io.Writer) error {
			_, err := io.WriteString(w, content)
			return errors.Join(err, after())
		}}
	}
	fine := func() error { return nil }
	if err := writeAll(t.Context(), dir, nil, file("a", "old", fine), file("b", "old", fine)); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	for _, test := range []struct {
		fault func() error
		want  error
	}{
		{func() error { return syscall.ENOSPC }, syscall.ENOSPC},
		{func() error { cancel(); return nil }, context.Canceled},
	} {
		if err := writeAll(ctx, dir, nil, file("a", "new", fine), file("b", "new", test.fault)); !errors.Is(err, test.want) {
			t.Errorf("error = %v, want %v", err, test.want)
		}
		entries := Must(os.ReadDir(dir))
		for _, e := range entries {
			if got := string(Must(os.ReadFile(filepath.Join(dir, e.Name())))); got != "old" || len(entries) != 2 {
				t.Errorf("%s holds %q, among %d files", e.Name(), got, len(entries))
			}
		}
	}
}

func TestADeniedRenameLeavesAllOld(t *testing.T) {
	defer func() { rename = os.Rename }()
	for _, held := range []string{"stale", "a", "b", "last"} {
		t.Chdir(t.TempDir())
		rename = os.Rename
		old := []byte("old")
		if err := writeAll(t.Context(), ".", nil, Holding("stale", old), Holding("a", old), Holding("b", old), Holding("last", old)); err != nil {
			t.Fatal(err)
		}
		rename = func(from, to string) error {
			if from == held || to == held {
				return &os.LinkError{Op: "rename", Old: from, New: to, Err: syscall.EACCES}
			}
			return os.Rename(from, to)
		}
		err := writeAll(t.Context(), ".", []string{"stale"}, Holding("a", nil), Holding("added", nil), Holding("b", nil), Holding("last", nil))
		if err == nil || !strings.Contains(err.Error(), "cannot replace "+held) || !strings.Contains(err.Error(), "close") {
			t.Errorf("with %s held open the error is %v", held, err)
		}
		entries := Must(os.ReadDir("."))
		for _, e := range entries {
			if got := string(Must(os.ReadFile(e.Name()))); got != "old" || len(entries) != 4 {
				t.Errorf("with %s held open, %s holds %q, among %d files", held, e.Name(), got, len(entries))
			}
		}
	}
}
