package trackfile

import (
	"encoding/binary"
	"io"
	"os"
	"regexp"
)

var (
	csvStart = regexp.MustCompile(`^track_id,t,x(,y(,z)?)?\n0,0,`)
	// A Parquet footer begins with the names of the schema and of its first column.
	footerStart = regexp.MustCompile(`(?s)^.{0,32}\x06tracks.{0,32}\x08track_id`)
)

// Replaceable reports whether writing to a path would lose nothing but what a Writer wrote.
func Replaceable(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return true
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	from := func(offset int64) []byte {
		part, _ := io.ReadAll(io.NewSectionReader(file, max(0, offset), 128)) // what cannot be read matches nothing
		return part
	}
	// A Parquet file ends in the length of its footer, and four letters.
	if end := from(info.Size() - 8); len(end) == 8 && string(end[4:]) == "PAR1" {
		return footerStart.Match(from(info.Size() - 8 - int64(binary.LittleEndian.Uint32(end))))
	}
	return csvStart.Match(from(0))
}
