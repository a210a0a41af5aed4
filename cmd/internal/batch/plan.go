// Package batch analyses many data sets into one folder.
//
// A Plan lists the data sets (find.go, sheet.go, names.go). Run analyses a shard of
// them, each into a folder that is sealed once it is whole (folder.go), and leaves
// a manifest of their rows. Merge turns the manifests into the summary. A batch
// without shards is shard 1 of 1 and its merge, so the two cannot differ.
package batch

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/warning"
)

// Request says what a batch is made of.
type Request struct {
	// Config names the inputs and the output folder, and holds for every data set.
	Config config.Config
	// Flags are the overrides behind Config. A sheet's own are added to them.
	Flags []config.Override
	// Sheets are inputs that are sample sheets, whatever they look like.
	Sheets []string
	// Force replaces files in the output folder that levyfit did not write.
	Force bool
}

// Plan is the data sets of a batch, in the order of the summary.
type Plan struct {
	// Warnings say what was passed over.
	Warnings []ingest.Warning
	// Waiting, unless nil, is called if Run has to wait for another batch in the output folder.
	Waiting func()

	sets    []*dataSet
	out     string
	workers int
	force   bool
	build   string
	// id is shared by all shards of the batch, wherever they run.
	id string
}

// Label is what a data set is known by. It holds no absolute path.
type Label struct {
	Name      string `json:"name"`
	File      string `json:"file"`
	Condition string `json:"condition"`
	Replicate string `json:"replicate"`
	Folder    string `json:"folder"`
}

type dataSet struct {
	Label
	// path is absolute, and File is the way to it from root.
	path, root string
	// origin is the sheet and line that list it, if any do.
	origin   string
	settings *config.Config
	size     int64
}

// NewPlan finds the data sets. A fault in a sheet is an error, and one in a track
// file is left for Run to report.
func NewPlan(ctx context.Context, r Request) (*Plan, error) {
	out, err := filepath.Abs(r.Config.Out)
	if err != nil {
		return nil, err
	}
	p := &Plan{out: out, workers: r.Config.Workers, force: r.Force}
	if p.build, err = build(); err != nil {
		return nil, err
	}
	if err := p.find(ctx, r); err != nil {
		return nil, err
	}
	if err := nameAll(p.sets); err != nil {
		return nil, err
	}
	if err := p.protectInputs(); err != nil {
		return nil, err
	}
	p.noteLeftovers()
	return p, p.identify(ctx)
}

// protectInputs refuses a plan whose results would land among its track files.
func (p *Plan) protectInputs() error {
	holders := map[string]*dataSet{}
	for _, d := range p.sets {
		holders[strings.ToLower(resolved(filepath.Dir(d.path)))] = d
	}
	for _, d := range p.sets {
		folder := filepath.Join(p.out, d.Folder)
		if other := holders[strings.ToLower(resolved(folder))]; other != nil {
			return fmt.Errorf("the results of %q would go into %s, which holds the input %s; choose another --out", d.Name, folder, other.File)
		}
	}
	return nil
}

// noteLeftovers warns of the results of data sets that have left the batch.
func (p *Plan) noteLeftovers() {
	current := map[string]bool{}
	for _, d := range p.sets {
		current[d.Folder] = true
	}
	var leftovers []string
	entries, _ := os.ReadDir(p.out) // it need not exist
	for _, e := range entries {
		if !current[e.Name()] && exists(p.out, e.Name(), sealFile) {
			leftovers = append(leftovers, e.Name())
		}
	}
	if leftovers != nil {
		warning.Add(&p.Warnings, warning.LeftoverResults, "these folders are from another batch, and stay out of the summary; remove them if they are not needed: %s", some(leftovers))
	}
}

// identify gives the plan its id. Every shard does this for every file, so a file
// counts by its size and its start alone.
func (p *Plan) identify(ctx context.Context) error {
	const sample = 64 << 10
	id := digest(p.build)
	for _, d := range p.sets {
		start, size, _ := hashFile(ctx, d.path, sample) // Run reports a file that cannot be read
		d.size = size
		id = digest(id, d.Label, d.key("", start), size)
	}
	p.id = id
	return ctx.Err()
}

// key stands for all that the results of a data set depend on.
func (d *dataSet) key(build, inputHash string) string {
	c := *d.settings
	c.Inputs, c.Out, c.Workers, c.Walk, c.Recording = nil, "", 0, config.Walk{}, config.Recording{}
	return digest(build, inputHash, filepath.Base(d.path), c)
}

// build identifies the program. Only a release or a clean commit is known by its version.
var build = sync.OnceValues(func() (string, error) {
	version := pipeline.Version()
	if version != "devel" && !strings.Contains(version, "dirty") {
		return version, nil
	}
	path, err := os.Executable()
	if err == nil {
		path, _, err = hashFile(context.Background(), path, whole)
	}
	if err != nil {
		return "", fmt.Errorf("this build has no version, and cannot be told from others: %w; use a release", err)
	}
	return version + " " + path, nil
})

func digest(parts ...any) string {
	hash := sha256.New()
	if err := json.NewEncoder(hash).Encode(parts); err != nil {
		panic(err) // labels and checked settings hold nothing that JSON lacks
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// whole is the limit that no file reaches.
const whole = 1 << 62

// hashParts is hashFile for a table in parts, whose folders are part of its content.
func hashParts(ctx context.Context, dir string, limit int64) (sum string, size int64, err error) {
	parts := ingest.Parts(dir)
	if parts == nil {
		return "", 0, fmt.Errorf("%s: is a folder; give each file in it a row", dir)
	}
	for _, part := range parts {
		own, n, err := hashFile(ctx, part, limit)
		if err != nil {
			return "", 0, err
		}
		sum, size = digest(sum, own, filepath.ToSlash(strings.TrimPrefix(part, dir))), size+n
	}
	return sum, size, nil
}

// hashFile returns the SHA-256 of a file's first bytes, and its full size.
func hashFile(ctx context.Context, path string, limit int64) (sum string, size int64, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", 0, err
	}
	if !info.Mode().IsRegular() && !info.IsDir() {
		return "", 0, fmt.Errorf("%s: a batch reads ordinary files only; save it as one", path)
	}
	f, err := os.Open(path)
	if err != nil {
		return "", 0, err
	}
	defer f.Close()
	if info.IsDir() {
		return hashParts(ctx, path, limit)
	}
	hash := sha256.New()
	for left := limit; left > 0 && err == nil; err = errors.Join(err, ctx.Err()) {
		var n int64
		n, err = io.CopyN(hash, f, min(left, 16<<20))
		left -= n
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return "", 0, err
	}
	return hex.EncodeToString(hash.Sum(nil)), info.Size(), nil
}

// resolved follows the links in a path, if it exists.
func resolved(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

func exists(path ...string) bool {
	_, err := os.Stat(filepath.Join(path...))
	return err == nil
}

// some spells the first few of many things.
func some(items []string) string {
	const shown = 5
	if len(items) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
	}
	return strings.Join(items, ", ")
}
