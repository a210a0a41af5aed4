package clock

import (
	"cmp"
	"context"
	"runtime/debug"
	"slices"
	"sort"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// heldRows keeps the rows of a table in little memory: each label is stored once,
// and consecutive lines as their first.
type heldRows struct {
	batches []heldBatch
	rows    int32
	codes   map[string]int32
	texts   [][]byte
}

type heldBatch struct {
	first, rows int32
	// lines ends where the rest are consecutive.
	lines   []int
	numbers [][]float64
	labels  [][]int32
}

// add copies a batch with its first so many labels, and inserts a column of numbers.
func (h *heldRows) add(b *table.Batch, labels, at int, inserted []float64) {
	n := len(b.Lines)
	for n > 1 && b.Lines[n-1] == b.Lines[n-2]+1 {
		n--
	}
	held := heldBatch{first: h.rows, rows: int32(len(b.Lines)), lines: slices.Clone(b.Lines[:n])}
	for _, numbers := range b.Numbers {
		held.numbers = append(held.numbers, slices.Clone(numbers))
	}
	held.numbers = slices.Insert(held.numbers, at, inserted)
	for i := range labels {
		codes := make([]int32, held.rows)
		for row := range codes {
			codes[row] = h.code(b.Labels[i].At(row))
		}
		held.labels = append(held.labels, codes)
	}
	h.batches, h.rows = append(h.batches, held), h.rows+held.rows
}

func (h *heldRows) code(label []byte) int32 {
	code, known := h.codes[string(label)]
	if !known {
		code, h.texts = int32(len(h.texts)), append(h.texts, slices.Clone(label))
		h.codes[string(label)] = code
	}
	return code
}

func (h *heldRows) line(row int32) int {
	b := &h.batches[sort.Search(len(h.batches), func(i int) bool { return h.batches[i].first > row })-1]
	return b.line(int(row - b.first))
}

func (b *heldBatch) line(row int) int {
	last := min(row, len(b.lines)-1)
	return b.lines[last] + row - last
}

// release emits the batches, and lets go of each.
func (h *heldRows) release(ctx context.Context, emit func(*table.Batch) error) error {
	var out table.Batch
	for i, b := range h.batches {
		if reclaimAt(&b); out.Labels == nil {
			out.Labels = make([]table.Labels, len(b.labels))
		}
		out.Reset()
		out.Numbers = b.numbers
		for row := range int(b.rows) {
			out.Lines = append(out.Lines, b.line(row))
			for k, codes := range b.labels {
				out.Labels[k].Append(h.texts[codes[row]])
			}
		}
		if err := cmp.Or(ctx.Err(), emit(&out)); err != nil {
			return err
		}
		h.batches[i] = heldBatch{}
	}
	return nil
}

// reclaimRows is the number of rows whose memory is worth returning to the system.
// Left to itself, the collector would let the rows be in memory twice while they move.
const reclaimRows = 1 << 20

func reclaim(rows int32) {
	if rows > reclaimRows {
		debug.FreeOSMemory()
	}
}

// reclaimAt returns memory if a batch holds a multiple of reclaimRows.
func reclaimAt(b *heldBatch) {
	if b.first/reclaimRows != (b.first+b.rows)/reclaimRows {
		debug.FreeOSMemory()
	}
}
