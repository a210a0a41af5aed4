package batch

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
)

// Merge gathers the shards in dirs into out, which may be one of them, and writes
// the summary. It changes nothing unless all shards of one batch are there and whole.
func Merge(ctx context.Context, dirs []string, out string, force bool) ([]Row, error) {
	var all []*manifest
	var empty []string
	for _, dir := range dirs {
		shards, err := shardsIn(dir)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("%w; name the --out folders of `levyfit batch --shard`", err)
		}
		if len(shards) == 0 {
			empty = append(empty, dir)
		}
		for _, s := range shards {
			m, err := readManifest(dir, s)
			if err != nil {
				return nil, err
			}
			all = append(all, m)
		}
	}
	if len(all) == 0 {
		return nil, fmt.Errorf("%s: no shard has finished here; name the --out folders of `levyfit batch --shard`, with their %s folders", some(empty), stateFolder)
	}
	shards, err := oneOfEach(all)
	if err != nil {
		return nil, err
	}
	if err := gather(ctx, shards, out, force); err != nil {
		return nil, err
	}
	return summarise(ctx, shards, out)
}

// oneOfEach returns the shards of a batch in order.
func oneOfEach(all []*manifest) ([]*manifest, error) {
	first := all[0]
	shards := make([]*manifest, first.Shard.Count)
	for _, m := range all {
		if cause := m.differsFrom(first); cause != "" {
			return nil, fmt.Errorf("%s and %s belong to different batches: %s; run every shard again with one command, which skips what is finished", first, m, cause)
		}
		switch twin := shards[m.Shard.Index-1]; {
		case twin == nil:
			shards[m.Shard.Index-1] = m
		case digest(twin) != digest(m):
			return nil, fmt.Errorf("%s and %s have different results; leave out the older", twin, m)
		}
	}
	if missing := missingShards(shards); missing != nil {
		return nil, fmt.Errorf("missing shards: %s; run each to its end with `levyfit batch --shard`, or name the folders that hold them", strings.Join(missing, ", "))
	}
	return shards, nil
}

func (m *manifest) String() string { return fmt.Sprintf("shard %s in %s", m.Shard, m.dir) }

func (m *manifest) differsFrom(other *manifest) (cause string) {
	switch {
	case m.Shard.Count != other.Shard.Count:
		return "the numbers of shards differ"
	case m.Build != other.Build:
		return "different builds of levyfit made them"
	case m.Batch != other.Batch || m.DataSets != other.DataSets:
		return "their files, sheets or settings differ"
	}
	return ""
}

// missingShards names the gaps, and long ones by their ends.
func missingShards(shards []*manifest) (names []string) {
	n := len(shards)
	for i := 0; i < n; i++ {
		end := i
		for end < n && shards[end] == nil {
			end++
		}
		if end-i > 5 {
			names, i = append(names, fmt.Sprintf("%s to %s", Shard{i + 1, n}, Shard{end, n})), end
		} else if end > i {
			names = append(names, Shard{i + 1, n}.String())
		}
	}
	return names
}

// gather brings into out the results that are elsewhere.
func gather(ctx context.Context, shards []*manifest, out string, force bool) error {
	elsewhere := slices.DeleteFunc(slices.Clone(shards), func(m *manifest) bool { return sameFolder(m.dir, out) })
	if len(elsewhere) == 0 {
		return prepare(ctx, out, force)
	}
	for _, m := range shards {
		if err := m.verify(ctx, m.dir); err != nil {
			return err
		}
	}
	for _, m := range elsewhere {
		if err := m.checkRoom(out, force); err != nil {
			return err
		}
	}
	err := prepare(ctx, out, force)
	for i := 0; i < len(elsewhere) && err == nil; i++ {
		err = elsewhere[i].fetch(ctx, out)
	}
	return err
}

// checkRoom names a file in out that is in the way of the shard's results.
func (m *manifest) checkRoom(out string, force bool) error {
	for _, row := range m.Rows {
		var s seal
		if row.Failed() || readJSON(filepath.Join(m.dir, row.Folder, sealFile), &s) != nil {
			continue
		}
		to := folder(filepath.Join(out, row.Folder)).open(force)
		for _, file := range s.Files {
			if err := to.Check(file.Path); err != nil {
				return err
			}
		}
	}
	return nil
}

// summarise checks that out holds the results of all shards, and writes the summary.
func summarise(ctx context.Context, shards []*manifest, out string) ([]Row, error) {
	rows := make([]Row, shards[0].DataSets)
	for _, m := range shards {
		for i, row := range m.Rows {
			rows[m.Shard.index(i)] = row
		}
	}
	// Whoever changes a result retracts the summary first, and for that needs this lock.
	release, err := claimSummary(ctx, out)
	if err != nil {
		return nil, err
	}
	defer release()
	for _, m := range shards {
		if err := m.verify(ctx, out); err != nil {
			return nil, err
		}
	}
	return rows, writeSummary(ctx, out, rows)
}

func sameFolder(a, b string) bool {
	a, _ = filepath.Abs(a)
	b, _ = filepath.Abs(b)
	return resolved(a) == resolved(b)
}

// verify checks that dir holds the results that the rows stand for.
func (m *manifest) verify(ctx context.Context, dir string) error {
	for _, row := range m.Rows {
		if row.Failed() {
			continue
		}
		if _, ok := folder(filepath.Join(dir, row.Folder)).sealed(ctx, row.Result.Key); !ok {
			return m.changed(dir, row)
		}
	}
	return nil
}

func (m *manifest) changed(dir string, row Row) error {
	again := "shard " + m.Shard.String()
	if m.Shard.Count == 1 {
		again = "the batch"
	}
	return fmt.Errorf("%s: the results are incomplete, or were changed by hand or by another batch; run %s again", filepath.Join(dir, row.Folder), again)
}

// fetch copies the shard's results into out, and clears the folders of those that failed.
func (m *manifest) fetch(ctx context.Context, out string) error {
	release, err := claimSummary(ctx, out)
	if err != nil {
		return err
	}
	err = remove(out, summaryFiles...)
	release()
	for i := 0; i < len(m.Rows) && err == nil; i++ {
		err = m.fetchRow(ctx, out, m.Rows[i])
	}
	return err
}

func (m *manifest) fetchRow(ctx context.Context, out string, row Row) error {
	to, release, err := claim(ctx, out, row.Folder)
	if err != nil {
		return err
	}
	defer release()
	if row.Failed() {
		return to.clear(ctx)
	}
	if _, ok := to.sealed(ctx, row.Result.Key); ok {
		return nil
	}
	from := folder(filepath.Join(m.dir, row.Folder))
	s, ok := from.sealed(ctx, row.Result.Key)
	if !ok {
		return m.changed(m.dir, row)
	}
	return from.copyTo(ctx, to, s)
}
