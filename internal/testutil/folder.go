package testutil

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

// ReadFolder returns the content of every file under a folder, by its path with slashes.
func ReadFolder(dir string) map[string]string {
	files := map[string]string{}
	_ = fs.WalkDir(os.DirFS(dir), ".", func(path string, e fs.DirEntry, err error) error {
		if err != nil || e.IsDir() {
			return nil //nolint:nilerr // a folder that is not there holds no files
		}
		files[path] = ""
		// Windows refuses to read a locked file, and those are empty.
		if Must(e.Info()).Size() > 0 {
			files[path] = string(Must(os.ReadFile(filepath.Join(dir, path))))
		}
		return nil
	})
	return files
}

// CopyFolder copies the files under a folder to a temporary one, and returns that.
func CopyFolder(tb testing.TB, dir string) string {
	tb.Helper()
	to := tb.TempDir()
	for name, content := range ReadFolder(dir) {
		path := filepath.Join(to, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			tb.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			tb.Fatal(err)
		}
	}
	return to
}
