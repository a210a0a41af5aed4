package main

import (
	"os"
	"strings"
	"testing"
)

func BenchmarkX(b *testing.B) {
	for _, a := range strings.Split(os.Getenv("X"), ";") {
		tuneCollector()
		for range b.N {
			command(b, strings.Fields(a)...)
		}
	}
}
