//go:build !amd64 || purego

package walk

func (t *table) lookUp(dst *[batch]float64, words stream) float64 {
	return t.lookUpPortable(dst, words)
}

func steer(legs *[2 * batch]leg, turn, speed *[batch]float64, heading uint32, sides uint64) uint32 {
	return steerPortable(legs, turn, speed, heading, sides)
}

func film(pos *[3][]float64, times []float64, i int, legs []leg) int {
	return filmPortable(pos, times, i, legs)
}
