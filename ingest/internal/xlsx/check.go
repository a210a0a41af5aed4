package xlsx

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path"

	"github.com/xuri/excelize/v2"
)

// checkXML reads a sheet's XML to its end. At a fault, excelize's row stream just
// stops, which would lose the remaining rows without a word. It returns for each
// column, counted from 0, its first formula that has no saved value.
func (b *Book) checkXML(sheet string) (unsaved map[int]string, err error) {
	unsaved = map[int]string{}
	var name, last string
	var formula, isText bool
	for d := xml.NewDecoder(bytes.NewReader(b.sheetXML(sheet))); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return unsaved, nil
		} else if err != nil {
			return nil, unreadable(err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			if last = t.Name.Local; last == "c" {
				name, isText = attribute(t, "r"), attribute(t, "t") == "str"
			}
			formula = formula || last == "f"
		case xml.CharData:
			formula = formula && (last != "v" || len(bytes.TrimSpace(t)) == 0)
		case xml.EndElement:
			if t.Name.Local != "c" || !formula {
				continue
			}
			// A formula that gives an empty text has its value.
			if column, _, err := excelize.CellNameToCoordinates(name); err == nil && (!isText || last != "v") && unsaved[column-1] == "" {
				unsaved[column-1] = name
			}
			formula = false
		}
	}
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// sheetXML returns nil if the workbook is not laid out as usual.
func (b *Book) sheetXML(sheet string) []byte {
	var parts struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		}
	}
	if xml.Unmarshal(b.part("xl/_rels/workbook.xml.rels"), &parts) != nil {
		return nil
	}
	for _, s := range b.file.WorkBook.Sheets.Sheet {
		for _, p := range parts.Relationship {
			if s.Name != sheet || s.ID != p.ID {
				continue
			}
			if path.IsAbs(p.Target) {
				return b.part(p.Target[1:])
			}
			return b.part(path.Join("xl", p.Target))
		}
	}
	return nil
}

func (b *Book) part(name string) []byte {
	stored, _ := b.file.Pkg.Load(name)
	content, _ := stored.([]byte)
	return content
}
