package walk

// The innermost loops of the simulator, in plain Go. Where a processor has vector instructions,
// kernels_amd64.s does the same operations in the same order. The conversions keep compilers
// from fusing a product with a sum, which would round differently.

// lookUpPortable sets dst to the table's values at the ranks that a stream's words hold, two each.
// It returns their sum, or another number that is NaN if any of them is.
func (t *table) lookUpPortable(dst *[batch]float64, words stream) (sum float64) {
	for i := 0; i < batch-1; i, words = i+2, words.skip(1) {
		word := words.at(0)
		a, b := t.at(float64(int32(word))), t.at(float64(int64(word)>>32))
		dst[i], dst[i+1] = a, b
		sum += a + b
	}
	return sum
}

// steerPortable sets the velocities of a batch of runs in a plane, and returns the last heading.
// Each bit of sides says which way a turn goes.
func steerPortable(legs *[2 * batch]leg, turn, speed *[batch]float64, heading uint32, sides uint64) uint32 {
	for i := range batch {
		flip := -uint32(sides & 1)
		sides >>= 1
		heading += (uint32(min(int64(turn[i]), wholeTurn/2)) ^ flip) - flip
		cos, sin := direction(heading)
		v := &legs[i].velocity
		v[0], v[1] = speed[i]*cos, speed[i]*sin
	}
	return heading
}

// filmPortable sets the positions at the times from number i on, for as long as the legs last.
// It returns the number of the first time that is left.
func filmPortable(pos *[3][]float64, times []float64, i int, legs []leg) int {
	x, y, z, origin := pos[0][:len(times)], pos[1][:len(times)], pos[2][:len(times)], times[0]
	for k := range legs {
		for l := &legs[k]; i < len(times) && times[i]-origin <= l.end; i++ {
			t := times[i] - origin - l.start
			x[i], y[i], z[i] = l.from[0]+float64(t*l.velocity[0]), l.from[1]+float64(t*l.velocity[1]), l.from[2]+float64(t*l.velocity[2])
		}
	}
	return i
}
