package ingest

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func readListText(t *testing.T, content string, tracks *Columns) (*List, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "list.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return ReadList(t.Context(), path, "file", tracks)
}

func TestListsKeepTheirText(t *testing.T) {
	long := strings.Repeat("\"a, b.csv\";x\n", 1000)
	for name, c := range map[string]struct {
		content string
		first   []string
		line    int
	}{
		"Excel in Germany":       {"\uFEFFFile;dt\r\nmy a.csv;0,05\r\n", []string{"my a.csv", "0,05"}, 2},
		"Windows-1252":           {"file,condition\na.csv,5 \xb5M\n", []string{"a.csv", "5 µM"}, 2},
		"one column":             {"file\nday 1 pos 2.csv\nday 1 pos 3.csv\n", []string{"day 1 pos 2.csv"}, 2},
		"tabs, title, comment":   {"My samples\n\nreplicate\tfile\n#1\tb.csv\n007\ta,1.csv\n", []string{"007", "a,1.csv"}, 5},
		"numbers":                {"file,a,b,c,d\n1.csv,1,2,3.5,4.5\n2.csv,1,3,3.6,4.6\n", []string{"1.csv", "1", "2", "3.5", "4.5"}, 2},
		"a failed formula":       {"file,dt\na.csv,#N/A\n", []string{"a.csv", "#N/A"}, 2},
		"long, in quoted cells":  {"file;name\n\"0, b.csv\";y\n" + strings.ReplaceAll(long, "x\n", "x\nc.csv;z\n"), []string{"0, b.csv", "y"}, 2},
		"with a line for Excel":  {"sep=;\nfile;dt\na.csv;1\n", []string{"a.csv", "1"}, 3},
		"spaces after the comma": {"condition, file\nNA, a.csv\n", []string{"NA", "a.csv"}, 2},
	} {
		list, err := readListText(t, c.content, &Columns{X: "2", Y: "3"})
		if err != nil || !reflect.DeepEqual(list.Rows[0], c.first) || list.Lines[0] != c.line {
			t.Errorf("%s: got %+v, %v", name, list, err)
		}
	}
}

func TestTracksAreNoList(t *testing.T) {
	for name, content := range map[string]string{
		"no such column":  "track,t,x,y\n1,0,0,0\n",
		"usual columns":   "file,track,t,x,y\na.tif,1,0,0,0\nb.tif,1,1,1,1\n",
		"named columns":   "file,t,u,v\na.tif,0,0,0\nb.tif,1,1,1\n",
		"unknown columns": "file,name,p,q\n" + strings.Repeat("a.tif,ant,1.5,2.5\n", 20),
		"binary":          "\x01\x02\x03\x04",
		"empty":           "",
	} {
		columns := &Columns{}
		if name == "named columns" {
			columns = &Columns{X: "u", Y: "v"}
		}
		if _, err := readListText(t, content, columns); !errors.Is(err, ErrNoList) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if _, err := readListText(t, "file,t,x,y\na.csv,0,0,0\n", nil); err != nil {
		t.Errorf("a table that is known to be a list: %v", err)
	}
}

func TestAListIsFoundInAWorkbook(t *testing.T) {
	book, path := excelize.NewFile(), filepath.Join(t.TempDir(), "list.xlsx")
	addList := func(sheet string) {
		_, err := book.NewSheet(sheet)
		if err = errors.Join(err, book.SetSheetRow(sheet, "A1", &[]any{"File", "dt", "notes"}),
			book.SetSheetRow(sheet, "A2", &[]any{"a; b.csv", 0.05}), book.SaveAs(path)); err != nil {
			t.Fatal(err)
		}
	}
	addList("Samples")
	list, err := ReadList(t.Context(), path, "file", &Columns{})
	if err != nil || !reflect.DeepEqual(list.Rows, [][]string{{"a; b.csv", "0.05", ""}}) {
		t.Errorf("got %+v, %v", list, err)
	}
	addList("Old samples")
	if _, err := ReadList(t.Context(), path, "file", &Columns{}); err == nil || !strings.Contains(err.Error(), "several sheets") {
		t.Errorf("two lists: got %v", err)
	}
}
