//go:build !purego

package walk

import (
	"math"

	"golang.org/x/sys/cpu"
)

var vectors = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT

// steering holds the constants of steerAVX2.
type steering struct {
	bits             [4]uint32
	inCell, halfCell uint32
	radians          float64
	half, one        float64
}

var steeringConstants = steering{[4]uint32{1, 2, 4, 8}, headingCell - 1, headingCell / 2, 2 * math.Pi / wholeTurn, 0.5, 1}

//go:noescape
func lookUpAVX2(t *table, dst *[batch]float64, words stream) float64

//go:noescape
func steerAVX2(legs *[2 * batch]leg, turn, speed *[batch]float64, heading uint32, sides uint64, c *steering) uint32

// filmAVX2 takes eight times at once, and stops where fewer are left. It returns the numbers of the next time and leg.
//
//go:noescape
func filmAVX2(pos *[3][]float64, times []float64, i int, legs []leg) (time, next int)

func (t *table) lookUp(dst *[batch]float64, words stream) float64 {
	if vectors {
		return lookUpAVX2(t, dst, words)
	}
	return t.lookUpPortable(dst, words)
}

func steer(legs *[2 * batch]leg, turn, speed *[batch]float64, heading uint32, sides uint64) uint32 {
	if vectors {
		return steerAVX2(legs, turn, speed, heading, sides, &steeringConstants)
	}
	return steerPortable(legs, turn, speed, heading, sides)
}

func film(pos *[3][]float64, times []float64, i int, legs []leg) int {
	var k int
	if vectors {
		last := len(times) - 1
		_, _, _ = pos[0][last], pos[1][last], pos[2][last]
		i, k = filmAVX2(pos, times, i, legs)
	}
	return filmPortable(pos, times, i, legs[k:])
}
