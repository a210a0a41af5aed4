package schema_test

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/cmd/internal/batch"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// eachStoredBatch runs a test on a copy of each stored batch folder.
func eachStoredBatch(t *testing.T, test func(t *testing.T, dir string)) {
	paths := Must(filepath.Glob(filepath.Join(compat(t), "v*", "batch")))
	if len(paths) == 0 {
		t.Fatal("no batch is stored")
	}
	for _, path := range paths {
		t.Run(Must(filepath.Rel(compat(t), path)), func(t *testing.T) {
			dir := filepath.Join(t.TempDir(), "batch")
			if err := os.CopyFS(dir, os.DirFS(path)); err != nil {
				t.Fatal(err)
			}
			test(t, dir)
		})
	}
}

func TestTheResultsOfStoredBatchesAreReadWhole(t *testing.T) {
	eachStored(t, filepath.Join("batch", "*", pipeline.ResultsFile), readWhole)
}

// New columns may only follow the stored ones, since scripts may count them.
func TestMergingAStoredBatchKeepsItsSummary(t *testing.T) {
	eachStoredBatch(t, func(t *testing.T, dir string) {
		summary := func() [][]string {
			content := Must(os.ReadFile(filepath.Join(dir, "summary.csv")))
			return Must(csv.NewReader(strings.NewReader(string(content))).ReadAll())
		}
		stored := summary()
		if err := os.Remove(filepath.Join(dir, "summary.csv")); err != nil {
			t.Fatal(err)
		}
		Must(batch.Merge(t.Context(), []string{dir}, dir, false))
		now := summary()
		if len(now) != len(stored) {
			t.Fatalf("the summary had %d rows, and has %d", len(stored), len(now))
		}
		for i, row := range stored {
			if len(now[i]) < len(row) || !slices.Equal(now[i][:len(row)], row) {
				t.Errorf("row %d was\n%q, and is\n%q", i, row, now[i])
			}
		}
	})
}

func TestAStoredBatchCanBeCompared(t *testing.T) {
	eachStoredBatch(t, func(t *testing.T, dir string) {
		out := t.TempDir()
		Output(t, out, "levyfit", "compare", dir, "--out", "comparison")
		table := string(Must(os.ReadFile(filepath.Join(out, "comparison", "comparison.csv"))))
		if !strings.Contains(table, "mutant") || !strings.Contains(table, "motion_speed") {
			t.Errorf("the comparison lacks a condition or a quantity:\n%s", table)
		}
	})
}
