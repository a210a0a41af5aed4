package batch

import (
	"context"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/gofrs/flock"

	"github.com/levyfit/levyfit/cmd/internal/filelock"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/testutil"
)

func TestOnlyWholeCurrentResultsAreReused(t *testing.T) {
	lab(t, "a.csv")
	args := []string{"a.csv"}
	rows, _ := run(t, plan(t, "out", args...), Shard{})
	dir := filepath.Join("out", rows[0].Folder)
	for _, step := range []struct {
		name   string
		change func()
		reused int
	}{
		{"nothing", func() {}, 1},
		{"the workers", func() { args = append(args, "workers=1", "walk.alpha=0.9") }, 1},
		{"the file's date", func() { write(t, "a.csv", read("a.csv")) }, 1},
		{"a killed run's leavings", func() { write(t, filepath.Join(dir, ".ABCDEFG234.partial"), "{") }, 1},
		{"the input", func() { write(t, "a.csv", tinyTracks(9)) }, 0},
		{"a setting", func() { args = append(args, "seed=2") }, 0},
		{"a table cut short", func() { check(t, os.Truncate(filepath.Join(dir, "runs.csv"), 10)) }, 0},
		{"a lost table", func() { check(t, remove(dir, "per_track.csv")) }, 0},
		{"a seal cut short", func() { check(t, os.Truncate(filepath.Join(dir, sealFile), 90)) }, 0},
	} {
		step.change()
		rows, reused := run(t, plan(t, "out", args...), Shard{})
		if reused != step.reused || rows[0].Failed() || exists(dir, ".ABCDEFG234.partial") {
			t.Errorf("after a change of %s: reused %d, row %+v", step.name, reused, rows[0])
		}
	}
	p := plan(t, "out", args...)
	if sum, _, _ := hashFile(t.Context(), testutil.Must(os.Executable()), whole); !strings.HasSuffix(p.build, sum) {
		t.Errorf("a build without a version is known as %q", p.build)
	}
	p.build = "another"
	if _, reused := run(t, p, Shard{}); reused != 0 {
		t.Error("another build's results were reused")
	}
}

func TestADataSetThatNowFailsLosesItsResults(t *testing.T) {
	lab(t, "a.csv")
	rows, _ := run(t, plan(t, "out", "a.csv", "report.enabled=true"), Shard{})
	dir := filepath.Join("out", rows[0].Folder)
	if !strings.Contains(read("out", IndexFile), `href="`+rows[0].Folder+`/report.html"`) {
		t.Error("the index does not link the report")
	}
	check(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, e fs.DirEntry, err error) error {
		if !e.IsDir() && path != sealFile && !strings.Contains(read(dir, sealFile), `"`+path+`"`) {
			t.Errorf("the seal does not cover %s", path)
		}
		return err
	}))
	write(t, filepath.Join(dir, "notes.txt"), "mine")
	write(t, "a.csv", "track_id,t,x,y\n1,0,0,0\n1,1,oops,0\n")
	rows, _ = run(t, plan(t, "out", "a.csv"), Shard{})
	if left := testutil.Must(os.ReadDir(dir)); !strings.HasPrefix(rows[0].Reason, "a.csv:3: ") || len(left) != 1 || left[0].Name() != "notes.txt" {
		t.Errorf("the reason is %q, and the folder holds %v", rows[0].Reason, left)
	}
	if row := testutil.ReadCSV(t, "out/summary.csv")[0]; row["status"] != "failed" || row["folder"]+row["alpha"]+row["tracks"] != "" {
		t.Errorf("the row is %v", row)
	}
}

func TestBatchesAtOnceShareTheWork(t *testing.T) {
	lab(t, "d/a.csv", "d/b.csv", "d/c.csv")
	var group sync.WaitGroup
	var reused [2]int
	for i := range reused {
		p := plan(t, "out", "d")
		group.Go(func() { _, reused[i] = run(t, p, Shard{}) })
	}
	group.Wait()
	run(t, plan(t, "alone", "d"), Shard{})
	sameSummary(t, "out", "alone")
	if reused[0]+reused[1] != 3 {
		t.Errorf("reused %v: each data set should be analysed once", reused)
	}
}

func TestABatchWithOtherSettingsWaitsItsTurn(t *testing.T) {
	lab(t, "d/a.csv", "d/b.csv")
	second, waits := plan(t, "out", "d", "seed=2"), make(chan struct{})
	second.Waiting = func() { close(waits) }
	finished := make(chan struct{})
	testutil.Must(plan(t, "out", "d").Run(t.Context(), Shard{}, func(_ Row, _ bool, done, _ int) {
		if done > 1 {
			return
		}
		go func() {
			defer close(finished)
			run(t, second, Shard{})
		}()
		select {
		case <-waits:
		case <-finished:
			t.Error("the second batch did not wait")
		}
	}))
	<-finished
	if _, reused := run(t, plan(t, "out", "d", "seed=2"), Shard{}); reused != 2 {
		t.Errorf("%d of 2 data sets hold the second batch's results", reused)
	}
}

