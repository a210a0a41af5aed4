package stored

import (
	"os"
	"path/filepath"
	"testing"
)

func TestReadStripsOnlyTheApostropheThatGuardsAFormula(t *testing.T) {
	dir := t.TempDir()
	const summary = "name,condition,replicate,status,reason,folder\n'=a,'+IPTG,'tis,failed,no tracks,\n"
	if err := os.WriteFile(filepath.Join(dir, "summary.csv"), []byte(summary), 0o600); err != nil {
		t.Fatal(err)
	}
	sets, _, err := Read(dir)
	want := DataSet{Name: "=a", Condition: "+IPTG", Replicate: "'tis", Failure: "no tracks"}
	if err != nil || len(sets) != 1 || sets[0] != want {
		t.Errorf("got %+v, %v; want %+v", sets, err, want)
	}
}
