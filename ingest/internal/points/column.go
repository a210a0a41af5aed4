package points

const (
	chunkSize = 1 << 13
	maxSlab   = 1 << 21
)

// column grows without copying, which would double peak memory. Its chunks are
// cut from slabs, and each keeps the rest of its slab as capacity.
type column[T int32 | float64] struct{ chunks [][]T }

// from returns the storage from a row to the end of its chunk. Rows must be
// reached in order.
func (c *column[T]) from(row int) []T {
	if uint(row)/chunkSize == uint(len(c.chunks)) {
		c.grow()
	}
	return c.chunks[uint(row)/chunkSize][uint(row)%chunkSize:]
}

func (c *column[T]) grow() {
	n := len(c.chunks)
	if n > 0 && cap(c.chunks[n-1]) > chunkSize {
		c.chunks = append(c.chunks, c.chunks[n-1][chunkSize:2*chunkSize])
		return
	}
	c.chunks = append(c.chunks, allocate[T](min((n/2+1)*chunkSize, maxSlab))[:chunkSize])
}

// put stores values from a row on.
func (c *column[T]) put(row int, values []T) {
	for len(values) > 0 {
		n := copy(c.from(row), values)
		row, values = row+n, values[n:]
	}
}

// pick returns a copy of the values of some rows.
func (c *column[T]) pick(rows []int32) []T {
	values, chunks := allocate[T](len(rows)), c.chunks
	for i, row := range rows {
		values[i] = chunks[uint32(row)/chunkSize][uint32(row)%chunkSize]
	}
	return values
}

// share is pick for consecutive rows. It copies them only if they span two slabs.
func (c *column[T]) share(rows []int32) []T {
	if values := c.from(int(rows[0])); cap(values) >= len(rows) {
		return values[:len(rows):len(rows)]
	}
	return c.pick(rows)
}
