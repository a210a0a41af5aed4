package xlsx

import (
	"archive/zip"
	"bytes"
	"io"
	"reflect"
	"testing"

	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/ingest/internal/text"
)

const (
	someRows = `<row r="1"><c r="A1" t="inlineStr"><is><t>t</t></is></c></row>` +
		`<row r="3"><c s="1"><v>43830.5</v></c><c s="1"><v>1.25</v></c><c s="2"><v>1.0000000000000002</v></c></row>`
	someStyles = `<numFmts><numFmt numFmtId="164" formatCode="[Red]0.0\ &quot;days&quot;"/></numFmts>` +
		`<cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="164"/></cellXfs>`
)

// open returns the one sheet of a workbook that counts days from 1904.
func open(t *testing.T, rows, styles string) (*Sheet, error) {
	const ns = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	const rels = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	relate := func(kind, target string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` +
			`<Relationship Id="rId1" Type="` + rels + "/" + kind + `" Target="` + target + `"/></Relationships>`
	}
	var out bytes.Buffer
	z := zip.NewWriter(&out)
	for name, content := range map[string]string{
		"_rels/.rels":                relate("officeDocument", "xl/workbook.xml"),
		"xl/_rels/workbook.xml.rels": relate("worksheet", "worksheets/sheet1.xml"),
		"xl/workbook.xml": `<workbook` + ns + ` xmlns:r="` + rels + `"><workbookPr date1904="1"/>` +
			`<sheets><sheet name="A" sheetId="1" r:id="rId1"/></sheets></workbook>`,
		"xl/styles.xml":            `<styleSheet` + ns + `>` + styles + `</styleSheet>`,
		"xl/worksheets/sheet1.xml": `<worksheet` + ns + `><sheetData>` + rows + `</sheetData></worksheet>`,
	} {
		w, err := z.CreateHeader(&zip.FileHeader{Name: name})
		if err == nil {
			_, err = io.WriteString(w, content)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := z.Close(); err != nil {
		t.Fatal(err)
	}
	book, err := Open(&out)
	if err != nil {
		return nil, err
	}
	return book.Sheet("A", text.Options{})
}

func TestDates(t *testing.T) {
	sheet, err := open(t, someRows, someStyles)
	if err != nil {
		t.Fatal(err)
	}
	// 1904 to 2024 is 120 years with 30 leap days: 43,830 days.
	want := [][]string{{"t", "", ""}, {"2024-01-01 12:00:00.000", "30:00:00.000000", "1.0000000000000002"}}
	if got := sheet.Head().Rows; !reflect.DeepEqual(got, want) {
		t.Errorf("rows = %q, want %q", got, want)
	}
}

func TestBrokenSheetIsRefused(t *testing.T) {
	if _, err := open(t, someRows+`<row r="4"><c t="str"><v>a & b</v></c></row>`, someStyles); err == nil {
		t.Error("a sheet that cannot be read to its end gave no error")
	}
}

func FuzzSheet(f *testing.F) {
	f.Add(someRows, someStyles)
	f.Fuzz(func(t *testing.T, rows, styles string) {
		if sheet, err := open(t, rows, styles); err == nil {
			req := table.Request{Width: 2, Numbers: []table.Column{{Index: 1}}}
			_ = sheet.Scan(t.Context(), req, func(*table.Batch) error { return nil })
		}
	})
}
