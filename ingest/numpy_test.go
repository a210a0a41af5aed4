package ingest

import (
	"archive/zip"
	"fmt"
	"math"
	"strings"
	"testing"
)

// npz zips names and arrays, given in turn.
func npz(members ...string) string {
	var content strings.Builder
	archive := zip.NewWriter(&content)
	for i := 0; i < len(members); i += 2 {
		must(must(archive.Create(members[i] + ".npy")).Write([]byte(members[i+1])))
	}
	if err := archive.Close(); err != nil {
		panic(err)
	}
	return content.String()
}

func threeOf(descr string, data any) string { return npy("'"+descr+"'", "False", "(3,)", data) }

var (
	threeX      = threeOf("<f8", []float64{1, 2, 4})
	threeFrames = threeOf("<i8", []int64{0, 1, 2})
	// twoWalkers has three frames of individuals that are 100 apart.
	twoWalkers = npy("'<f8'", "False", "(3, 2, 2)", []float64{0, 0, 100, 0, 1, 1, 101, 1, 2, 3, 102, 3})
)

func TestNumPyTimes(t *testing.T) {
	for descr, want := range map[string][]float64{
		"<M8[Y]": {0, 365 * 86400}, "<M8[M]": {0, 31 * 86400}, "<M8[W]": {0, 7 * 86400}, ">M8[D]": {0, 86400}, "<M8[h]": {0, 3600},
		"<M8[m]": {0, 60}, "<M8[10s]": {0, 10}, "<M8[ms]": {0, 1e-3}, "<M8[us]": {0, 1e-6}, "<M8[ns]": {0, 1e-9},
		"<m8[40ms]": {0, 0.04}, ">m8[h]": {0, 3600},
	} {
		d := readText(t, Options{}, npz("t", threeOf(descr, []int64{0, 1, math.MinInt64}), "x", threeX, "y", threeX))
		equal(t, descr, []any{d.Tracks[0].T, d.Units.Time, d.Summary.Skipped.NoTime}, []any{want, "s", 1})
	}
}

func TestNumPyLongIDsStayApart(t *testing.T) {
	long := npy("'<i8'", "False", "(2,)", []int64{1 << 60, 1<<60 + 1})
	equal(t, "ids", ids(readText(t, Options{}, npz("ids", long, "positions", twoWalkers))), []string{"1152921504606846976", "1152921504606846977"})
}

func TestNumPyRecords(t *testing.T) {
	type record struct {
		Frame  uint8
		Unused [8]byte
		X, Y   int16
	}
	rows := []record{{Frame: 0, X: 1, Y: 4}, {Frame: 1, X: 2, Y: 5}, {Frame: 2, X: -3, Y: 7}}
	for _, fields := range []string{
		`('a\'b"(c)', '<f8'), ('x', '<i2'), ('y', '<i2')`,
		`('', '|V8'), (('a title', 'x'), '<i2'), ('y', '<i2')`,
		`('c', '<c8'), ('pos', '<i2', (2,))`,
		`('a', '|u1', (2, 4)), ('pos', [('x', '<i2'), ('y', '<i2')])`,
	} {
		content := npy("[('frame', '|u1'), "+fields+"]", "False", "(3,)", rows)
		equal(t, fields, readText(t, Options{}, content).Tracks[0].Pos, [][]float64{{1, 2, -3}, {4, 5, 7}})
	}
}

func TestArraysThatAreLeftOutAreNamed(t *testing.T) {
	pickled := threeOf("|O", []byte("pickle"))
	with := func(name, array string) string {
		return npz("frame", threeFrames, "x", threeX, "y", threeX, name, array)
	}
	for name, content := range map[string]string{
		"species": with("species", pickled),
		"fps":     with("fps", npy("'<f8'", "False", "()", []float64{25})),
		"mass":    npz("positions", twoWalkers, "mass", npy("'<f8'", "False", "(2,)", []float64{1, 2})),
		"label":   npz("positions", twoWalkers, "label", npy("'<i8'", "False", "(2,)", []int64{1, 1})),
	} {
		if d := readText(t, Options{}, content); !strings.Contains(fmt.Sprint(d.Warnings), `"`+name+`"`) {
			t.Errorf("%s is not named in %v", name, d.Warnings)
		}
	}
	wantError(t, readError(t, Options{}, with("z", threeOf("<c8", [24]byte{}))), `"z" cannot be read`, "astype(float)")
	wantError(t, readError(t, Options{}, npz("Tier", pickled, "frame", threeOf("<i8", [3]int64{}), "x", threeX, "y", threeX)), `"Tier" was left out`)
}

func TestArraysBesidePositions(t *testing.T) {
	byIndividual := npy("'<f8'", "False", "(2, 3, 2)", []float64{0, 0, 10, 10, 20, 30, 1, 0, 11, 10, 21, 30})
	d := readText(t, Options{}, npz("times", threeOf("<f4", []float32{0, 0.5, 1}), "ids", npy("'|S1'", "False", "(2,)", []byte("ab")), "pos", byIndividual))
	equal(t, "a track, whose times overrule the steps", d.Tracks[1], Track{"b", []float64{0, 0.5, 1}, [][]float64{{1, 11, 21}, {0, 10, 30}}})
	wantWarnings(t, d)
	d = readText(t, Options{}, npz("frame", threeFrames, "pos", npy("'<i8'", "False", "(3, 2)", []int64{1, 4, 2, 5, -3, 7})))
	equal(t, "rows of coordinates", d.Tracks[0].Pos, [][]float64{{1, 2, -3}, {4, 5, 7}})
}

func TestTheGuessedAxisCanBeOverruled(t *testing.T) {
	d := mustRead(t, withColumns("track=frame,frame=track"), casePath("more-tracks-than-frames.npy"))
	equal(t, "tracks", d.Summary.Tracks, 12)
}
