package viewer

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit/measured"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// markup is an id that would run or load something, or end its element or its link, if it were not kept as text.
const markup = `</script><!--<img src=a.png onerror=alert(1)>&time=1 + 100% #é`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// bare returns a result that holds some tracks and no findings.
func bare(data *ingest.Dataset) *analysis.Result {
	return &analysis.Result{Data: data.Summary, Recorded: data, Dataset: data, Motion: &motion.Motion{}}
}

// withRuns cuts a result's tracks, and takes the cuts for runs.
func withRuns(r *analysis.Result) *analysis.Result {
	r.Segments = must(segment.Split(context.Background(), r.Dataset, segment.Defaults()))
	r.Runs = &measured.Runs{Found: true}
	return r
}

func pageOf(r *analysis.Result) []byte { return must(Page(r, Mentions(r), markup, "report.html")) }

// crowd returns tracks that turn about once in twenty steps. They share their points, so a million cost little.
func crowd(tracks, points, dim int, id func(int) string) *ingest.Dataset {
	rng := rand.New(rand.NewPCG(1, 2))
	one := ingest.Track{T: make([]float64, points), Pos: make([][]float64, dim)}
	velocity := make([]float64, dim)
	for i := range points {
		one.T[i] = float64(i)
		isTurn := i == 0 || rng.IntN(20) == 0
		for axis, x := range one.Pos {
			if isTurn {
				velocity[axis] = rng.NormFloat64()
			}
			at := 0.0
			if i > 0 {
				at = x[i-1] + velocity[axis]
			}
			one.Pos[axis] = append(x, at)
		}
	}
	data := &ingest.Dataset{Dim: dim, FrameInterval: 1}
	for i := range tracks {
		one.ID = id(i)
		data.Tracks = append(data.Tracks, one)
	}
	return data
}

// read returns the tracks of a table with the columns track, t, x and y.
func read(t *testing.T, rows string, o ingest.Options) *ingest.Dataset {
	t.Helper()
	path := filepath.Join(t.TempDir(), "tracks.csv")
	if err := os.WriteFile(path, []byte("track,t,x,y\n"+rows), 0o600); err != nil {
		t.Fatal(err)
	}
	return must(ingest.Read(t.Context(), []string{path}, o))
}

// stairs returns the rows of a mover that starts at (x, 0), goes 20 along x, waits for 10 frames, and goes 30 along y.
// Its point in one frame, if that is not negative, is far off.
func stairs(id string, x float64, wrongFrame int) string {
	var rows strings.Builder
	for frame := range 61 {
		time := float64(frame)
		y := math.Max(0, time-30)
		if frame == wrongFrame {
			y += 40
		}
		fmt.Fprintf(&rows, "%s,%d,%g,%g\n", id, frame, x+math.Min(time, 20), y)
	}
	return rows.String()
}
