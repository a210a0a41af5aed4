package schema_test

import (
	"bytes"
	"flag"
	"fmt"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	. "github.com/levyfit/levyfit/internal/testutil"
)

var (
	store     = flag.Bool("store", false, "write the newest version's files in testdata/compat; only before it is released")
	storeOnce sync.Once
)

// compat returns the folder of stored files, which -store first writes.
func compat(t *testing.T) string {
	dir := filepath.Join(Root(t), "testdata", "compat")
	if *store {
		storeOnce.Do(func() {
			storeFiles(t, filepath.Join(dir, fmt.Sprint("v", max(config.Version, pipeline.SchemaVersion))))
		})
	}
	return dir
}

// storedSettings describe a Lévy walk, and an analysis that fills most of results.json.
const storedSettings = `inputs=tracks.csv out=results seed=7 drift.subtract=true report.enabled=false report.formats=pdf
	input.length_unit=µm input.time_unit=s input.pixel_size=0.5 input.filter.min_points=5 input.filter.rows=track_id!=3
	input.columns.track=1 input.columns.t=t input.columns.x=x input.columns.y=y
	walk.kappa=1 walk.speed=20 recording.tracks=200 recording.frames=500 recording.noise=0.2`

func storeFiles(t *testing.T, dir string) {
	work, settings := t.TempDir(), everySetting()
	WriteFile(t, filepath.Join(work, "config.yaml"), settings)
	WriteFile(t, filepath.Join(dir, "config.yaml"), settings)
	for name, size := range map[string]string{"results.json": "", "results-few-runs.json": "--tracks 1 --frames 5"} {
		Output(t, work, "levyfit", strings.Fields("simulate --config config.yaml --out tracks.csv "+size)...)
		WriteFile(t, filepath.Join(dir, name), Output(t, work, "levyfit", "run", "--config", "config.yaml", "--json"))
	}
}

// everySetting writes a config that, unlike init's, also holds the walk and the recording.
func everySetting() []byte {
	var overrides []config.Override
	for assignment := range strings.FieldsSeq(storedSettings) {
		overrides = append(overrides, Must(config.ParseSet(assignment)))
	}
	c := Must(config.Load(config.Defaults(), "", overrides))
	var b bytes.Buffer
	for _, s := range c.Settings() {
		if s.Choices != nil && s.Value.IsZero() {
			s.Value.SetString(s.Choices[0])
		}
		fmt.Fprintf(&b, "%s%s:", strings.Repeat("  ", strings.Count(s.Key, ".")), s.Key[strings.LastIndex(s.Key, ".")+1:])
		if !s.IsSection() {
			b.WriteString(" " + Must(s.Spell()))
		}
		b.WriteByte('\n')
	}
	return b.Bytes()
}
