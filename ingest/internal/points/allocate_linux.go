package points

import (
	"syscall"
	"unsafe"
)

// allocate returns n values that are about to be written. It asks for huge pages
// where they fit, since faulting in small ones is a third of a large read.
func allocate[T int32 | float64](n int) []T {
	values := make([]T, n)
	if size := n * int(unsafe.Sizeof(values[0])); size >= 2<<20 {
		_ = syscall.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), size), syscall.MADV_HUGEPAGE) // only advice
	}
	return values
}
