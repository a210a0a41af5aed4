package xlsx

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path"
)

// checkXML reads a sheet's XML to its end. At a fault, excelize's row stream just
// stops, which would lose the remaining rows without a word.
func (b *Book) checkXML(sheet string) error {
	for d := xml.NewDecoder(bytes.NewReader(b.sheetXML(sheet))); ; {
		if _, err := d.Token(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return unreadable(err)
		}
	}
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
