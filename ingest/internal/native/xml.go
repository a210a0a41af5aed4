package native

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"golang.org/x/text/encoding/charmap"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// maxDepth limits the nesting of elements. TrackMate's own is 6.
const maxDepth = 100

// element is an opening tag or, if it closes, the end of one with the text before that.
type element struct {
	xml.StartElement
	// parent is "" for the root.
	parent string
	line   int
	closes bool
	text   string
}

func (e element) attr(name string) string {
	for _, a := range e.Attr {
		if strings.EqualFold(a.Name.Local, name) {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// numbers reads the named attributes into values. A missing one is NaN.
func (e element) numbers(values []float64, names ...string) (err error) {
	for i, name := range names {
		if values[i], err = number(e.line, name, e.attr(name)); err != nil {
			break
		}
	}
	return err
}

// walkXML visits the elements of a document in order. It expands no entity that
// the document defines, and fetches nothing.
func walkXML(r io.Reader, visit func(element) error) error {
	d := xml.NewDecoder(r)
	d.CharsetReader = westernCharset
	var text []byte
	for open := []string{""}; ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return table.Errorf(syntax.Line, "the XML is damaged or cut short (%.100s); save it again from the program that made it", syntax.Msg)
		} else if err != nil {
			return err
		}
		switch t := token.(type) {
		case xml.StartElement:
			line, _ := d.InputPos()
			if len(open) > maxDepth {
				return table.Errorf(line, "the XML is nested more than %d deep, which no track file is", maxDepth)
			}
			if err := visit(element{StartElement: t, parent: open[len(open)-1], line: line}); err != nil {
				return err
			}
			open, text = append(open, t.Name.Local), text[:0]
		case xml.CharData:
			text = append(text, t...)
		case xml.EndElement:
			open = open[:len(open)-1]
			if err := visit(element{StartElement: xml.StartElement{Name: t.Name}, parent: open[len(open)-1], closes: true, text: string(bytes.TrimSpace(text))}); err != nil {
				return err
			}
		}
	}
}

func westernCharset(name string, r io.Reader) (io.Reader, error) {
	switch strings.ToLower(name) {
	case "utf-16": // already decoded, by its byte-order mark
		return r, nil
	case "iso-8859-1", "latin1", "windows-1252", "us-ascii":
		return charmap.Windows1252.NewDecoder().Reader(r), nil
	}
	return nil, errors.New("save the file as UTF-8")
}
