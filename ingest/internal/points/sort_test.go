package points

import (
	"fmt"
	"math/rand/v2"
	"slices"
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
