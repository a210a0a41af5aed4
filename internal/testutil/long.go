package testutil

import (
	"os"
	"testing"
)

// LongTests reports whether the variable LONG_TESTS is set, as .ci/run sets it. The long tests count an error rate
// over many films, or repeat a costly analysis for one more case. Without them a fresh clone is tested within five minutes.
func LongTests() bool { return os.Getenv("LONG_TESTS") != "" }

// Long skips a long test, unless those are asked for.
func Long(tb testing.TB) {
	tb.Helper()
	if !LongTests() {
		tb.Skip("a long test; set LONG_TESTS=true to run it, as .ci/run does")
	}
}
