// Package radial holds the kernels that invert the Fourier transform of an
// isotropic density.
package radial

import "math"

// Density is the weight of wavenumber k in an isotropic density at distance r.
func Density(dim int, k, r float64) float64 {
	switch dim {
	case 1:
		return math.Cos(k*r) / math.Pi
	case 2:
		return k * math.J0(k*r) / (2 * math.Pi)
	}
	return k * k * sinc(k*r) / (2 * math.Pi * math.Pi)
}

// Ball is the weight of wavenumber k in the probability within distance r.
func Ball(dim int, k, r float64) float64 {
	switch dim {
	case 1:
		return 2 / math.Pi * r * sinc(k*r)
	case 2:
		return r * math.J1(k*r)
	}
	return 2 / math.Pi * r * (sinc(k*r) - math.Cos(k*r))
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(x) / x
}

// SphereArea returns the area of the unit sphere: 2, 2π or 4π.
func SphereArea(dim int) float64 {
	return 2 * math.Pow(math.Pi, float64(dim)/2) / math.Gamma(float64(dim)/2)
}
