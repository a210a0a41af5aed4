package main

import (
	"os"
	"runtime/debug"
)

// ballast is never touched, so it takes no memory. It only counts towards the size of the heap.
var ballast []byte

// tuneCollector lets garbage grow to 50 MB and a quarter of what is in use. Go's default, as much
// again as is in use, collects too often for small data sets and doubles the memory of large ones.
func tuneCollector() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" && ballast == nil {
		ballast = make([]byte, 200<<20)
		debug.SetGCPercent(25)
	}
}
