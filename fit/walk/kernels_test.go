package walk

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/levyfit/levyfit/estimate/law"
)

func sameBits(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return x == y || math.IsNaN(x) && math.IsNaN(y) })
}

func TestVectorDrawsAreThePortableOnes(t *testing.T) {
	table := newTable(law.LomaxWithMean(0.5, 1).InverseSurvival)
	var rare int
	for i := range uint64(20000) {
		var got, want [batch]float64
		gotSum, wantSum := table.lookUp(&got, stream(1).child(i)), table.lookUpPortable(&want, stream(1).child(i))
		if !sameBits(got[:], want[:]) || math.IsNaN(gotSum) != math.IsNaN(wantSum) {
			t.Fatalf("batch %d: %v, want %v", i, got, want)
		}
		if math.IsNaN(wantSum) {
			rare++
		}
	}
	if rare == 0 {
		t.Error("no draw fell beyond the table")
	}
}

func TestVectorSteeringIsThePortableOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		var turn, speed [batch]float64
		for i := range turn { // a table may overshoot both ends a little
			turn[i], speed[i] = (1.02*rng.Float64()-0.01)*wholeTurn/2, rng.ExpFloat64()
		}
		var got, want [2 * batch]leg
		heading, sides := rng.Uint32(), rng.Uint64()
		if steer(&got, &turn, &speed, heading, sides) != steerPortable(&want, &turn, &speed, heading, sides) || got != want {
			t.Fatalf("%v, want %v", got, want)
		}
	}
}

func TestVectorFilmingIsThePortableOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		times, legs := []float64{rng.Float64()}, make([]leg, 1+rng.IntN(20))
		for i := range rng.IntN(100) {
			times = append(times, times[i]+float64(1+rng.IntN(3)))
		}
		var now float64
		for k := range legs { // some take no time, and some end on a frame
			l := &legs[k]
			l.start, l.end = now, now+math.Floor(math.Pow(rng.ExpFloat64(), 4))
			for axis := range l.from {
				l.from[axis], l.velocity[axis] = rng.NormFloat64(), rng.NormFloat64()
			}
			now = l.end
		}
		var got, want [3][]float64
		for axis := range got {
			got[axis], want[axis] = make([]float64, len(times)), make([]float64, len(times))
		}
		n := filmPortable(&want, times, 0, legs)
		if film(&got, times, 0, legs) != n || !slices.EqualFunc(got[:], want[:], func(a, b []float64) bool { return sameBits(a[:n], b[:n]) }) {
			t.Fatalf("%v, want %v", got, want)
		}
	}
}
