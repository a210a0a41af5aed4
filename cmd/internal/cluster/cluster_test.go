// Package cluster_test runs the workflows of configs/ on the real engines.
package cluster_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	. "github.com/levyfit/levyfit/internal/testutil"
)

func TestMain(m *testing.M) { MainWithProgram(m) }

const (
	inputs   = "my tracks"
	settings = "lab's settings.yaml"
	out      = "the results"
	quick    = "calibration: {enabled: false}\nsensitivity: {enabled: false}\nreport: {enabled: false}\n"
)

// unavailable skips a test, except under .ci/run, which must provide all that it needs.
func unavailable(t *testing.T, why string) {
	t.Helper()
	if os.Getenv("REQUIRE_TEST_PROGRAMS") != "" {
		t.Fatal(why)
	}
	t.Skip(why)
}

func need(t *testing.T, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			unavailable(t, program+" is not installed; .ci/run installs it")
		}
	}
}

// A lab is a working folder with four data sets, one of them broken.
type lab struct {
	*testing.T
	dir string
	env []string
}

// newLab leaves out the variables that could lead an engine to someone's real cluster.
func newLab(t *testing.T, env ...string) lab {
	inherited := slices.DeleteFunc(os.Environ(), func(assignment string) bool {
		prefix, _, _ := strings.Cut(assignment, "_")
		return slices.Contains([]string{"SLURM", "SBATCH", "SQUEUE", "SCANCEL", "SNAKEMAKE", "LEVYFIT"}, prefix)
	})
	l := lab{t, t.TempDir(), append(inherited, env...)}
	l.write(settings, quick)
	l.write(inputs+"/broken.csv", "track_id,t,x,y\n1,0,0,0\n1,1,oops,1\n")
	for seed, name := range []string{"a.csv", "dish 2.csv", "z.csv"} {
		l.simulate(name, seed)
	}
	return l
}

func (l lab) write(name, content string) { WriteFile(l, filepath.Join(l.dir, name), []byte(content)) }

func (l lab) simulate(name string, seed int) {
	Output(l, l.dir, "levyfit", "simulate", "--tracks", "8", "--frames", "60", "--seed", fmt.Sprint(seed), "--out", filepath.Join(inputs, name))
}

// run returns a program's standard output, and whether it succeeded.
func (l lab) run(program string, args ...string) (stdout string, ok bool) {
	l.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	defer cancel()
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Env, cmd.Stderr, cmd.WaitDelay = l.dir, l.env, &stderr, time.Second
	output, err := cmd.Output()
	if stderr.Len() > 0 || err != nil {
		l.Logf("%s: %v\n%s", cmd, err, stderr.String())
	}
	return strings.TrimSpace(string(output)), err == nil
}

// sameAsDirect requires the summary of one plain batch, with so many failures in it.
func (l lab) sameAsDirect(failures int) {
	l.Helper()
	direct := filepath.Join(l.TempDir(), "summary.csv")
	l.run("levyfit", "batch", inputs, "--config", settings, "--seed", "5", "--out", filepath.Dir(direct))
	rows := ReadCSV(l, direct)
	if good := slices.DeleteFunc(slices.Clone(rows), func(r Row) bool { return !(r.Float("motion_speed") > 0) }); len(rows) != 4 || len(good) != 4-failures {
		l.Fatalf("the direct batch should have 4 rows, %d without estimates: %v", failures, rows)
	}
	got, err := os.ReadFile(filepath.Join(l.dir, out, "summary.csv"))
	if want := Must(os.ReadFile(direct)); !bytes.Equal(got, want) {
		l.Fatalf("the summary is (error %v)\n%s\nand that of the direct batch\n%s", err, got, want)
	}
}

// exercise takes an engine through a batch, and two reruns into the same folder.
func (l lab) exercise(engine func() (succeeded bool)) {
	if engine() {
		l.Error("a failed data set was not reported")
	}
	l.sameAsDirect(1)

	l.simulate("broken.csv", 10)
	l.simulate("a.csv", 11)
	if !engine() {
		l.Error("the mended batch failed")
	}
	l.sameAsDirect(0)

	l.write(settings, quick+"misspelt: 1\n")
	if engine() {
		l.Error("no shard could start, and the earlier ones were merged as if they were new")
	}
}

func TestSnakemakeGivesTheSummaryOfOneBatch(t *testing.T) {
	need(t, "snakemake")
	t.Parallel()
	l := newLab(t, "XDG_CACHE_HOME="+t.TempDir())
	l.exercise(func() bool {
		_, ok := l.run("snakemake", "--snakefile", filepath.Join(Root(t), "configs", "Snakefile"), "--cores", "2", "--set-threads", "shard=1",
			"--config", "inputs="+inputs, "settings="+settings, "out="+out, "shards=3", "flags=--seed 5")
		return ok
	})
}

func TestSnakemakeTakesNamesAsTyped(t *testing.T) {
	need(t, "snakemake")
	t.Parallel()
	l := newLab(t, "XDG_CACHE_HOME="+t.TempDir())
	l.write("flow.yaml", "inputs: [1.10]\n")
	plan, _ := l.run("snakemake", "--snakefile", filepath.Join(Root(t), "configs", "Snakefile"), "--dry-run", "--printshellcmds",
		"--configfile", "flow.yaml", "--config", "out=2024_05_12", "shards=1")
	if !strings.Contains(plan, "levyfit batch 1.10 --out 2024_05_12 ") {
		t.Error(plan)
	}
}

func TestSlurmGivesTheSummaryOfOneBatch(t *testing.T) {
	need(t, "sbatch", "squeue")
	conf := os.Getenv("TEST_SLURM_CONF")
	if conf == "" {
		unavailable(t, "this test uses only a private Slurm; run it as .ci/with-slurm go test ./cmd/internal/cluster")
	}
	if !bytes.HasPrefix(Must(os.ReadFile(conf)), []byte("ClusterName=levyfit-test\n")) {
		t.Fatalf("%s is not the cluster of .ci/with-slurm", conf)
	}
	t.Parallel()
	l := newLab(t, "SLURM_CONF="+conf)
	t.Cleanup(func() {
		for _, path := range Must(filepath.Glob(filepath.Join(l.dir, "levyfit-*.log"))) {
			t.Logf("%s:\n%s", filepath.Base(path), Must(os.ReadFile(path)))
		}
	})
	l.exercise(func() bool {
		merge, ok := l.run(filepath.Join(Root(t), "configs", "slurm.sh"), "3", out, inputs, "--config", settings, "--seed", "5")
		if !ok {
			t.Fatal("the jobs were not submitted")
		}
		l.awaitEmptyQueue()
		state, _ := l.run("squeue", "--noheader", "--states=all", "--jobs="+merge, "--format=%T")
		t.Logf("merge job %s: %s", merge, state)
		return state == "COMPLETED"
	})
}

func (l lab) awaitEmptyQueue() {
	var queue string
	for deadline := time.Now().Add(3 * time.Minute); time.Now().Before(deadline); time.Sleep(300 * time.Millisecond) {
		var ok bool
		if queue, ok = l.run("squeue", "--noheader"); ok && queue == "" {
			return
		}
	}
	l.Fatalf("the jobs did not end:\n%s", queue)
}
