package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/cmd/internal/trackfile"
	"github.com/levyfit/levyfit/internal/movers"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// These benchmarks time whole commands, with default settings and the report.

func command(b *testing.B, args ...string) {
	b.Helper()
	var stderr strings.Builder
	if run(b.Context(), nil, io.Discard, &stderr, args) != 0 {
		b.Fatal(stderr.String())
	}
}

// timed gives each round a new --out, if the command takes one.
func timed(b *testing.B, args ...string) {
	b.Helper()
	tuneCollector()
	ResetPeak()
	for b.Loop() {
		if args[0] == "measure" {
			command(b, args...)
		} else {
			command(b, append(args, "--out", b.TempDir())...)
		}
	}
	b.ReportMetric(PeakMB(), "peak-MB")
}

func papersWalk(b *testing.B, tracks, frames int) string {
	path := filepath.Join(b.TempDir(), "walk.csv")
	command(b, "simulate", "--kappa=2", "--noise=0.01", fmt.Sprint("--tracks=", tracks), fmt.Sprint("--frames=", frames), "--out", path)
	return path
}

func writeFilm(b *testing.B, film movers.Film, path string) string {
	data, _, err := film.Record()
	file := Must(os.Create(path))
	out := trackfile.NewCSV(file, film.Dim)
	for i := 0; err == nil && i < len(data.Tracks); i++ {
		err = out.Write(i, data.Tracks[i].T, data.Tracks[i].Pos)
	}
	if err != nil || out.Close() != nil || file.Close() != nil {
		b.Fatal("cannot write ", path, err)
	}
	return path
}

func BenchmarkDemo(b *testing.B) { timed(b, "demo") }

func BenchmarkRunReal(b *testing.B) {
	for _, set := range []string{
		"ant --columns t=1,x=2,y=3", "bead-wall", "beads-water", "ctl-3d --frame-interval 20", "ecoli-pillars", "ecoli-replicates",
		"ecoli-unconfined --frame-interval 0.05 --pixel-size 0.656", "fiji-manual --frame-interval 900 --pixel-size 0.666", "idtrackerai",
		"larvae --frame-interval 0.5", "parquet-ecoscope", "spheroid-3d", "tcells-imaris", "tcells-lymphnode --columns track=2,t=3,x=4,y=5,z=6", "termites-dish",
	} {
		words := strings.Fields(set)
		b.Run(words[0], func(b *testing.B) { timed(b, slices.Concat([]string{"run"}, RealData(b, words[0]+"/*"), words[1:])...) })
	}
}

func BenchmarkRunMover(b *testing.B) {
	for _, name := range movers.Names {
		b.Run(name, func(b *testing.B) {
			timed(b, "run", writeFilm(b, movers.New(name, 1), filepath.Join(b.TempDir(), "film.csv")))
		})
	}
}

var sizes = [][2]int{{400, 1000}, {5000, 1000}, {100_000, 50}, {1, 5_000_000}}

func BenchmarkRunWalk(b *testing.B) {
	for _, size := range sizes {
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) { timed(b, "run", papersWalk(b, size[0], size[1])) })
	}
}

// It needs 2 GB of disk.
func BenchmarkFiftyMillion(b *testing.B) { timed(b, "run", papersWalk(b, 50_000, 1000)) }

func BenchmarkMeasure(b *testing.B) {
	for _, size := range sizes {
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) { timed(b, "measure", papersWalk(b, size[0], size[1])) })
	}
}

// usualMSD is what a lab would write: pandas, and each track's MSD by the Fourier transform.
const usualMSD = `
import sys, numpy as np, pandas as pd
table = pd.read_csv(sys.argv[1])
total = counts = 0
for _, track in table.groupby("track_id"):
    r = track[["x", "y"]].to_numpy()
    n = len(r)
    products = np.fft.irfft(np.abs(np.fft.rfft(r, 2 * n, axis=0)) ** 2, axis=0)[:n].sum(axis=1)
    squares = np.cumsum((r ** 2).sum(axis=1))
    total = total + squares[::-1] + squares[-1] - np.append(0, squares[:-1]) - 2 * products
    counts = counts + np.arange(n, 0, -1)
print((total / counts)[1])
`

func BenchmarkPandasMSD(b *testing.B) {
	if exec.CommandContext(b.Context(), "python3", "-c", "import pandas").Run() != nil {
		b.Skip("python3 has no pandas")
	}
	for _, size := range sizes[:2] {
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			path := papersWalk(b, size[0], size[1])
			for b.Loop() {
				Must(exec.CommandContext(b.Context(), "python3", "-c", usualMSD, path).Output())
			}
		})
	}
}

// A plate of 96 wells of 20,000 points, with the movers in turn.
func BenchmarkBatch(b *testing.B) {
	dir := b.TempDir()
	for well := range 96 {
		film := movers.New(movers.Names[well%len(movers.Names)], uint64(well))
		film.Tracks, film.Frames = 100, 200
		writeFilm(b, film, filepath.Join(dir, fmt.Sprintf("well%02d.csv", well)))
	}
	timed(b, "batch", dir)
}
