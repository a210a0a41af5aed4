//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/internal/testutil"
)

// writeSmallDataSets writes n files into data/, with the same names in several
// folders. Every tenth is broken.
func writeSmallDataSets(t *testing.T, n int) {
	t.Helper()
	broken := []string{"", "track_id,t,x,y\n1,0,0,0\n1,1,oops,0\n", "PAR1 cut short", "\x01\x02\x03", "track_id,t,x,y\n1,0,0,0\n1,0,5,5\n"}
	for i := range n {
		random := rand.New(rand.NewPCG(uint64(i), 0))
		content := "track_id,t,x,y\n"
		var x, y, heading float64
		for frame := range 40 {
			if frame%5 == 0 {
				heading += 1 + 4*random.Float64()
			}
			x, y = x+math.Cos(heading), y+math.Sin(heading)
			content += fmt.Sprintf("%d,%d,%.4f,%.4f\n", frame/20, frame%20, x, y)
		}
		if i%10 == 3 {
			content = broken[i/10%len(broken)]
		}
		path := fmt.Sprintf("data/day%d/pos%02d.csv", i/25, i%25)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// quickBatch returns a process that analyses data/, once the shell has run setup.
func quickBatch(t *testing.T, setup, out string) *exec.Cmd {
	return exec.CommandContext(t.Context(), "sh", "-c", setup+"\nexec levyfit batch data --out "+out+" --workers 2 --set estimate.resamples=40 "+
		"--set calibration.enabled=false --set sensitivity.enabled=false --set report.enabled=false")
}

// finishBatch returns the output of a batch in which something fails.
func finishBatch(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	output, _ := cmd.CombinedOutput()
	if status := cmd.ProcessState.ExitCode(); status != exitFailure {
		t.Fatalf("exit status %d:\n%s", status, output)
	}
	return string(output)
}

// requireSameBatch compares every file but for the timings and paths of provenance,
// which the seals cover too.
func requireSameBatch(t *testing.T, a, b string) {
	t.Helper()
	for _, pair := range [][2]string{{a, b}, {b, a}} {
		err := fs.WalkDir(os.DirFS(pair[0]), ".", func(path string, e fs.DirEntry, err error) error {
			if err != nil || e.IsDir() {
				return err
			}
			other, err := os.ReadFile(filepath.Join(pair[1], path))
			want, _, _ := strings.Cut(string(testutil.Must(os.ReadFile(filepath.Join(pair[0], path)))), `"provenance"`)
			if got, _, _ := strings.Cut(string(other), `"provenance"`); got != want && e.Name() != ".finished.json" {
				t.Errorf("%s differs between %s and %s", path, a, b)
			}
			return err
		})
		if err != nil {
			t.Error(err)
		}
	}
}

func TestAKilledBatchResumesToTheSameResults(t *testing.T) {
	t.Chdir(t.TempDir())
	writeSmallDataSets(t, 100)
	if output := finishBatch(t, quickBatch(t, "", "unbroken")); !strings.Contains(output, "90 ok, 10 failed") {
		t.Fatal(output)
	}
	for _, after := range []int{20, 35, 50} {
		cmd := quickBatch(t, "", "killed")
		lines := bufio.NewScanner(testutil.Must(cmd.StderrPipe()))
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		for lines.Scan() {
			if strings.HasPrefix(lines.Text(), fmt.Sprintf("[%d/100]", after)) {
				break
			}
		}
		_ = cmd.Process.Kill() // Wait tells whether it struck
		if err := cmd.Wait(); err == nil || !strings.Contains(err.Error(), "killed") {
			t.Fatalf("the batch ended with %v", err)
		}
		if _, err := os.Stat("killed/summary.csv"); err == nil {
			t.Fatal("a killed batch left a summary")
		}
	}
	finished := len(testutil.Must(filepath.Glob("killed/*/.finished.json")))
	if reused := strings.Count(finishBatch(t, quickBatch(t, "", "killed")), "already finished"); reused != finished || reused < 45 || reused == 90 {
		t.Errorf("%d data sets were finished, and %d reused", finished, reused)
	}
	requireSameBatch(t, "unbroken", "killed")
}

// A limit on the size of files makes writes fail part way, as a full disk does.
func TestABatchRecoversFromFailedWrites(t *testing.T) {
	t.Chdir(t.TempDir())
	writeSmallDataSets(t, 4)
	finishBatch(t, quickBatch(t, "", "unbroken"))
	for _, blocks := range []int{0, 4} {
		output := finishBatch(t, quickBatch(t, fmt.Sprint("ulimit -f ", blocks), "full"))
		if left := testutil.Must(filepath.Glob("full/[^.]*")); len(left) > 0 || !strings.Contains(output, "free space") {
			t.Fatalf("%q are left after\n%s", left, output)
		}
	}
	finishBatch(t, quickBatch(t, "", "full"))
	requireSameBatch(t, "unbroken", "full")
}
