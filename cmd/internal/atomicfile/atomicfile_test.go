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

func TestAFailedWriteLeavesEveryOldFile(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	file := func(name, content string, after func() error) File {
		return File{filepath.Join(dir, name), func(w io.Writer) error {
			_, err := io.WriteString(w, content)
			return errors.Join(err, after())
		}}
	}
	fine := func() error { return nil }
	if err := Write(t.Context(), file("a", "old", fine), file("b", "old", fine)); err != nil {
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
		if err := Write(ctx, file("a", "new", fine), file("b", "new", test.fault)); !errors.Is(err, test.want) {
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
		if err := Write(t.Context(), Holding("stale", old), Holding("a", old), Holding("b", old), Holding("last", old)); err != nil {
			t.Fatal(err)
		}
		rename = func(from, to string) error {
			if from == held || to == held {
				return &os.LinkError{Op: "rename", Old: from, New: to, Err: syscall.EACCES}
			}
			return os.Rename(from, to)
		}
		err := Write(t.Context(), File{Path: "stale"}, Holding("a", nil), Holding("added", nil), Holding("b", nil), Holding("last", nil))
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
