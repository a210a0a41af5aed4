package dialect

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/internal/warning"
)

// doubtT leaves out a time that is empty, or does not rise with the frame number, and warns of
// a capital T that rises unevenly: it may be a temperature or a type.
func (a *assigner) doubtT() error {
	t := a.Columns[Time]
	if t == nil || a.Columns[Frame] == nil || a.w.Columns[Time]+a.w.Columns[Frame] != "" {
		return nil
	}
	rates := a.rates()
	if len(a.h.filled(t.Index)) == 0 && len(a.h.filled(a.Columns[Frame].Index)) > 1 {
		warning.Add(&a.Notes, warning.DoubtfulTime, "column %q is empty, so time is counted in frames; --columns t=%[1]s or t=none settles it", t.Name)
		a.Columns[Time] = nil
	}
	if len(rates) == 0 {
		return nil
	}
	bare := (t.Name == "T" || t.Name == "t") && t.Unit == ""
	slices.Sort(rates)
	switch low, high := rates[len(rates)/10], rates[len(rates)-1-len(rates)/10]; {
	case low <= 0 && bare || low == 0 && high == 0:
		warning.Add(&a.Notes, warning.DoubtfulTime, "column %q does not rise with the frame number, so time is counted in frames; --columns t=%[1]s or t=none settles it", t.Name)
		a.Columns[Time] = nil
	case t.Name == "T" && bare && high > 2.5*low:
		warning.Add(&a.Notes, warning.DoubtfulTime, "column %q was taken for the time, but rises unevenly with the frame number; --columns t=%[1]s or t=none settles it", t.Name)
	}
	return nil
}

// doubtSlices warns where ImageJ's slice numbers all rise by several at a time. In a hyperstack
// they count every channel and plane.
func (a *assigner) doubtSlices() error {
	frame := a.Columns[Frame]
	if frame == nil || !fits("slice*", a.h.keys[frame.Index]) {
		return nil
	}
	if c := a.h.course(frame.Index, a.idIndices()); c.even > 0.5 && c.usual > 1 {
		warning.Add(&a.Notes, warning.StackIndex, "%.40q rises by more than 1 a row. In a hyperstack it counts channels × planes for each frame, so divide --frame-interval by that rise; "+
			"if frames were only skipped, nothing is wrong", frame.Name)
	}
	return nil
}

// rates returns the time a frame of each step in the first rows.
func (a *assigner) rates() (rates []float64) {
	last := map[string][2]float64{}
	for _, row := range a.h.head[a.h.rows:] {
		t, isTime := cell.Number([]byte(cellOf(row, a.Columns[Time])))
		frame, isFrame := cell.Number([]byte(cellOf(row, a.Columns[Frame])))
		if !isTime || !isFrame || math.IsNaN(t+frame) {
			continue
		}
		id := rowKey(row, a.idIndices())
		if before, seen := last[id]; seen && frame > before[1] {
			rates = append(rates, (t-before[0])/(frame-before[1]))
		}
		last[id] = [2]float64{t, frame}
	}
	return rates
}

func cellOf(row []string, c *Column) string {
	if c == nil || c.Index >= len(row) {
		return ""
	}
	return row[c.Index]
}

// sparseIDs finds ids that are written only on the first row of each track. A
// tracker's own empty id means no track, so only other tables are looked at.
func (a *assigner) sparseIDs() error {
	for i, id := range a.IDs {
		if a.d.signature == nil && !id.Block && a.isSparse(id, i == 0) {
			id.FillDown = true
			warning.Add(&a.Notes, warning.IDsFilled, "column %.40q names a track only on its first row, so each empty cell was given the id above; write NA for a point in no track", id.Name)
		}
	}
	return nil
}

// isSparse reports whether a column starts with an id, and is mostly empty, in rows
// that move on in time. Only the first part of an id cannot occur twice.
func (a *assigner) isSparse(id *Column, unique bool) bool {
	rows := a.h.head[a.h.rows:]
	seen, written := map[string]bool{}, 0
	when := func(row []string) string { return cellOf(row, a.Columns[Time]) + cellOf(row, a.Columns[Frame]) }
	for i, row := range rows {
		if text := cellOf(row, id); text != "" {
			if unique && seen[text] {
				return false
			}
			seen[text], written = true, written+1
		} else if i == 0 || when(row) != "" && when(row) == when(rows[i-1]) {
			return false
		}
	}
	return written > 0 && 2*written <= len(rows)
}
