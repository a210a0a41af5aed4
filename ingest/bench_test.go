package ingest

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"testing"
)

// BenchmarkReadCSV reads 5 million rows: 5,000 tracks of 1,000 points.
func BenchmarkReadCSV(b *testing.B) {
	const tracks, frames = 5000, 1000
	for _, order := range []struct {
		name   string
		stride int // coprime to the number of rows
	}{{"sorted", 1}, {"shuffled", 3_090_169}} {
		b.Run(order.name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "big.csv")
			f := must(os.Create(path))
			w, rng := bufio.NewWriter(f), rand.New(rand.NewPCG(1, 2))
			must(w.WriteString("track_id,t,x,y\n"))
			for i := range tracks * frames {
				row := i * order.stride % (tracks * frames)
				must(fmt.Fprintf(w, "%d,%.2f,%.5f,%.5f\n", row/frames, float64(row%frames)*0.05, 1000*rng.Float64(), 1000*rng.Float64()))
			}
			if w.Flush() != nil || f.Close() != nil {
				b.Fatal("cannot write", path)
			}
			b.ReportAllocs()
			for b.Loop() {
				b.SetBytes(mustRead(b, Options{}, path).Inputs[0].Bytes)
				b.StopTimer()
				debug.FreeOSMemory()
				b.StartTimer()
			}
		})
	}
}
