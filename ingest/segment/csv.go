package segment

import (
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/text"
)

// WriteCSV writes one row for each run of the data that r was made from. Rests
// appear as the column rest_after of the run before them; with rests true they
// get rows of their own as well.
func (r *Result) WriteCSV(w io.Writer, data *ingest.Dataset, rests bool) error {
	out := csv.NewWriter(w)
	// The writer keeps its first error for Flush.
	_ = out.Write([]string{
		"track_id", "duration", "length", "speed", "turn", "censored", "cut_start", "cut_end",
		"start_time", "kind", "rest_after", "axis", "time_unit", "length_unit",
	})
	var ids []string
	for _, mover := range data.Individuals() {
		ids = append(ids, slices.Repeat([]string{mover.ID}, len(mover.Pieces))...)
	}
	for i, runs := range r.Tracks {
		track := data.Tracks[i]
		for k, run := range runs {
			kind, restAfter := "run", math.NaN()
			switch {
			case run.Rest && !rests:
				continue
			case run.Rest:
				kind = "rest"
			case !run.CutEnd && runs[k+1].Rest:
				restAfter = runs[k+1].Duration
			}
			_ = out.Write([]string{
				text.Cell(ids[i]), text.Number(run.Duration), text.Number(run.Length), text.Number(run.Speed()),
				text.Number(run.Turn), strconv.FormatBool(run.CutStart || run.CutEnd),
				strconv.FormatBool(run.CutStart), strconv.FormatBool(run.CutEnd),
				strconv.FormatFloat(track.T[run.First], 'g', 15, 64), kind, text.Number(restAfter),
				[]string{"", "x", "y", "z"}[run.Axis], text.Cell(data.Units.Time), text.Cell(data.Units.Length),
			})
		}
	}
	out.Flush()
	return out.Error()
}
