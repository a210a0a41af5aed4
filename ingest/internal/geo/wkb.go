package geo

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
)

var errNotWKB = errors.New("damaged or not in well-known binary")

// Point reads x, y and z from a point in well-known binary, in its ISO or
// PostGIS form. What the point lacks is NaN.
func Point(wkb []byte) (xyz [3]float64, err error) {
	if len(wkb) < 5 || wkb[0] > 1 {
		return xyz, errNotWKB
	}
	order := [...]binary.ByteOrder{binary.BigEndian, binary.LittleEndian}[wkb[0]]
	const flagZ, flagM, flagSRID = 1 << 31, 1 << 30, 1 << 29
	flags, body := order.Uint32(wkb[1:]), wkb[5:]
	code := flags &^ (flagZ | flagM | flagSRID)
	if code >= 4000 {
		return xyz, errNotWKB
	} else if code%1000 != 1 {
		return xyz, fmt.Errorf("a line, an area or a collection (type %d), not a point", code)
	}
	hasZ, hasM := flags&flagZ != 0 || code/1000&1 != 0, flags&flagM != 0 || code/1000&2 != 0
	if flags&flagSRID != 0 {
		body = body[min(4, len(body)):]
	}
	axes := 2
	if hasZ {
		axes++
	}
	if size := 8 * axes; hasM && len(body) != size+8 || !hasM && len(body) != size {
		return xyz, errNotWKB
	}
	xyz[2] = math.NaN()
	for axis := range axes {
		xyz[axis] = math.Float64frombits(order.Uint64(body[8*axis:]))
	}
	return xyz, nil
}
