package batch

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
	"github.com/levyfit/levyfit/cmd/internal/owned"
	"github.com/levyfit/levyfit/internal/decision"
	"github.com/levyfit/levyfit/internal/warning"
)

// Shard is every Count-th data set of a batch, from number Index on.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

const maxShards = 1_000_000

// ParseShard reads I/N, with I from 1 to N.
func ParseShard(spec string) (Shard, error) {
	index, count, _ := strings.Cut(spec, "/")
	i, badIndex := strconv.Atoi(index)
	n, badCount := strconv.Atoi(count)
	if s := (Shard{i, n}); badIndex == nil && badCount == nil && s.valid() {
		return s, nil
	}
	return Shard{}, fmt.Errorf("shard is %q; write I/N, with I from 1 to N and N at most %d, as in 3/8", spec, maxShards)
}

func (s Shard) valid() bool { return 1 <= s.Index && s.Index <= s.Count && s.Count <= maxShards }

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// size returns the shard's part of so many data sets.
func (s Shard) size(dataSets int) int { return (dataSets + s.Count - s.Index) / s.Count }

// index returns the place in the batch of the shard's i-th data set, both from 0.
func (s Shard) index(i int) int { return s.Index - 1 + i*s.Count }

// A manifest is left by a shard that has dealt with all its data sets.
type manifest struct {
	Batch    string `json:"batch"`
	Build    string `json:"build"`
	Shard    Shard  `json:"shard"`
	DataSets int    `json:"data_sets"`
	Rows     []Row  `json:"rows"`
	// dir is the output folder in which it was found.
	dir string
}

const manifestFile = "shard-%d-of-%d.json"

func (s Shard) file() string { return fmt.Sprintf(manifestFile, s.Index, s.Count) }

// shardsIn lists the shards that have a manifest in an output folder.
func shardsIn(out string) ([]Shard, error) {
	entries, err := os.ReadDir(filepath.Join(out, stateFolder))
	var shards []Shard
	for _, entry := range entries {
		var s Shard
		if _, err := fmt.Sscanf(entry.Name(), manifestFile, &s.Index, &s.Count); err == nil && s.valid() && s.file() == entry.Name() {
			shards = append(shards, s)
		}
	}
	return shards, err
}

func readManifest(out string, s Shard) (*manifest, error) {
	m, path := &manifest{dir: out}, filepath.Join(out, stateFolder, s.file())
	err := readJSON(path, m)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; run shard %s again", path, err, s)
	}
	sound := m.Shard == s && m.DataSets > 0 && len(m.Rows) == s.size(m.DataSets)
	for _, row := range m.Rows {
		sound = sound && plainName.MatchString(row.Folder) && row.Failed() == (row.Result == nil)
		if row.Result != nil {
			row.Result.complete()
		}
	}
	if !sound {
		return nil, fmt.Errorf("%s: the file is damaged; run shard %s again", path, s)
	}
	return m, nil
}

// complete adds what the release that wrote a row did not store.
func (r *Result) complete() {
	var seen Motion
	if r.Motion != nil {
		seen = *r.Motion
	} else {
		r.Estimates = decision.StoredEstimates(r.Estimates, r.Regime, slices.Contains(r.Warnings, string(warning.PoorFit)))
	}
	if r.Levy == "" {
		r.Levy = decision.StoredLevy(r.Regime, seen.Kind, seen.Levy)
	}
}

// summaryMarks tell a batch's summary from other files of those names.
var summaryMarks = map[string]*regexp.Regexp{
	SummaryFile: regexp.MustCompile(`^\x{feff}?name,file,condition,replicate,status,reason,folder,`),
	IndexFile:   regexp.MustCompile(`<title>levyfit batch</title>`),
	parquetFile: regexp.MustCompile(`^PAR1`),
}

// summaryFolder tells the summary in an output folder from files that no batch wrote.
func summaryFolder(out string, force bool) owned.Folder {
	summary := owned.Folder{Dir: out, Force: force}
	if exists(out, stateFolder) {
		summary.Marks = summaryMarks
	}
	return summary
}

// checkSummary names a file that a summary would replace, and that no batch wrote.
func checkSummary(out string, force bool) error {
	return summaryFolder(out, force).Check(summaryFiles...)
}

// retract withdraws the summary, and removes the shard's manifest and those of other ways to divide a batch.
func (m *manifest) retract(ctx context.Context, out string) error {
	lock, err := claimSummary(ctx, out)
	if err != nil {
		return err
	}
	defer lock.Release()
	shards, err := shardsIn(out)
	if err != nil {
		return err
	}
	if err := withdrawSummary(out); err != nil {
		return err
	}
	var names []string
	for _, s := range shards {
		if s == m.Shard || s.Count != m.Shard.Count {
			names = append(names, filepath.Join(stateFolder, s.file()))
		}
	}
	return remove(out, names...)
}

// save writes the manifest. The summary outlasts only one that has not changed.
func (m *manifest) save(ctx context.Context, out string) error {
	if old, err := readManifest(out, m.Shard); err != nil || digest(old) != digest(m) {
		if err := m.retract(ctx, out); err != nil {
			return err
		}
	}
	lock, err := claimSummary(ctx, out)
	if err != nil {
		return err
	}
	defer lock.Release()
	return atomicfile.Write(ctx, jsonFile(filepath.Join(out, stateFolder, m.Shard.file()), m))
}
