package motion

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat/distuv"
)

// Rayleigh is the Rayleigh test of whether the individuals' net moves, from first point to last, favour a direction.
type Rayleigh struct {
	// Tracks counts those that end elsewhere than they began.
	Tracks int `json:"tracks"`
	// Resultant is the length of the mean of their directions: 0 if those cancel, and 1 if all agree. Direction is its unit vector.
	Resultant float64   `json:"resultant_length"`
	Direction []float64 `json:"direction"`
	PValue    float64   `json:"p_value"`
}

// rayleigh returns nil for too few tracks. It is of the tracks as recorded, so a drift shows in it.
func (f *film) rayleigh() *Rayleigh {
	var sum r3.Vec
	r := &Rayleigh{}
	for _, mover := range f.individuals {
		last := mover.Pieces[len(mover.Pieces)-1]
		if net := r3.Sub(point(last, len(last.T)-1), point(mover.Pieces[0], 0)); r3.Norm2(net) > 0 {
			sum = r3.Add(sum, r3.Unit(net))
			r.Tracks++
		}
	}
	if r.Tracks < fewestGroups {
		return nil
	}
	n, length := float64(r.Tracks), r3.Norm(sum)
	r.Resultant = min(1, length/n)
	direction := components(r3.Scale(1/max(length, math.SmallestNonzeroFloat32), sum))
	r.Direction = direction[:f.Dim]
	if f.Dim == 2 {
		// This is the approximation of Zar's Biostatistical Analysis, which circular statistics programs use.
		r.PValue = min(1, math.Exp(math.Sqrt(1+4*n+4*max(0, n*n-length*length))-(1+2*n)))
	} else {
		// This is the law for many tracks (Mardia and Jupp 2000, section 10.4.1).
		r.PValue = distuv.ChiSquared{K: float64(f.Dim)}.Survival(float64(f.Dim) * length * length / n)
	}
	return r
}
