package owned

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"maps"
	"path/filepath"
	"slices"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
)

// Fill writes files, whose paths are from the folder, and removes those of levyfit's that
// are not among them: all of that or nothing. Each file is added to written before the
// next one is written, so that the last can hold the record of the others.
// The Folder must have been read under the hold.
func (f Folder) Fill(ctx context.Context, h *atomicfile.Hold, written *[]Record, files ...atomicfile.File) error {
	var names []string
	for _, file := range files {
		name := filepath.ToSlash(file.Path)
		if err := f.checkPlace(name); err != nil {
			return err
		}
		names = append(names, name)
	}
	f.sweep(h)
	fresh := map[string]string{}
	*written = nil
	var hashed []atomicfile.File
	for i, file := range files {
		hashed = append(hashed, atomicfile.File{Path: f.path(names[i]), Write: func(w io.Writer) error {
			sum := sha256.New()
			err := file.Write(io.MultiWriter(w, sum))
			fresh[names[i]] = hex.EncodeToString(sum.Sum(nil))
			if i < len(files)-1 {
				*written = append(*written, Record{names[i], fresh[names[i]]})
			}
			return err
		}})
	}
	staged, err := h.Stage(ctx, hashed...)
	if err != nil {
		return err
	}
	defer staged.Discard()
	// The old files are judged only now, since the user may have changed one while the new were written.
	found, err := f.survey(fresh)
	if err != nil {
		return err
	}
	if err := f.commit(ctx, h, staged, found); err != nil {
		return err
	}
	f.forget(ctx, h, names...)
	return nil
}

// Clear removes levyfit's files, beginning with the one that readers go by.
// The Folder must have been read under the hold.
func (f Folder) Clear(ctx context.Context, h *atomicfile.Hold, first string) error {
	f.sweep(h)
	found, err := f.survey(nil)
	if err != nil {
		return err
	}
	if i := slices.Index(found.outdated, f.path(first)); i > 0 {
		found.outdated[0], found.outdated[i] = found.outdated[i], found.outdated[0]
	}
	if len(found.outdated) > 0 {
		nothing, err := h.Stage(ctx)
		if err != nil {
			return err
		}
		if err := f.commit(ctx, h, nothing, found); err != nil {
			return err
		}
	}
	// With the record gone, only the journal keeps a file of the user's from being judged by its mark.
	if !found.spared {
		f.forget(ctx, h)
	}
	return nil
}

// Tidy removes what a killed run left in a folder whose output is whole.
func (f Folder) Tidy(ctx context.Context, h *atomicfile.Hold) {
	f.sweep(h)
	f.forget(ctx, h)
}

// A survey says what is to become of the files that are in a folder.
type survey struct {
	pending journal
	// outdated and mended hold the paths to remove and to back up.
	outdated, mended []string
	// spared says that a file of the user's stays under a name that the command can write.
	spared bool
}

// survey judges the folder's files, given the hashes of the fresh ones by name. It names one that is in the way.
func (f Folder) survey(fresh map[string]string) (survey, error) {
	found := survey{pending: f.readJournal()}
	names := slices.Concat(slices.Collect(maps.Keys(f.Marks)), slices.Collect(maps.Keys(fresh)))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		s, old := f.judge(name, found.pending)
		sum, replaced := fresh[name]
		sums := slices.Concat(found.pending[name], f.recorded(name), []string{old, sum})
		slices.Sort(sums)
		found.pending[name] = slices.DeleteFunc(slices.Compact(sums), func(sum string) bool { return sum == "" })
		switch {
		case replaced && f.mends(name, s):
			found.mended = append(found.mended, f.path(name))
		case replaced && f.refusal(name, s) != nil:
			return found, f.refusal(name, s)
		case replaced || s == absent:
		case s == ours:
			found.outdated = append(found.outdated, f.path(name))
		default:
			found.spared = true
		}
	}
	return found, nil
}

// commit changes the folder under a journal, by which a rerun knows levyfit's files wherever a kill falls.
func (f Folder) commit(ctx context.Context, h *atomicfile.Hold, staged *atomicfile.Staged, found survey) error {
	if err := f.writeJournal(ctx, h, found.pending); err != nil {
		return err
	}
	for _, path := range found.mended {
		if _, err := atomicfile.Backup(path); err != nil {
			return err
		}
	}
	return staged.Commit(context.WithoutCancel(ctx), found.outdated...)
}

// forget strikes the command's files, and any others named, from the journal.
func (f Folder) forget(ctx context.Context, h *atomicfile.Hold, names ...string) {
	pending := f.readJournal()
	maps.DeleteFunc(pending, func(name string, _ []string) bool {
		_, known := f.Marks[name]
		return known || slices.Contains(names, name)
	})
	_ = f.writeJournal(context.WithoutCancel(ctx), h, pending) // one that stays is still true
}

// sweep removes what killed runs left in the subfolders that the command writes to. The hold has swept the folder itself.
func (f Folder) sweep(h *atomicfile.Hold) {
	swept := map[string]bool{filepath.Clean(f.Dir): true}
	for name := range f.Marks {
		if dir := filepath.Dir(f.path(name)); !swept[dir] {
			swept[dir] = true
			h.Sweep(dir)
		}
	}
}
