package batch

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/owned"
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
	elsewhere := slices.DeleteFunc(slices.Clone(shards), func(m *manifest) bool { return sameFolder(m.dir, out) })
	if err := checkFetch(ctx, shards, elsewhere, out, force); err != nil {
		return nil, err
	}
	if err := checkSummary(out, force); err != nil {
		return nil, err
	}
	leave, err := shards[0].enter(ctx, out, nil)
	if err != nil {
		return nil, err
	}
	defer leave()
	for _, m := range elsewhere {
		if err := m.fetch(ctx, out, force); err != nil {
			return nil, err
		}
	}
	return summarise(ctx, shards, out, force)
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

// checkFetch says why the shards that are elsewhere cannot be brought into out.
func checkFetch(ctx context.Context, shards, elsewhere []*manifest, out string, force bool) error {
	if len(elsewhere) == 0 {
		return nil
	}
	for _, m := range shards {
		if err := m.verify(ctx, m.dir); err != nil {
			return err
		}
	}
	for _, m := range elsewhere {
		if err := m.checkRoom(ctx, out, force); err != nil {
			return err
		}
	}
	return nil
}

// checkRoom names a file in out that is in the way of the shard's results.
func (m *manifest) checkRoom(ctx context.Context, out string, force bool) error {
	for _, row := range m.Rows {
		var s seal
		if row.Failed() || readJSON(filepath.Join(m.dir, row.Folder, sealFile), &s) != nil {
			continue
		}
		var names []string
		for _, file := range s.Files {
			names = append(names, file.Path)
		}
		to := folder(filepath.Join(out, row.Folder))
		if err := owned.Confirm(ctx, string(to), func() error { return to.open(force).Check(names...) }); err != nil {
			return err
		}
	}
	return nil
}

// summarise checks that out holds the results of all shards, and writes the summary.
func summarise(ctx context.Context, shards []*manifest, out string, force bool) ([]Row, error) {
	rows := make([]Row, shards[0].DataSets)
	for _, m := range shards {
		for i, row := range m.Rows {
			rows[m.Shard.index(i)] = row
		}
	}
	// Whoever changes a result retracts the summary first, and for that needs this lock.
	lock, err := claimSummary(ctx, out)
	if err != nil {
		return nil, err
	}
	defer lock.Release()
	for _, m := range shards {
		if err := m.verify(ctx, out); err != nil {
			return nil, err
		}
	}
	if err := checkSummary(out, force); err != nil {
		return nil, err
	}
	if err := writeSummary(ctx, out, rows); err != nil {
		return nil, err
	}
	dropEarlier(out)
	return rows, nil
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
func (m *manifest) fetch(ctx context.Context, out string, force bool) error {
	lock, err := claimSummary(ctx, out)
	if err != nil {
		return err
	}
	err = withdrawSummary(out)
	lock.Release()
	for i := 0; i < len(m.Rows) && err == nil; i++ {
		err = m.fetchRow(ctx, out, m.Rows[i], force)
	}
	return err
}

func (m *manifest) fetchRow(ctx context.Context, out string, row Row, force bool) error {
	to, lock, err := claim(ctx, out, row.Folder)
	if err != nil {
		return err
	}
	defer lock.Release()
	if row.Failed() {
		return to.clear(ctx)
	}
	if to.reuse(ctx, row.Result.Key) {
		return nil
	}
	from := folder(filepath.Join(m.dir, row.Folder))
	s, ok := from.sealed(ctx, row.Result.Key)
	if !ok {
		return m.changed(m.dir, row)
	}
	return from.copyTo(ctx, to, s, force)
}
