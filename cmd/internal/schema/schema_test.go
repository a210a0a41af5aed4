package schema_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/schema"
	. "github.com/levyfit/levyfit/internal/testutil"
)

var update = flag.Bool("update", false, "rewrite the schemas in configs/")

func TestMain(m *testing.M) { MainWithProgram(m) }

func encode(record any) []byte {
	var b bytes.Buffer
	if err := pipeline.WriteJSON(&b, record); err != nil {
		panic(err)
	}
	return b.Bytes()
}

// decode reads YAML or JSON into the types of encoding/json.
func decode(t *testing.T, content []byte) (document any) {
	t.Helper()
	if !json.Valid(content) {
		if err := yaml.Unmarshal(content, &document); err != nil {
			t.Fatal(err)
		}
		content = encode(document)
	}
	var plain any
	if err := json.Unmarshal(content, &plain); err != nil {
		t.Fatal(err)
	}
	return plain
}

// compile also checks the schema against the JSON Schema standard.
func compile(t *testing.T, s *schema.Schema) *jsonschema.Schema {
	t.Helper()
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("urn:levyfit", decode(t, encode(s))); err != nil {
		t.Fatal(err)
	}
	return Must(compiler.Compile("urn:levyfit"))
}

// at returns the value at a dotted path.
func at(document any, path string) any {
	for key := range strings.FieldsFuncSeq(path, func(r rune) bool { return r == '.' }) {
		if list, ok := document.([]any); ok {
			document = list[Must(strconv.Atoi(key))]
		} else {
			document = document.(map[string]any)[key]
		}
	}
	return document
}

// holder returns the object that holds the last key of a dotted path, and that key.
func holder(document any, path string) (map[string]any, string) {
	dot := strings.LastIndex(path, ".")
	return at(document, path[:dot+1]).(map[string]any), path[dot+1:]
}

func TestPublishedSchemasAreCurrent(t *testing.T) {
	for name, s := range map[string]*schema.Schema{"config.schema.json": schema.Config(), "results.schema.json": schema.Results()} {
		path := filepath.Join(Root(t), "configs", name)
		if *update {
			WriteFile(t, path, encode(s))
		}
		if !bytes.Equal(Must(config.ReadText(path)), encode(s)) {
			t.Errorf("configs/%s is stale; run go test ./cmd/internal/schema -update", name)
		}
	}
}

