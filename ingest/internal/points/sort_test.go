package points

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
)

func TestSortAnySpreadOfTimes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	ids := []string{"07", "7", "1234567", "a"}
	for name, time := range map[string]func(i float64) float64{
		"even":    func(i float64) float64 { return i / 30 },
		"bunched": func(i float64) float64 { return -1 / (1 + i*i) },
		"tiny":    func(i float64) float64 { return i * 5e-324 },
		"huge":    func(i float64) float64 { return (i - 250) * 7e305 },
	} {
		const points = 500
		s := NewStore(1)
		for line, r := range rng.Perm(len(ids) * points) {
			s.Add([]byte(ids[r/points]), time(float64(r%points)), []float64{float64(r)}, line)
		}
		tracks, _, err := s.Sort(t.Context(), 3)
		if err != nil || len(tracks) != len(ids) {
			t.Fatalf("%s: %d tracks, error %v", name, len(tracks), err)
		}
		for k, track := range tracks {
			want := Track{ID: ids[k], Pos: make([][]float64, 1)}
			for i := range points {
				want.T, want.Pos[0] = append(want.T, time(float64(i))), append(want.Pos[0], float64(k*points+i))
			}
			if track.ID != want.ID || !slices.Equal(track.T, want.T) || !slices.Equal(track.Pos[0], want.Pos[0]) {
				t.Errorf("%s: track %d is %.60s", name, k, fmt.Sprint(track))
			}
		}
	}
}

// Large tables that are already in order keep their storage; some tracks span two slabs.
func TestSortLargeTables(t *testing.T) {
	const points, rows = 5001, 40 * 5001
	for name, value := range map[string]func(row int) int{
		"by track": func(row int) int { return row },
		"one track reversed": func(row int) int {
			if row < points {
				return points - 1 - row
			}
			return row
		},
		"by frame": func(row int) int { return row%40*points + row/40 },
	} {
		times, x, lines := make([]float64, rows), make([]float64, rows), make([]int, rows)
		for row := range rows {
			times[row], x[row], lines[row] = float64(value(row)%points), float64(value(row)), row
		}
		s := NewStore(1)
		s.AddAll(func(row int) []byte { return strconv.AppendInt(nil, int64(value(row)/points), 10) }, times, [][]float64{x}, lines)
		tracks, _, err := s.Sort(t.Context(), 2)
		if err != nil || len(tracks) != rows/points {
			t.Fatalf("%s: %d tracks, error %v", name, len(tracks), err)
		}
		for v := range rows {
			if track := tracks[v/points]; track.T[v%points] != float64(v%points) || track.Pos[0][v%points] != float64(v) {
				t.Fatalf("%s: point %d is out of place", name, v)
			}
		}
	}
}
