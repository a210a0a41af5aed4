package unpack

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"
)

func TestGzipStopsAtItsLimit(t *testing.T) {
	var member bytes.Buffer
	z := gzip.NewWriter(&member)
	if _, err := z.Write(make([]byte, 1<<20)); err != nil || z.Close() != nil {
		t.Fatal("cannot compress")
	}
	content, _, err := Gzip(bufio.NewReader(bytes.NewReader(bytes.Repeat(member.Bytes(), 4096))))
	if err != nil {
		t.Fatal(err)
	}
	if n, err := io.Copy(io.Discard, content); err == nil || !strings.Contains(err.Error(), "limit") || n > 64<<20 {
		t.Errorf("4 GiB of zeros gave %d bytes and the error %v", n, err)
	}
}
