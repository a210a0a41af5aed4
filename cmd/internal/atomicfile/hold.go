package atomicfile

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/levyfit/levyfit/cmd/internal/filelock"
)

// A Hold is the sole right to write a folder or a single file, and so to remove what a killed writer left of it.
type Hold struct {
	// tag begins the names of the lock and of the temporary files. It is empty for a folder.
	tag string
	// alone is false on a file system without locks.
	alone bool
}

// InFolder makes a folder, waits until no other process writes it, and does the work.
func InFolder(ctx context.Context, dir string, work func(*Hold) error) error {
	return (&Hold{}).during(ctx, dir, dir, work)
}

// AtFile is InFolder for a single file. Others may write beside it meanwhile.
func AtFile(ctx context.Context, path string, work func(*Hold) error) error {
	if err := ordinary(path); err != nil {
		return err
	}
	// Some disks ignore case, and a hash fits however long the name is.
	sum := sha256.Sum256([]byte(strings.ToLower(filepath.Base(path))))
	h := &Hold{tag: fmt.Sprintf("%x-", sum[:tagBytes])}
	return h.during(ctx, filepath.Dir(path), path, work)
}

func (h *Hold) during(ctx context.Context, dir, target string, work func(*Hold) error) error {
	lock, err := filelock.Take(ctx, filepath.Join(dir, "."+h.tag+"levyfit.lock"))
	if err != nil {
		return describe(target, err)
	}
	defer lock.Remove()
	AfterStep()
	h.alone = lock.Held()
	h.Sweep(dir)
	return work(h)
}

// The lengths of the two parts of a temporary name, as partialFile spells them.
const (
	tagBytes      = 6
	randomLetters = 10
)

// partialFile matches a temporary name, and captures its tag.
var partialFile = regexp.MustCompile(`^\.([0-9a-f]{12}-)?[A-Z2-7]{10}\.partial$`)

func (h *Hold) hiddenBeside(path string) string {
	return filepath.Join(filepath.Dir(path), "."+h.tag+rand.Text()[:randomLetters]+".partial")
}

// abandoned is far longer than any writer leaves a file untouched.
const abandoned = 24 * time.Hour

// Sweep removes the temporary files that killed writers left in dir. It leaves those that another may still be writing.
func (h *Hold) Sweep(dir string) {
	entries, _ := os.ReadDir(filepath.Clean(dir)) // it need not exist
	for _, entry := range entries {
		match := partialFile.FindStringSubmatch(entry.Name())
		if match == nil {
			continue
		}
		info, err := entry.Info()
		if h.alone && match[1] == h.tag || err == nil && time.Since(info.ModTime()) > abandoned {
			discard(filepath.Join(dir, entry.Name()))
		}
	}
}
