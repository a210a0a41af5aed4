// Package native reads the track files that are not tables, and presents each as the table that
// its tracker would export: TrackMate's, the ISBI challenge's and Icy's XML, GPX, MTrackJ's .mdf,
// WCON and NumPy's arrays.
package native

import (
	"bytes"
	"io"
	"regexp"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/ingest/internal/unpack"
)

var (
	xmlStart = regexp.MustCompile(`^<(\?xml|!--|TrackMate|Tracks|root|gpx)`)
	mdfStart = regexp.MustCompile(`^MTrackJ .*Data File`)
	npzStart = regexp.MustCompile(`(?s)^PK\x03\x04.{20,200}?\.npy`)
)

// Format returns "xml", "gpx", "mdf", "wcon", "npy" or "npz" for the start of such a file, and otherwise "".
func Format(start []byte) string {
	text, _ := io.ReadAll(asUTF8(bytes.NewReader(start))) // what could be decoded is enough
	switch text = bytes.TrimSpace(text); {
	case bytes.HasPrefix(start, []byte(npyMagic)):
		return "npy"
	case npzStart.Match(start):
		return "npz"
	case xmlStart.Match(text) && bytes.Contains(text, []byte("<gpx")):
		return "gpx"
	case xmlStart.Match(text):
		return "xml"
	case mdfStart.Match(text):
		return "mdf"
	case isJSON(text):
		return "wcon"
	}
	return ""
}

// Open reads all of a file that has a Format.
func Open(format string, r io.Reader) (*Table, error) {
	switch format {
	case "npy":
		return readNPY(unpack.InMemory(r))
	case "npz":
		return readNPZ(unpack.InMemory(r))
	case "wcon":
		return readWCON(asUTF8(unpack.InMemory(r)))
	case "mdf":
		return readMDF(asUTF8(r))
	}
	return readXML(asUTF8(r))
}

// asUTF8 removes a byte-order mark, and decodes UTF-16 if that is what it marks.
func asUTF8(r io.Reader) io.Reader { return transform.NewReader(r, unicode.BOMOverride(transform.Nop)) }

// number reads the value of a named field, which is NaN if it is empty.
func number(line int, name, text string) (float64, error) {
	v, ok := cell.Number([]byte(text))
	if !ok {
		return 0, table.Errorf(line, "%s is %.40q, which is not a finite number", name, text)
	}
	return v, nil
}
