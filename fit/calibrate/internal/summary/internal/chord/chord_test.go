package chord

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var thresholds = Thresholds{100, 16, 1, 0.25, 1e4, 400, 16, 1}

func random(n int) *Velocities {
	rng := rand.New(rand.NewPCG(1, 1))
	var v Velocities
	for axis := range v {
		for range n + Lanes {
			v[axis] = append(v[axis], float32(rng.NormFloat64()*rng.ExpFloat64()))
		}
	}
	return &v
}

func TestVectorAndPortableCodeGiveTheSameBits(t *testing.T) {
	v := random(100)
	for n := range 40 {
		var fast, portable Sums
		fast.Add(v, 3, n, 5, &thresholds)
		portable.addPortable(v, 3, n, 5, &thresholds)
		if fast != portable {
			t.Fatalf("%d pairs:\n%v\n%v", n, fast, portable)
		}
		got, want := [Kinds]float64{1, 2}, [Kinds]float64{1, 2}
		fast.Drain(got[:])
		if portable.drainPortable(want[:]); got != want || fast != (Sums{}) {
			t.Fatalf("%d pairs drain to %v, want %v", n, got, want)
		}
		for stride := 1; stride <= 4; stride++ {
			var x []float64
			for _, v := range v[0][:min(100, n*stride+3)] {
				x = append(x, float64(v)/3)
			}
			got, want := make([]float32, (len(x)-3)/stride), make([]float32, (len(x)-3)/stride)
			Measure(got, x, 3, stride, 0.7)
			if measurePortable(want, x, 3, stride, 0.7); !slices.Equal(got, want) {
				t.Fatalf("chords %d apart are %v, want %v", stride, got, want)
			}
		}
	}
}

func TestARightAngleAtUnitSpeed(t *testing.T) {
	v := random(2)
	v[0][0], v[1][0], v[2][0], v[0][1], v[1][1], v[2][1] = 1, 0, 0, 0, 0, 1
	var s Sums
	s.Add(v, 0, 1, 1, &thresholds)
	got := make([]float64, Kinds)
	s.Drain(got)
	for kind, want := range []float64{0, 0, 1.0 / 401, 1, 1.0 / 10001, 1.0 / 257, 0.5, 16.0 / 17, 0, 1.0 / 640001, 1.0 / 1025, 0.2} {
		if math.Abs(got[kind]-want) > 1e-7 {
			t.Errorf("kind %d is %g, want %g", kind, got[kind], want)
		}
	}
}

func BenchmarkAdd(b *testing.B) {
	const n = 1000
	v := random(n + 1)
	var s Sums
	for name, add := range map[string]func(*Velocities, int, int, int, *Thresholds){"best": s.Add, "portable": s.addPortable} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				add(v, 0, n, 1, &thresholds)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/n, "ns/pair")
		})
	}
}
