package ingest

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/table"
)

// addWhole is the fast path of add. It takes a batch column by column, and
// reports true, if it holds only an id, a time and a position, and lacks none.
// A rule added to add needs a guard here; TestWholeBatchesReadLikeRows compares the two.
func (c *collector) addWhole(b *table.Batch) bool {
	body := &c.bodies[0]
	if len(c.bodies) > 1 || len(body.id) > 0 || body.opposite != nil || len(c.layout.IDs) != 1 || len(b.Labels) > 1 ||
		c.clock == absent || c.timeIsFrame || body.score != absent || len(c.conditions) > 0 {
		return false
	}
	for _, column := range b.Numbers {
		if slices.ContainsFunc(column, math.IsNaN) {
			return false
		}
	}
	ids := &b.Labels[0]
	for row := range b.Lines {
		if id := ids.At(row); !isPlainID(id) && cell.ID(id) == nil {
			return false
		}
	}
	pos := make([][]float64, len(body.axes))
	for axis, place := range body.axes {
		pos[axis] = b.Numbers[place]
	}
	c.stores[0].AddAll(func(row int) []byte {
		id := ids.At(row)
		if isPlainID(id) {
			return id
		}
		return cell.ID(id)
	}, b.Numbers[c.clock], pos, b.Lines)
	return true
}

// isPlainID tells cheaply that cell.ID would leave most numeric ids as they are.
func isPlainID(id []byte) bool {
	n := len(id)
	return n > 0 && id[0]-'0' < 10 && id[n-1]-'0' < 10 && (id[n-1] != '0' || !slices.Contains(id, '.')) && cell.IsASCII(id)
}