func TestAChangedTableIsKeptWhenItIsMended(t *testing.T) {
	lab(t, "a.csv")
	rows, _ := run(t, plan(t, "out", "a.csv"), Shard{})
	table := filepath.Join("out", rows[0].Folder, "runs.csv")
	original := read(table)
	write(t, table, original+"mine")
	if run(t, plan(t, "out", "a.csv"), Shard{}); read(table) != original || read(table+".bak") != original+"mine" {
		t.Error("the table was not mended, or the changed one not kept")
	}

	write(t, table, original+"mine too")
	write(t, "a.csv", "junk")
	run(t, plan(t, "out", "a.csv"), Shard{})
	write(t, "a.csv", tinyTracks(0))
	if run(t, plan(t, "out", "a.csv"), Shard{}); read(table) != original || read(table+".bak2") != original+"mine too" {
		t.Error("the changed table did not outlast a failure of its data set")
	}
}

func TestAFilePutThereDuringABatchStays(t *testing.T) {
	lab(t, "a.csv")
	mine := filepath.Join("out", IndexFile)
	_, err := plan(t, "out", "a.csv").Run(t.Context(), Shard{}, func(Row, bool, int, int) { write(t, mine, "mine") })
	if wantError(t, err, mine); read(mine) != "mine" {
		t.Errorf("%s was replaced", mine)
	}
}

func TestWithoutLocksABatchNoticesThatAnotherReplacedItsResults(t *testing.T) {
	withoutLocks(t)
	lab(t, "a.csv")
	_, err := plan(t, "out", "a.csv").Run(t.Context(), Shard{}, func(Row, bool, int, int) {
		run(t, plan(t, "out", "a.csv", "seed=2"), Shard{})
	})
	wantError(t, err, "by another batch")
}

func TestMergedShardsEqualOneBatch(t *testing.T) {
	lab(t, "d/a.csv", "d/b.csv", "d/c.csv")
	write(t, "d/broken.csv", "junk")
	rows, _ := run(t, plan(t, "one", "d"), Shard{})
	const n = 5 // the last shard is empty
	var group sync.WaitGroup
	var dirs []string
	for i := 1; i <= n; i++ {
		dirs = append(dirs, fmt.Sprint("own", i))
		for _, p := range []*Plan{plan(t, "shared", "d"), plan(t, dirs[i-1], "d")} {
			group.Go(func() { run(t, p, Shard{i, n}) })
		}
	}
	group.Wait()
	if exists("shared", SummaryFile) {
		t.Error("a shard wrote a summary")
	}
	write(t, filepath.Join("merged", rows[2].Folder, "results.json"), read("one", rows[0].Folder, "results.json"))
	for out, from := range map[string][]string{"shared": {"shared"}, "merged": dirs, "own1": dirs} {
		testutil.Must(Merge(t.Context(), from, out, false))
		sameSummary(t, "one", out)
		for _, row := range rows {
			if row.Failed() && exists(out, row.Folder) || !row.Failed() && read(out, row.Folder, "runs.csv") != read("one", row.Folder, "runs.csv") {
				t.Errorf("%s/%s differs", out, row.Folder)
			}
		}
		if _, reused := run(t, plan(t, out, "d"), Shard{2, n}); reused != 1 {
			t.Errorf("the results in %s are not taken for finished", out)
		}
	}
}

func TestMergeRefusesWhatIsNotOneWholeBatch(t *testing.T) {
	lab(t, "d/a.csv", "d/b.csv")
	refuses := func(want string, dirs ...string) {
		t.Helper()
		_, err := Merge(t.Context(), dirs, "merged", false)
		if wantError(t, err, want); exists("merged") {
			t.Fatal("a refused merge wrote something")
		}
	}
	run(t, plan(t, "first", "d"), Shard{1, 2})
	rows, _ := run(t, plan(t, "second", "d"), Shard{2, 2})
	run(t, plan(t, "seed", "d", "seed=2"), Shard{2, 2})
	run(t, plan(t, "many", "d"), Shard{3, 20})
	write(t, "d/a.csv", tinyTracks(7))
	run(t, plan(t, "data", "d"), Shard{2, 2})

	refuses("no shard has finished", "d", "absent")
	refuses("missing shards: 2/2;", "first", "absent")
	refuses("missing shards: 1/20, 2/20, 4/20 to 20/20;", "many")
	refuses("settings differ", "first", "seed")
	refuses("settings differ", "first", "data")
	refuses("numbers of shards differ", "first", "many")
	check(t, remove(filepath.Join("second", rows[0].Folder), "runs.csv"))
	refuses("run shard 2/2 again", "first", "second")
	write(t, "second/.batch/shard-2-of-2.json", "{}")
	refuses("damaged", "first", "second")
}