func TestExampleConfigsAndInitAreValid(t *testing.T) {
	dir := t.TempDir()
	Output(t, dir, "levyfit", "simulate", "--tracks", "3", "--frames", "20", "--out", "tracks.csv")
	documents := map[string][]byte{
		"init":       Output(t, dir, "levyfit", "init"),
		"init INPUT": Output(t, dir, "levyfit", "init", "tracks.csv", "--pixel-size", "0.5", "--columns", "x=3,y=4"),
		"defaults":   encode(config.Defaults()),
	}
	for _, path := range Must(filepath.Glob(filepath.Join(Root(t), "configs", "*.yaml"))) {
		documents[path] = Must(os.ReadFile(path))
	}
	if len(documents) == 3 {
		t.Error("no example config was found")
	}
	validator := compile(t, schema.Config())
	for name, content := range documents {
		if err := validator.Validate(decode(t, content)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestSchemaAndLoaderAgreeOnConfigs(t *testing.T) {
	validator, path := compile(t, schema.Config()), filepath.Join(t.TempDir(), "lab.yaml")
	for valid, documents := range map[bool][]string{
		true: {
			"", "$schema: config.schema.json", "input:", "seed:", "segment: {method: }", "inputs: one.csv", "inputs: [1, b.csv]",
			"input: {columns: {track: 2, x: X}, sheet: 2, separator: ''}", "input: {pixel_size: 1}", "walk: {law: exponential}",
		},
		false: {
			"[1]", "sead: 1", "input: {pixle_size: 1}", "input: {filter: {min_point: }}", "input: 3", "version: 0", "version: 99",
			"seed: -1", "workers: 2.7", "input: {pixel_size: '0,5'}", "drift: {subtract: maybe}", "segment: {method: best}",
			"segment: {method: ''}", "out: [a, b]", "inputs: [[a]]", "inputs: {a: b}",
		},
	} {
		for _, document := range documents {
			WriteFile(t, path, []byte(document))
			_, loadErr := config.Load(config.Defaults(), path, nil)
			if err := validator.Validate(decode(t, []byte(document))); (err == nil) != valid || (loadErr == nil) != valid {
				t.Errorf("%q: want valid = %t; the schema says %v, and the loader %v", document, valid, err, loadErr)
			}
		}
	}
}

// closed forbids the keys that a schema does not describe.
func closed(s *schema.Schema) *schema.Schema {
	if s.Properties != nil {
		s.AdditionalProperties = new(false)
	}
	for _, members := range []map[string]*schema.Schema{s.Properties, s.Defs} {
		for _, member := range members {
			closed(member)
		}
	}
	for _, alternative := range s.AnyOf {
		closed(alternative)
	}
	if s.Items != nil {
		closed(s.Items)
	}
	return s
}

func TestRealResultsAreValidAndWhollyDescribed(t *testing.T) {
	results, settings := compile(t, closed(schema.Results())), compile(t, schema.Config())
	for _, kind := range []struct {
		name, simulate, run string
		calibrated, fitted  bool
	}{
		{"calibrated", "--tracks 30 --frames 200 --noise 0.01", "--set sensitivity.enabled=false", true, true},
		{"uncalibrated", "--tracks 30 --frames 200 --dim 3", "--set calibration.enabled=false --set drift.subtract=true", false, true},
		{"too few runs", "--tracks 1 --frames 3", "", false, false},
	} {
		t.Run(kind.name, func(t *testing.T) {
			dir := t.TempDir()
			Output(t, dir, "levyfit", strings.Fields("simulate --out tracks.csv "+kind.simulate)...)
			Output(t, dir, "levyfit", strings.Fields("run tracks.csv --out . --set report.enabled=false "+kind.run)...)
			read := func(name string) any { return decode(t, Must(os.ReadFile(filepath.Join(dir, name)))) }
			document := read("results.json")
			if (at(document, "calibration") != nil) != kind.calibrated || (at(document, "model") != nil) != kind.fitted {
				t.Errorf("the results are of another kind: %v", at(document, "warnings"))
			}
			for _, err := range []error{
				results.Validate(document), settings.Validate(at(document, "provenance.config")), settings.Validate(read("config.resolved.yaml")),
			} {
				if err != nil {
					t.Error(err)
				}
			}
		})
	}
}

func TestResultsMayGainKeysButNotLoseOrChangeThem(t *testing.T) {
	validator, content := compile(t, schema.Results()), Must(os.ReadFile(filepath.Join(compat(t), "v1", "results.json")))
	try := func(change, path string, valid bool, edit func(object map[string]any, key string)) {
		document := decode(t, content)
		edit(holder(document, path))
		if err := validator.Validate(document); (err == nil) != valid {
			t.Errorf("%s %s: want valid = %t, got %v", change, path, valid, err)
		}
	}
	for path := range strings.FieldsSeq("new data.new estimates.new estimates.mu.new validation.lags.0.new provenance.config.input.new") {
		try("adding", path, true, func(object map[string]any, key string) { object[key] = 1.0 })
	}
	for path := range strings.FieldsSeq(`schema_version data regime estimates segmented validation warnings provenance
		data.tracks data.points data.dimension data.frame_interval data.mean_step data.units
		estimates.alpha estimates.mu estimates.gamma estimates.psi estimates.speed_mean estimates.speed_moment_1_alpha
		segmented.speed_moment_2 segmented.d2 segmented.d2_speed_corrected segmented.d_1_alpha segmented.d_1_alpha_as_printed segmented.d_eff
		estimates.mu.value estimates.mu.low estimates.mu.high estimates.mu.unit validation.verdict validation.lags.0.p_value
		warnings.0.code warnings.0.message provenance.version provenance.inputs.0.sha256 provenance.config provenance.timings`) {
		try("removing", path, false, func(object map[string]any, key string) { delete(object, key) })
	}
	for path, value := range map[string]any{
		"schema_version": 99.0, "regime": "Lévy", "validation.verdict": "ok", "data.tracks": 2.5, "estimates": nil,
		"estimates.alpha": 0.5, "estimates.mu.value": nil, "segmented.mu.high": "Inf", "warnings": []any{"drift"}, "model.turn.kappa": "1",
	} {
		try("changing", path, false, func(object map[string]any, key string) { object[key] = value })
	}
}
