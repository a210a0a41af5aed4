package ingest

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// A row without a position sends its whole batch down the row-by-row path, and
// must change nothing but its own count.
func TestWholeBatchesReadLikeRows(t *testing.T) {
	layouts := map[string]export{
		"scores":  {head: "id,t,x,y,score\n", row: "{id},{t},{x},{y},{y}"},
		"3D":      {head: "id,t,x,y,z\n", row: "{id},{t},{x},{y},{n}"},
		"frames":  {head: "id,time (s),frame,x,y\n", row: "{id},{frame},{frame},{x},{y}"},
		"two ids": {head: "id,well,t,x,y\n", row: "{id},A,{t},{x},{y}"},
		"wide":    {head: "id,t,x1,y1,x2,y2\n", row: "{id},{t},{x},{y},{y},{x}"},
		"no time": {head: "id,x,y\n", row: "{id},{x},{y}"},
		"dates":   {head: "id,t,x,y\n", row: "{id},2024-01-0{frame},{x},{y}"},
	}
	for name, e := range longExports {
		layouts[name] = e
	}
	options := []Options{
		{}, {FrameInterval: 2}, {MinLikelihood: 30}, {Wide: true, Columns: Columns{Track: "id"}}, {Columns: Columns{Track: "id+well"}},
		{Columns: Columns{Track: "block"}},
		{Filter: Filter{Rows: []string{"x>30"}}}, {Filter: Filter{Rows: []string{"id!=2"}}},
	}
	for name, e := range layouts {
		for seed, ids := range [][3]string{{"1", "2", "3"}, {"1.0", "-2.0", "3.10"}, {"a", "NA", "007"}, {"1.00", "1.", "-1"}} {
			rng := rand.New(rand.NewPCG(uint64(seed), 9))
			tracks := randomTracks(rng, 0.5)
			for i, id := range ids {
				tracks[i].ID = id
			}
			text := e.head + e.rows(rng, tracks)
			gap := strings.NewReplacer("{id}", "1", "{frame}", "9", "{t}", "4.5", "{x}", "NaN", "{y}", "0.5", "{n}", "99").Replace(e.row) + "\n"
			for _, o := range options {
				equal(t, fmt.Sprint(name, ids, o), outcome(t, o, text), outcome(t, o, text+gap))
			}
		}
	}
}

// outcome spells all that reading gives, but for what counts rows without a position.
func outcome(t *testing.T, o Options, text string) string {
	o.Stdin = strings.NewReader(text)
	d, err := Read(t.Context(), []string{"-"}, o)
	if err != nil {
		return "error"
	}
	d.Summary.Skipped.NoPosition, d.Summary.Files[0].Skipped.NoPosition = 0, 0
	var codes []string
	for _, w := range d.Warnings {
		if w.Code != "rows_skipped" {
			codes = append(codes, w.Code)
		}
	}
	return fmt.Sprint(d.Tracks, d.Summary, codes)
}