func TestAShardThatChangesAResultWithdrawsTheSummary(t *testing.T) {
	lab(t, "a.csv")
	run(t, plan(t, "out", "a.csv"), Shard{})
	if run(t, plan(t, "out", "a.csv"), Shard{1, 1}); !exists("out", SummaryFile) {
		t.Error("the summary went, though nothing changed")
	}
	testutil.Must(plan(t, "out", "a.csv", "seed=2").Run(t.Context(), Shard{1, 1}, func(Row, bool, int, int) {
		if _, err := Merge(t.Context(), []string{"out"}, "out", false); err == nil || exists("out", SummaryFile) {
			t.Error("the old summary or manifest outlived its results")
		}
	}))
}

func TestTheSummaryKeepsTextAndNumbersApart(t *testing.T) {
	low, out := 0.25, t.TempDir()
	check(t, writeSummary(t.Context(), out, []Row{
		{Label: Label{Name: "=1+1", Condition: "<script>", Folder: "f"}, Result: &Result{Tracks: 12, Warnings: []string{"drift", "rests"},
			Estimates: fit.Estimates{Alpha: &estimate.Quantity{Value: 0.5, Low: &low}}}},
		{Label: Label{Name: "b", Folder: "g"}, Reason: "bad, \"very\""},
	}))
	if !strings.HasPrefix(read(out, SummaryFile), "name,file,condition,replicate,status,reason,folder,regime,verdict,") {
		t.Error("the header begins otherwise")
	}
	rows := testutil.ReadCSV(t, filepath.Join(out, SummaryFile))
	for column, want := range map[string][2]string{"name": {"'=1+1", "b"}, "status": {"ok", "failed"}, "reason": {"", `bad, "very"`}, "folder": {"f", ""},
		"tracks": {"12", ""}, "alpha": {"0.5", ""}, "alpha_low": {"0.25", ""}, "alpha_high": {"Inf", ""}, "mu": {"", ""}, "warnings": {"drift rests", ""}} {
		if got := [2]string{rows[0][column], rows[1][column]}; got != want {
			t.Errorf("%s is %q, want %q", column, got, want)
		}
	}
	if page := read(out, IndexFile); strings.Contains(page, "<script>") || !strings.Contains(page, "&lt;script&gt;") || !strings.Contains(page, `href="f/results.json"`) {
		t.Errorf("the index is\n%s", page)
	}

	path := filepath.Join(out, parquetFile)
	reader := testutil.Must(file.OpenParquetFile(path, false))
	defer reader.Close()
	if columns := reader.MetaData().Schema.NumColumns(); columns != len(rows[0]) {
		t.Errorf("Parquet has %d columns, and CSV %d", columns, len(rows[0]))
	}
	for column, want := range map[string]float64{"tracks": 12, "alpha_low": 0.25} {
		if got := testutil.Must(ingest.ReadColumn(t.Context(), path, column, "", ingest.Options{})).Values; got[0] != want || !math.IsNaN(got[1]) {
			t.Errorf("in Parquet, %s is %v", column, got)
		}
	}
	if list := testutil.Must(ingest.ReadList(t.Context(), path, "file", nil)); list.Rows[0][0] != "=1+1" {
		t.Errorf("in Parquet, the name is %q", list.Rows[0][0])
	}
}

// withoutLocks stands in for a file system that has none.
func withoutLocks(t *testing.T) {
	t.Helper()
	original := filelock.Try
	t.Cleanup(func() { filelock.Try = original })
	filelock.Try = func(*flock.Flock, context.Context, time.Duration) (bool, error) { return false, syscall.Errno(524) }
}

func TestWithoutLocksNoShardSweepsAnothersFiles(t *testing.T) {
	withoutLocks(t)
	lab(t, "a.csv", "b.csv")
	staged, abandoned := filepath.Join("out", stateFolder, ".ABCDEFG234.partial"), filepath.Join("out", stateFolder, ".ABCDEFG235.partial")
	write(t, staged, "{")
	write(t, abandoned, "{")
	check(t, os.Chtimes(abandoned, time.Time{}, time.Now().Add(-48*time.Hour)))
	if rows, _ := run(t, plan(t, "out", "a.csv", "b.csv"), Shard{1, 2}); rows[0].Failed() || !exists(staged) || exists(abandoned) {
		t.Errorf("the row is %+v; the staged file exists: %t, and the abandoned one: %t", rows[0], exists(staged), exists(abandoned))
	}
}

func TestABatchStopsAtAUsersFile(t *testing.T) {
	lab(t, "a.csv")
	rows, _ := run(t, plan(t, "out", "a.csv"), Shard{})
	for _, mine := range []string{filepath.Join("out", rows[0].Folder, reportFile), filepath.Join("out", IndexFile)} {
		write(t, mine, "mine")
		p := plan(t, "out", "a.csv", "report.enabled=true")
		_, err := p.Run(t.Context(), Shard{}, func(Row, bool, int, int) { t.Error("the work began") })
		if wantError(t, err, mine); read(mine) != "mine" {
			t.Errorf("%s was replaced", mine)
		}
		p.force = true
		if run(t, p, Shard{}); read(mine) == "mine" {
			t.Errorf("force left %s", mine)
		}
	}
}
