package main

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
	"github.com/levyfit/levyfit/cmd/internal/owned"
	"github.com/levyfit/levyfit/internal/testutil"
)

// cheaply keeps an analysis short, and its steps on the disk in one order.
const cheaply = " --workers 1 --set estimate.resamples=40 --set calibration.enabled=false --set sensitivity.enabled=false --set report.enabled=false"

// attempt carries out a command line in this process.
func attempt(ctx context.Context, line string) (status int, output string) {
	var b strings.Builder
	status = run(ctx, nil, &b, &b, strings.Fields(line))
	return status, b.String()
}

func succeed(t *testing.T, lines ...string) {
	t.Helper()
	for _, line := range lines {
		if status, output := attempt(t.Context(), line); status != 0 {
			t.Fatalf("%s ended with status %d:\n%s", line, status, output)
		}
	}
}

// twoFilms moves to a new folder with a.csv and b.csv.
func twoFilms(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	succeed(t, "simulate --tracks 2 --frames 20 --seed 1 --out a.csv", "simulate --tracks 2 --frames 20 --seed 2 --out b.csv")
}

// watching calls step after each change that work makes on the disk.
func watching(step, work func()) {
	defer func(original func()) { atomicfile.AfterStep = original }(atomicfile.AfterStep)
	atomicfile.AfterStep = step
	work()
}

// restore makes out a copy of another folder.
func restore(t *testing.T, from string) {
	t.Helper()
	if err := os.RemoveAll("out"); err != nil {
		t.Fatal(err)
	}
	if err := os.CopyFS("out", os.DirFS(from)); err != nil {
		t.Fatal(err)
	}
}

// outputs returns the files in out, but for the timings of provenance, which the seals cover too.
func outputs() map[string]string {
	files := testutil.ReadFolder("out")
	for name, content := range files {
		if files[name], _, _ = strings.Cut(content, `"provenance"`); path.Base(name) == ".finished.json" {
			files[name] = ""
		}
	}
	return files
}

func requireOutputs(t *testing.T, step int, want map[string]string) {
	t.Helper()
	if got := outputs(); !maps.Equal(got, want) {
		t.Fatalf("after step %d the rerun leaves other contents, or\n%v instead of\n%v", step, slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want)))
	}
}

// requireUnmixed checks that each results.json or comparison.json in out is beside the files that it records.
func requireUnmixed(t *testing.T, step int) {
	t.Helper()
	files := testutil.ReadFolder("out")
	for name, content := range files {
		var record struct {
			Files      []owned.Record
			Provenance struct{ Files []owned.Record }
		}
		if base := path.Base(name); base != "results.json" && base != "comparison.json" {
			continue
		}
		if err := json.Unmarshal([]byte(content), &record); err != nil {
			t.Fatal(err)
		}
		for _, file := range append(record.Files, record.Provenance.Files...) {
			if fmt.Sprintf("%x", sha256.Sum256([]byte(files[path.Join(path.Dir(name), file.Path)]))) != file.SHA256 {
				t.Fatalf("after step %d, %s is beside another run's %s", step, name, file.Path)
			}
		}
	}
}

// A copy of the folder after a step is what a kill at that step leaves.
func TestARerunRecoversFromAKillAfterAnyStep(t *testing.T) {
	testutil.Long(t)
	const batch, rescaled = "batch a.csv --out out" + cheaply, " --pixel-size 2"
	for name, test := range map[string]struct {
		before []string
		killed string
		// rerun is the killed command, unless it is given.
		rerun string
	}{
		"run":             {before: []string{"run a.csv --out out" + cheaply}, killed: "run b.csv --out out" + cheaply},
		"demo":            {killed: "demo --tracks 2 --frames 20 --out out" + cheaply},
		"simulate":        {killed: "simulate --tracks 2 --frames 5 --out out/tracks.csv"},
		"first batch":     {killed: batch},
		"changed batch":   {before: []string{batch}, killed: batch + rescaled},
		"abandoned batch": {before: []string{batch}, killed: batch + rescaled, rerun: batch},
		"merge":           {before: []string{batch, "batch a.csv --shard 1/1 --out part" + cheaply + rescaled}, killed: "merge part --out out"},
		"compare":         {before: []string{"run a.csv --out a" + cheaply, "run b.csv --out b" + cheaply, "compare a b --out out"}, killed: "compare b a --out out"},
	} {
		t.Run(name, func(t *testing.T) {
			if name == "abandoned batch" || name == "merge" {
				testutil.Long(t)
			}
			twoFilms(t)
			succeed(t, test.before...)
			var kills []string
			watching(func() { kills = append(kills, testutil.CopyFolder(t, "out")) }, func() { succeed(t, test.killed) })
			if len(kills) == 0 {
				t.Fatal("no step was seen")
			}
			if test.rerun == "" {
				test.rerun = test.killed
			} else {
				succeed(t, test.rerun)
			}
			want := outputs()
			for step, left := range kills {
				restore(t, left)
				requireUnmixed(t, step)
				succeed(t, test.rerun)
				requireOutputs(t, step, want)
			}
		})
	}
}

func TestAnInterruptedBatchSaysWhereItsEarlierSummaryIs(t *testing.T) {
	twoFilms(t)
	const first = "batch a.csv --out out" + cheaply
	const second = first + " --pixel-size 2"
	succeed(t, first)
	start, earlier := testutil.CopyFolder(t, "out"), testutil.ReadFolder("out")
	steps := 0
	watching(func() { steps++ }, func() { succeed(t, second) })
	want := outputs()
	places := map[string]bool{}
	for step := range steps + 1 {
		restore(t, start)
		ctx, cancel := context.WithCancel(t.Context())
		left := step
		interrupt := func() {
			if left == 0 {
				cancel()
			}
			left--
		}
		interrupt()
		var status int
		var output string
		watching(interrupt, func() { status, output = attempt(ctx, second) })
		cancel()
		if status != 0 {
			place := "out"
			if !strings.Contains(output, "still in out;") {
				place = filepath.Join("out", ".batch", "earlier")
			}
			places[place] = true
			there := testutil.ReadFolder(place)
			for _, name := range []string{"summary.csv", "summary.parquet", "index.html"} {
				if status != exitInterrupted || !strings.Contains(output, place) || there[name] != earlier[name] {
					t.Fatalf("after step %d the earlier %s is not in %s; the status is %d, and the output\n%s", step, name, place, status, output)
				}
			}
			succeed(t, second)
		}
		requireOutputs(t, step, want)
	}
	if len(places) != 2 {
		t.Errorf("the summary was only ever in %v", places)
	}
}
