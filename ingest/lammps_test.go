package ingest

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// lammpsDump has an atom in a box of 10 by 20, at two timesteps.
func lammpsDump(columns string, rows ...string) (text string) {
	for i, row := range rows {
		text += fmt.Sprintf("ITEM: TIMESTEP\n%d\nITEM: NUMBER OF ATOMS\n1\nITEM: BOX BOUNDS pp pp pp\n0 10\n0 20\n0 1\nITEM: ATOMS %s\n%s\n", 100*i, columns, row)
	}
	return text
}

func TestAdviceForLAMMPSWorks(t *testing.T) {
	if _, err := exec.LookPath("awk"); err != nil {
		t.Skip("awk is not installed")
	}
	for _, dump := range []string{
		lammpsDump("id type x y ix iy", "7 1 9 5 0 0", "7 1 1 15 1 -1"),
		lammpsDump("x y xu yu id", "9 5 9 5 7", "1 15 11 -5 7"),
		lammpsDump("id xs ys ix iy", "7 0.9 0.25 0 0", "7 0.1 0.75 1 -1"),
		"ITEM: UNITS\nlj\nITEM: TIME\n0\n" + lammpsDump("id xsu ysu", "7 0.9 0.25", "7 1.1 -0.25"),
	} {
		path := writeFile(t, "FILE", dump)
		_, err := Read(t.Context(), []string{path}, Options{})
		convert := exec.CommandContext(t.Context(), "sh", "-c", strings.Split(err.Error(), "`")[1])
		convert.Dir = filepath.Dir(path)
		must(convert.Output())
		d := mustRead(t, Options{FrameInterval: 0.01}, filepath.Join(convert.Dir, "tracks.csv"))
		equal(t, "the unwrapped track", d.Tracks, []Track{{"7", []float64{0, 1}, [][]float64{{9, 11}, {5, -5}}}})
	}
	wantError(t, readError(t, Options{}, lammpsDump("id xs ys", "7 0.9 0.25")), "positions will jump")
	wantError(t, readError(t, Options{}, lammpsDump("type x y", "1 9 5")), "id xu yu zu")
}
