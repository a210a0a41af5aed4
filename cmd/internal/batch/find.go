package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/warning"
)

// trackExtensions are those of the files that are taken from a folder, gzipped or not.
var trackExtensions = []string{".csv", ".tsv", ".tab", ".txt", ".dat", ".xlsx", ".xls", ".parquet", ".pq", ".xml", ".mdf", ".gpx", ".wcon"}

// A finder turns files, folders and patterns into a list of files.
type finder struct {
	working, out string
	files        []*dataSet
	// seen holds resolved paths, so that links lead to no repeats and no loops.
	seen map[string]bool
	// results and others were passed over.
	results, others []string
	// apart keeps the parts of a table as data sets of their own.
	apart bool
	// reads reports whether a file can be read as tracks.
	reads func(path string) bool
}

// find lists the rows of the sheets, and then the files that no sheet lists.
func (p *Plan) find(ctx context.Context, r Request) error {
	working, err := os.Getwd()
	if err != nil {
		return err
	}
	f := &finder{working: working, out: resolved(p.out), seen: map[string]bool{}, apart: r.Config.Input.Parts == "separate"}
	f.reads = func(path string) bool {
		_, err := ingest.Read(ctx, []string{path}, r.Config.Input)
		return err == nil
	}
	sure := map[string]bool{}
	for _, sheet := range r.Sheets {
		path := f.abs(sheet)
		sure[path] = true
		f.add(path, f.rootOf(filepath.Dir(path)))
	}
	for _, input := range r.Config.Inputs {
		if err := f.input(input); err != nil {
			return err
		}
	}
	if len(f.results) > 0 {
		warning.Add(&p.Warnings, warning.ResultsSkipped, "these are results, or the folder for them, and are not read: %s", some(f.results))
	}
	if len(f.others) > 0 {
		warning.Add(&p.Warnings, warning.FilesSkipped, "these do not end like track files, and are read only if named: %s", some(f.others))
	}
	slices.SortFunc(f.files, func(a, b *dataSet) int { return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.path, b.path)) })
	if err := p.take(ctx, r, f.files, sure); err != nil {
		return err
	}
	if len(p.sets) == 0 {
		return fmt.Errorf("%s: there is no track file to read; name the files, or a folder with some that end in %s",
			some(slices.Concat(r.Sheets, r.Config.Inputs)), strings.Join(trackExtensions, " "))
	}
	// A slip in the one path typed must not cost the results that are there.
	if !slices.ContainsFunc(p.sets, func(d *dataSet) bool { return exists(d.path) }) {
		return fmt.Errorf("%s: no such file, and no other input exists; check the path, which in a sheet starts from the sheet's folder", p.sets[0].path)
	}
	return nil
}

// take makes data sets of the files, and of the rows of those that are sheets.
func (p *Plan) take(ctx context.Context, r Request, files []*dataSet, sure map[string]bool) error {
	var loose []*dataSet
	for _, d := range files {
		var list *ingest.List
		err := ingest.ErrNoList
		if sure[d.path] {
			list, err = ingest.ReadList(ctx, d.path, "file", nil)
		} else if info, statErr := os.Stat(d.path); statErr == nil && info.Mode().IsRegular() {
			list, err = ingest.ReadList(ctx, d.path, "file", &r.Config.Input.Columns)
		}
		switch {
		case err == nil:
			err = p.addSheet(r, d, list)
		case errors.Is(err, ingest.ErrNoList) && sure[d.path]:
			err = fmt.Errorf("%s: a sample sheet needs a column named file; add it to the header", d.File)
		case errors.Is(err, ingest.ErrNoList):
			d.settings, loose, err = &r.Config, append(loose, d), nil
		}
		if err != nil {
			return err
		}
	}
	listed := map[string]bool{}
	for _, d := range p.sets {
		listed[entry(d.path)] = true
	}
	var unlisted []string
	for _, d := range loose {
		if !listed[entry(d.path)] {
			p.sets, unlisted = append(p.sets, d), append(unlisted, d.File)
		}
	}
	if len(listed) > 0 && len(unlisted) > 0 {
		warning.Add(&p.Warnings, warning.NotInSheet, "no sheet lists these, so they have no condition and no settings of their own: %s", some(unlisted))
	}
	return nil
}

