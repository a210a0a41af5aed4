package config

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	. "github.com/levyfit/levyfit/internal/testutil"
)

func write(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestFlagsBeatVariablesWhichBeatTheFile(t *testing.T) {
	path := write(t, "lab.yaml", "seed: 2\nworkers: 2\ninput:\n  pixel_size: 2\n  frame_interval: 2\n")
	t.Setenv("LEVYFIT_SEED", "3")
	t.Setenv("LEVYFIT_INPUT_PIXEL_SIZE", "3")
	t.Setenv("LEVYFIT_SEDE", "3")
	c := Must(Load(Defaults(), path, []Override{{Key: "seed", Value: "4"}}))
	if c.Seed != 4 || c.Analysis().Seed != 4 || c.Input.PixelSize != 3 || c.Input.FrameInterval != 2 || c.Segment.Workers != 2 {
		t.Errorf("got %+v", c)
	}
	if got := UnknownVariables(); !reflect.DeepEqual(got, []string{"LEVYFIT_SEDE"}) {
		t.Errorf("unknown variables: %v", got)
	}
}

func TestPathsAreRelativeToTheFile(t *testing.T) {
	path := write(t, "lab.yaml", "inputs: [data/a.csv]\nout: results\n")
	c := Must(Load(Defaults(), path, nil))
	if dir := filepath.Dir(path); c.Inputs[0] != filepath.Join(dir, "data", "a.csv") || c.Out != filepath.Join(dir, "results") {
		t.Errorf("inputs %v, out %s", c.Inputs, c.Out)
	}
	if c := Must(Load(Defaults(), path, []Override{{Key: "out", Value: "here"}})); c.Out != "here" {
		t.Errorf("out from a flag is %s", c.Out)
	}
}

func TestEveryFormatAndEncodingReadsAlike(t *testing.T) {
	for name, content := range map[string]string{
		"a.yaml": "input:\n  pixel_size: 0.5\n  columns: {y: 4}\nsegment:\n",
		"b.yml":  "\ufeffInput:\r\n  Pixel_Size: '0.5'\r\n  columns:\r\n    y: 4\r\n",
		"c.toml": "[input]\npixel_size = 0.5\ncolumns.y = 4\n",
		"d.json": `{"input": {"pixel_size": 0.5, "columns": {"y": 4}}}`,
		"e.yaml": "input.pixel_size: 5e-1\ninput.columns.y: 4\n",
		"f.yaml": "\xff\xfe" + strings.Join(strings.Split("input: {pixel_size: 0.5, columns: {y: 4}}", ""), "\x00") + "\x00",
	} {
		if c := Must(Load(Defaults(), write(t, name, content), nil)); c.Input.PixelSize != 0.5 || c.Input.Columns.Y != "4" {
			t.Errorf("%s: got %+v", name, c.Input)
		}
	}
}

func TestErrorsNameThePlaceAndTheRemedy(t *testing.T) {
	for _, test := range []struct{ name, content, want string }{
		{"a.yaml", "seed: 1\ninput:\n  pixle_size: 2\n", `a.yaml:3: unknown setting "input.pixle_size"; did you mean "input.pixel_size"?`},
		{"a.yaml", "pixel_size: 2\n", `did you mean "input.pixel_size"?`},
		{"a.yaml", "sead:\n", `a.yaml:1: unknown setting "sead"; did you mean "seed"?`},
		{"a.yaml", "segmnt: {}\n", `did you mean "segment"?`},
		{"a.yaml", "# workers: 1\nworkers: 2.7\n", `a.yaml:2: workers is "2.7"; it must be a whole number`},
		{"a.yaml", "input:\n  pixel_size: 0,5\n", "a.yaml:2: input.pixel_size is \"0,5\"; it must be a number"},
		{"a.yaml", "input:\n  pixel_size: .nan\n", "it must be a number"},
		{"a.yaml", "segment:\n  penalty: -1\n", "a.yaml:2: segment.penalty is -1"},
		{"a.yaml", "segment:\n  method: best\n", "one of chord, changepoint, angle"},
		{"a.yaml", "segment: angle\n", "segment is a section"},
		{"a.yaml", "seed: [1, 2]\n", "a single value"},
		{"a.yaml", "seed: 1\nSeed: 2\n", "given twice"},
		{"a.yaml", "seed: 1\n---\nseed: 2\n", "second YAML document"},
		{"a.yaml", "version: 2\n", "upgrade levyfit"},
		{"a.yaml", "input:\n\tpixel_size: 1\n", "a.yaml:2: not valid YAML"},
		{"a.yaml", "seed: 1\nout: \xb5m\n", "a.yaml:2: the text is not UTF-8"},
		{"a.json", "{\n\"seed\": 1,\n}", "a.json:3: not valid JSON"},
		{"a.json", "{\"seed\": 1,\n\"seed\": 2}", "already defined"},
		{"a.toml", "[input]\nframe_intervall = 1\n", "a.toml:2: unknown setting"},
	} {
		if _, err := Load(Defaults(), write(t, test.name, test.content), nil); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%q: error %v, want %q", test.content, err, test.want)
		}
	}
}

func TestWrittenSettingsReadBack(t *testing.T) {
	want := Defaults()
	want.Out, want.Inputs = filepath.Join(t.TempDir(), "a: #b\nseed: 9"), []string{filepath.Join(t.TempDir(), "µ \"x\".csv")}
	want.Input.PixelSize, want.Input.Columns.X, want.Seed = 1e-9, "null", 1<<62+1
	var b strings.Builder
	if err := want.WriteYAML(&b); err != nil {
		t.Fatal(err)
	}
	if got := Must(Load(Defaults(), write(t, "a.yaml", b.String()), nil)); !reflect.DeepEqual(got, want.Shared()) {
		t.Errorf("got %+v\nwant %+v", got, want.Shared())
	}
}

func TestEverySettingHasHelp(t *testing.T) {
	for _, s := range new(Config).Settings() {
		if !strings.HasSuffix(s.Help, ".") {
			t.Errorf("%s has the help %q", s.Key, s.Help)
		}
	}
}

func TestExampleConfigsLoad(t *testing.T) {
	paths := Must(filepath.Glob(filepath.Join(Root(t), "configs", "*.yaml")))
	if len(paths) == 0 {
		t.Fatal("no example configs")
	}
	for _, path := range paths {
		if _, err := Load(Defaults(), path, nil); err != nil {
			t.Error(err)
		}
	}
}
