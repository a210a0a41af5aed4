package parquet

import (
	"bytes"
	"encoding/binary"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/internal/testutil"
)

func TestInterleave(t *testing.T) {
	if got := string(interleave([]byte("aeibfjcgkdhl"), 4)); got != "abcdefghijkl" {
		t.Errorf("interleave = %q", got)
	}
}

// The second example of the format's specification: 7, then differences from -2 in two bits.
func TestDeltas(t *testing.T) {
	got, rest, ok := deltas([]byte{8, 1, 8, 14, 3, 2, 0b11000000, 0b00111111, 'x'}, 8)
	if !ok || !slices.Equal(got, []int64{7, 5, 3, 1, 2, 3, 4, 5}) || string(rest) != "x" {
		t.Errorf("deltas = %v, %q, %v", got, rest, ok)
	}
}

func TestLZ4Framing(t *testing.T) {
	block := []byte("\x50track") // five literal bytes
	framed := append(binary.BigEndian.AppendUint64(nil, 5<<32|6), block...)
	for _, data := range [][]byte{block, framed} {
		if got, err := decodeLZ4(data, 5, true); err != nil || string(got) != "track" {
			t.Errorf("decodeLZ4(%q) = %q, %v", data, got, err)
		}
	}
}

// readAll reads every column that it can as text.
func readAll(t *testing.T, data []byte) {
	file, err := Open(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))
	if err != nil {
		return
	}
	for i := range file.Head().Rows[0] {
		rows := 0
		err := file.Scan(t.Context(), table.Request{Labels: []table.Column{{Index: i}}}, func(b *table.Batch) error {
			b.Labels[0].At(len(b.Lines) - 1)
			if rows += len(b.Lines); rows > 1e5 { // a few bytes can honestly hold a long run
				return io.EOF
			}
			return nil
		})
		if err == nil && int64(rows) != file.footer.NumRows {
			t.Errorf("%d rows read of %d", rows, file.footer.NumRows)
		}
	}
}

func samples(f *testing.F) (files [][]byte) {
	for _, path := range testutil.Must(filepath.Glob("../../testdata/parquet/types/*.parquet")) {
		files = append(files, testutil.Must(os.ReadFile(path)))
	}
	if files == nil {
		f.Fatal("no sample files")
	}
	return files
}

func FuzzFile(f *testing.F) {
	for _, data := range samples(f) {
		f.Add(data)
	}
	f.Fuzz(readAll)
}

// FuzzPages overwrites a few bytes of a sound file. The offsets in its footer
// then still hold, so the damage reaches the page decoders.
func FuzzPages(f *testing.F) {
	files := samples(f)
	for i := range files {
		f.Add(uint8(i), uint16(6+i), []byte{0xff})
	}
	f.Fuzz(func(t *testing.T, file uint8, at uint16, damage []byte) {
		data := slices.Clone(files[int(file)%len(files)])
		copy(data[int(at)%len(data):], damage)
		readAll(t, data)
	})
}