func (f *finder) abs(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(f.working, path)
}

// rootOf returns the folder from which the files of an input in dir are named. It
// depends on no other input, so that names last when inputs are added.
func (f *finder) rootOf(dir string) string {
	if within(f.working, dir) {
		return f.working
	}
	return filepath.Dir(dir)
}

func within(dir, path string) bool {
	rel, err := filepath.Rel(dir, path)
	return err == nil && filepath.IsLocal(rel)
}

func (f *finder) input(input string) error {
	if input == "-" {
		return errors.New("a batch cannot read standard input; save it as a file, or use `levyfit run -`")
	}
	matches, err := pipeline.Expand([]string{input})
	if err != nil {
		return err
	}
	for _, match := range matches {
		path := f.abs(match)
		info, err := os.Stat(path)
		switch {
		case match != input && hidden(filepath.Base(path)) && !hidden(filepath.Base(input)):
		case isResult(path) || match != input && resolved(path) == f.out:
			f.results = append(f.results, match)
		case match != input && f.addTable(path):
		case err == nil && info.IsDir():
			f.walk(path, f.rootOf(path))
		default:
			f.add(path, f.rootOf(filepath.Dir(path)))
		}
	}
	return nil
}

// hidden also knows the lock files of Excel.
func hidden(name string) bool { return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") }

// entry identifies a name in a folder, by whatever way the folder is reached. Two
// links to one file stay two.
func entry(path string) string {
	return filepath.Join(resolved(filepath.Dir(path)), filepath.Base(path))
}

func (f *finder) add(path, root string) {
	if target := entry(path); !f.seen[target] {
		f.seen[target] = true
		d := &dataSet{path: path}
		d.setRoot(root)
		f.files = append(f.files, d)
	}
}

// addTable adds the table in parts that a file or a key=value folder belongs to, and reports whether there is one.
func (f *finder) addTable(path string) bool {
	dir := filepath.Dir(path)
	for strings.Contains(filepath.Base(dir), "=") {
		dir = filepath.Dir(dir)
	}
	if f.apart || ingest.Parts(dir) == nil {
		return false
	}
	f.add(dir, f.rootOf(filepath.Dir(dir)))
	return true
}

// holdsTracks tells NumPy's files of tracks from the many others.
func (f *finder) holdsTracks(path string) bool {
	return slices.Contains([]string{".npy", ".npz"}, strings.ToLower(filepath.Ext(path))) && f.reads(path)
}

func (f *finder) walk(dir, root string) {
	if !f.apart && ingest.Parts(dir) != nil {
		if dir == root {
			root = filepath.Dir(dir)
		}
		f.add(dir, root)
		return
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		f.add(dir, root) // to fail in a row of its own
	}
	if f.seen[resolved(dir)] {
		return
	}
	f.seen[resolved(dir)] = true
	for _, e := range entries {
		path := filepath.Join(dir, e.Name())
		info, err := os.Stat(path)
		switch {
		case hidden(e.Name()) || isResult(path):
		case resolved(path) == f.out:
			if inside, _ := os.ReadDir(path); len(inside) > 0 && !exists(path, stateFolder) {
				f.results = append(f.results, e.Name())
			}
		case err == nil && info.IsDir():
			f.walk(path, root)
		case slices.Contains(trackExtensions, filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))) || f.holdsTracks(path):
			f.add(path, root)
		default:
			f.others = append(f.others, e.Name())
		}
	}
}

// isResult reports whether a batch or a run wrote the file or folder at path.
func isResult(path string) bool {
	dir, name := filepath.Dir(path), filepath.Base(path)
	isRun := func(dir string) bool { return exists(dir, sealFile) || exists(dir, resolvedConfig) }
	switch {
	case name == stateFolder || filepath.Base(dir) == stateFolder:
		return true
	case slices.Contains(summaryFiles, name):
		return exists(dir, stateFolder)
	case slices.Contains(resultFiles, name) || name == figuresFolder || name == reportFile:
		return isRun(dir) || exists(filepath.Dir(dir), stateFolder, locksFolder, filepath.Base(dir))
	}
	return filepath.Base(dir) == figuresFolder && isResult(dir)
}
