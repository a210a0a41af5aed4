package table

import "bytes"

// Filling returns emit with the labels of FillDown columns filled in.
func Filling(req Request, emit func(*Batch) error) func(*Batch) error {
	above := make([]carried, len(req.Labels))
	return func(b *Batch) error {
		for i, c := range req.Labels {
			if !c.FillDown {
				continue
			}
			if err := above[i].fill(&b.Labels[i], b.Lines, c.Name); err != nil {
				return err
			}
		}
		return emit(b)
	}
}

// carried is the last label of a column, and whether the last row had it written.
type carried struct {
	label   []byte
	written bool
}

// fill gives each empty label the one above.
func (c *carried) fill(labels *Labels, lines []int, name string) error {
	var all Labels
	for row, line := range lines {
		label := labels.At(row)
		if c.written && bytes.Equal(label, c.label) {
			return Errorf(line, "column %q repeats an id here, but above has it only on a track's first row, "+
				"so an empty cell could mean the same track or none; write the id, or NA, in every row", name)
		}
		if c.written = len(label) > 0; c.written {
			c.label = append(c.label[:0], label...)
		}
		all.Append(c.label)
	}
	*labels = all
	return nil
}
