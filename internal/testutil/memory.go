package testutil

import (
	"os"
	"regexp"
	"runtime/debug"
	"strconv"
)

// ResetPeak starts the measure of PeakMB again.
func ResetPeak() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
}

// PeakMB returns the process's peak resident memory, or 0 if it is not known.
func PeakMB() float64 {
	status, _ := os.ReadFile("/proc/self/status")
	m := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(status)
	if m == nil {
		return 0
	}
	return float64(Must(strconv.Atoi(string(m[1])))) * 1024 / 1e6
}
