package batch

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"sync"

	"golang.org/x/sync/semaphore"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/owned"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/report"
	"github.com/levyfit/levyfit/internal/parallel"
)

// inputBudget bounds the bytes of input under analysis at once. A larger file is
// analysed alone.
const inputBudget = 128 << 20

// Progress is told of each data set as it ends, by one goroutine at a time. Reused
// says that its results were there already.
type Progress func(row Row, reused bool, done, total int)

// A runner analyses one shard.
type runner struct {
	*Plan
	memory *semaphore.Weighted
	// retract withdraws the summary and the shard's manifest, before they turn false.
	retract func() error
}

// Run analyses the unfinished data sets of a shard, and returns the rows of all in
// it. One that fails has the reason in its row, and is no error. The zero Shard is
// the whole batch, and also writes the summary.
func (p *Plan) Run(ctx context.Context, shard Shard, progress Progress) ([]Row, error) {
	m := &manifest{Batch: p.id, Build: p.build, Shard: shard, DataSets: len(p.sets)}
	if shard == (Shard{}) {
		m.Shard = Shard{1, 1}
	}
	for i := range m.Shard.size(len(p.sets)) {
		if err := p.ready(ctx, p.sets[m.Shard.index(i)]); err != nil {
			return nil, err
		}
	}
	if err := checkSummary(p.out, p.force); err != nil {
		return nil, err
	}
	leave, err := m.enter(ctx, p.out, p.Waiting)
	if err != nil {
		return nil, err
	}
	defer leave()
	r := &runner{p, semaphore.NewWeighted(inputBudget), sync.OnceValue(func() error { return m.retract(ctx, p.out) })}
	m.Rows = make([]Row, m.Shard.size(len(p.sets)))
	var reporting sync.Mutex
	done := 0
	// Each analysis may use every core, and others fill the gaps that it leaves.
	cores := parallel.Count(p.workers)
	err = parallel.For(ctx, min(cores, max(2, cores/2)), len(m.Rows), func(i int) error {
		row, reused := r.row(ctx, p.sets[m.Shard.index(i)])
		if ctx.Err() != nil {
			return ctx.Err()
		}
		reporting.Lock()
		defer reporting.Unlock()
		m.Rows[i], done = row, done+1
		progress(row, reused, done, len(m.Rows))
		return nil
	})
	if err == nil {
		err = m.save(ctx, p.out)
	}
	if err != nil || shard != (Shard{}) {
		return m.Rows, err
	}
	return summarise(ctx, []*manifest{m}, p.out, p.force)
}

// ready names a file that is in the way of a data set's results.
func (p *Plan) ready(ctx context.Context, d *dataSet) error {
	f := folder(filepath.Join(p.out, d.Folder))
	return owned.Confirm(ctx, string(f), func() error {
		return f.open(p.force).Ready(config.Config{Inputs: []string{d.path}, Report: d.settings.Report})
	})
}

func (r *runner) row(ctx context.Context, d *dataSet) (row Row, reused bool) {
	f, lock, err := claim(ctx, r.out, d.Folder)
	if err == nil {
		defer lock.Release()
		if row, reused, err = r.finish(ctx, d, f); err != nil && ctx.Err() == nil {
			err = errors.Join(err, r.discard(ctx, f))
		}
	}
	if err != nil {
		return Row{Label: d.Label, Reason: r.reason(d, err)}, false
	}
	return row, reused
}

// finish brings a folder up to date. The row is always read from it, so that it is
// the same whether the results are new or not.
func (r *runner) finish(ctx context.Context, d *dataSet, f folder) (row Row, reused bool, err error) {
	input, _, err := hashFile(ctx, d.path, whole)
	if bad, ok := errors.AsType[*fs.PathError](err); ok {
		return row, false, fmt.Errorf("%s: %w", d.path, bad.Err)
	} else if err != nil {
		return row, false, err
	}
	key := d.key(r.build, input)
	if reused = f.reuse(ctx, key); !reused {
		if err := r.analyse(ctx, d, f, input); err != nil {
			return row, false, err
		}
	}
	results, err := pipeline.ReadResults(string(f))
	if err != nil {
		return row, false, err
	}
	return newRow(d.Label, key, results, exists(f.path(reportFile))), reused, nil
}

func (r *runner) analyse(ctx context.Context, d *dataSet, f folder, inputHash string) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error: %v; please report it with the input", fault)
		}
	}()
	weight := min(d.weight(), inputBudget)
	if err := r.memory.Acquire(ctx, weight); err != nil {
		return err
	}
	defer r.memory.Release(weight)

	c := *d.settings
	c.Inputs, c.Out = []string{d.path}, string(f)
	a, err := pipeline.Run(ctx, c, nil)
	if err != nil {
		return err
	}
	read := a.Provenance.Inputs[0].SHA256
	if a.Provenance.Inputs[0].Path != d.path {
		read, _, _ = hashFile(ctx, d.path, whole) // parts that are gone give another hash
	}
	if read != inputHash {
		return fmt.Errorf("%s: the file changed while it was read; run the batch again", d.path)
	}
	extra, err := report.Files(ctx, a, nil)
	if err != nil {
		return fmt.Errorf("the report could not be drawn: %w; --set report.enabled=false does without it", err)
	}
	if err := r.outdate(f); err != nil {
		return err
	}
	return f.save(ctx, d.key(r.build, inputHash), a, extra, r.force)
}

// weight is roughly the size of the input as text.
func (d *dataSet) weight() int64 {
	switch strings.ToLower(filepath.Ext(d.path)) {
	case ".gz", ".parquet", ".pq", ".npz", "":
		return 4 * d.size
	case ".xlsx":
		return 16 * d.size
	}
	return d.size
}

// outdate withdraws all that points to a folder's results, before they change.
func (r *runner) outdate(f folder) error {
	if !exists(f.path(pipeline.ResultsFile)) {
		return nil
	}
	return r.retract()
}

// discard removes results that are out of date.
func (r *runner) discard(ctx context.Context, f folder) error {
	if err := r.outdate(f); err != nil {
		return err
	}
	return f.clear(ctx)
}

// reason spells an error in one line, and without the places of this run.
func (r *runner) reason(d *dataSet, err error) string {
	folder := filepath.Join(r.out, d.Folder)
	return strings.ToValidUTF8(strings.NewReplacer(d.path, d.File, folder, d.Folder,
		filepath.Join(r.out, stateFolder), stateFolder, "\n", "; ").Replace(err.Error()), "\uFFFD")
}
