package table

import "slices"

// Clone returns a copy of the batch with only its first so many label columns.
func (b *Batch) Clone(labels int) *Batch {
	c := &Batch{Lines: slices.Clone(b.Lines)}
	for _, numbers := range b.Numbers {
		c.Numbers = append(c.Numbers, slices.Clone(numbers))
	}
	for _, l := range b.Labels[:labels] {
		c.Labels = append(c.Labels, Labels{slices.Clone(l.text), slices.Clone(l.ends)})
	}
	return c
}
