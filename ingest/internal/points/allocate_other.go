//go:build !linux

package points

func allocate[T int32 | float64](n int) []T { return make([]T, n) }
