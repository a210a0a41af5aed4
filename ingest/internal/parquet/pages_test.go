package parquet

import "testing"

func TestInterleave(t *testing.T) {
	if got := string(interleave([]byte("--aeibfjcgkdhl"), 2, 4).Bytes()); got != "--abcdefghijkl" {
		t.Errorf("interleave = %q", got)
	}
}
