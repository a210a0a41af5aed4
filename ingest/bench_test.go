package ingest

import (
	"bufio"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/levyfit/levyfit/internal/testutil"
)

const benchTracks, benchFrames = 5000, 1000

// BenchmarkReadCSV reads 5 million rows: 5,000 tracks of 1,000 points. It reports
// the best time, the peak resident memory on Linux, and the best time of R's
// data.table::fread on the same file and cores, run in turn with it, if that is installed.
func BenchmarkReadCSV(b *testing.B) {
	const rows = benchTracks * benchFrames
	for _, order := range []struct {
		name string
		rows func() func(i int) int
	}{
		{"by-track", func() func(int) int { return func(i int) int { return i } }},
		{"by-frame", func() func(int) int { return byFrame }},
		{"shuffled", func() func(int) int {
			perm := rand.New(rand.NewPCG(3, 4)).Perm(rows)
			return func(i int) int { return perm[i] }
		}},
	} {
		b.Run(order.name, func(b *testing.B) {
			path := writeBigCSV(b, order.rows(), func(frame int) string { return fmt.Sprintf("%.2f", float64(frame)*0.05) })
			best, fread, peak := time.Hour, math.Inf(1), 0.0
			for b.Loop() {
				b.StopTimer()
				fread = min(fread, timeFread(b, path))
				testutil.ResetPeak()
				b.StartTimer()
				start := time.Now()
				equal(b, "points", mustRead(b, Options{}, path).Summary.Points, rows)
				best, peak = min(best, time.Since(start)), max(peak, testutil.PeakMB())
			}
			b.ReportMetric(best.Seconds(), "best-s")
			if peak > 0 {
				b.ReportMetric(peak, "peak-MB")
			}
			if !math.IsInf(fread, 1) {
				b.ReportMetric(fread, "fread-best-s")
			}
		})
	}
}

// BenchmarkReadDates is BenchmarkReadCSV by frame, with dates for times.
func BenchmarkReadDates(b *testing.B) {
	start := time.Date(2024, 3, 1, 0, 0, 0, 0, time.UTC)
	path := writeBigCSV(b, byFrame, func(frame int) string { return start.Add(time.Duration(frame) * time.Hour).Format("02/01/2006 15:04") })
	peak := 0.0
	for b.Loop() {
		testutil.ResetPeak()
		equal(b, "points", mustRead(b, Options{}, path).Summary.Points, benchTracks*benchFrames)
		peak = max(peak, testutil.PeakMB())
	}
	b.ReportMetric(peak, "peak-MB")
}

func byFrame(i int) int { return i%benchTracks*benchFrames + i/benchTracks }

func writeBigCSV(b *testing.B, row func(i int) int, clock func(frame int) string) string {
	path := filepath.Join(b.TempDir(), "big.csv")
	f := must(os.Create(path))
	w, rng := bufio.NewWriter(f), rand.New(rand.NewPCG(1, 2))
	must(w.WriteString("track_id,t,x,y\n"))
	for i := range benchTracks * benchFrames {
		r := row(i)
		must(fmt.Fprintf(w, "%d,%s,%.5f,%.5f\n", r/benchFrames, clock(r%benchFrames), 1000*rng.Float64(), 1000*rng.Float64()))
	}
	if w.Flush() != nil || f.Close() != nil {
		b.Fatal("cannot write", path)
	}
	return path
}

// timeFread returns seconds without the start of R, or +Inf if it cannot be run.
func timeFread(b *testing.B, path string) float64 {
	script := fmt.Sprintf(`library(data.table); cat(system.time(fread(%q, nThread=%d))[3])`, path, runtime.GOMAXPROCS(0))
	out, err := exec.CommandContext(b.Context(), "Rscript", "-e", script).Output()
	if err != nil {
		return math.Inf(1)
	}
	return must(strconv.ParseFloat(strings.TrimSpace(string(out)), 64))
}
