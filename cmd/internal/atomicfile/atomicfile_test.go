package atomicfile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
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
