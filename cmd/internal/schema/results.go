package schema

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/estimate/runlaw"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/quantity"
	"github.com/levyfit/levyfit/validate"
)

// promised lists the keys that every release writes. A key added later must not
// join them, or the results of earlier releases would stop being valid.
var promised = map[reflect.Type]string{
	reflect.TypeFor[pipeline.Results]():    "schema_version data regime estimates segmented validation warnings provenance",
	reflect.TypeFor[ingest.Summary]():      "tracks points dimension frame_interval mean_step units",
	reflect.TypeFor[ingest.Units]():        "length time",
	reflect.TypeFor[estimate.Quantity]():   "value low high unit",
	reflect.TypeFor[validate.Result]():     "verdict tolerance lags",
	reflect.TypeFor[validate.Lag]():        "time distance p_value",
	reflect.TypeFor[ingest.Warning]():      "code message",
	reflect.TypeFor[pipeline.Provenance](): "version inputs config timings",
	reflect.TypeFor[ingest.Input]():        "path sha256",
	reflect.TypeFor[fit.Estimates](): "alpha mu gamma psi speed_mean speed_moment_1_alpha speed_moment_2 " +
		"d2 d2_speed_corrected d_1_alpha d_1_alpha_as_printed d_eff",
}

// shared names the types that are defined once and referred to.
var shared = map[reflect.Type]struct{ name, description string }{
	reflect.TypeFor[estimate.Quantity](): {"quantity", "A value with its 95% interval. An unbounded end is null. One that the data do not establish is open."},
	reflect.TypeFor[analysis.Basis]():    {"basis", "How one estimate was decided."},
	reflect.TypeFor[fit.Estimates]():     {"estimates", "The walk's parameters and coefficients. One that does not apply is null."},
}

// Results returns the schema of results.json. Every object in it is open, so
// that a later release may add keys.
func Results() *Schema {
	defs := definitions{}
	root := defs.of(reflect.TypeFor[pipeline.Results]())
	root.Dialect, root.Title, root.Defs = dialect, "levyfit results", defs
	root.Description = "The results.json of one data set; docs/results.md explains its keys. Later releases may add keys anywhere."
	version := root.Properties["schema_version"]
	version.Minimum, version.Maximum = new(1), new(pipeline.SchemaVersion)
	return root
}

// definitions collects the schemas of the shared types.
type definitions map[string]*Schema

// of describes what encoding/json writes for a type.
func (d definitions) of(t reflect.Type) *Schema {
	switch t {
	case reflect.TypeFor[fit.Regime]():
		return oneOf(fit.Levy, fit.Diffusive, fit.Ballistic, fit.Undetermined)
	case reflect.TypeFor[motion.Kind]():
		return oneOf(motion.Diffusive, motion.Superdiffusive, motion.Subdiffusive, motion.Confined, motion.Persistent, motion.Unclear)
	case reflect.TypeFor[motion.Support]():
		return oneOf(motion.LevySupported, motion.LevyRejected, motion.LevyOpen)
	case reflect.TypeFor[validate.Verdict]():
		return oneOf(validate.Pass, validate.Fail, validate.Inconclusive)
	case reflect.TypeFor[runlaw.Kind]():
		return oneOf(runlaw.Exponential, runlaw.Broad, runlaw.Power)
	case reflect.TypeFor[analysis.Status]():
		return oneOf(analysis.Established, analysis.Open, analysis.Inapplicable)
	case reflect.TypeFor[map[string]analysis.Basis]():
		s := object()
		for _, spec := range slices.Concat(quantity.In(quantity.Estimates), quantity.In(quantity.Runs)) {
			s.Properties[spec.Key()] = d.of(t.Elem())
		}
		return s
	case reflect.TypeFor[walk.Individual]():
		return &Schema{Type: []string{"string"}, Description: "One track's runs, as docs/results.md describes them."}
	case reflect.TypeFor[config.Config]():
		return &Schema{Type: []string{"object"}, Description: "Every setting, as in the config.schema.json of the release that wrote it."}
	}
	switch t.Kind() {
	case reflect.Pointer:
		return d.of(t.Elem()).orNull()
	case reflect.Slice, reflect.Array:
		return &Schema{Type: []string{"array", "null"}, Items: d.of(t.Elem())}
	case reflect.Struct:
		return d.ofStruct(t)
	}
	return ofScalar(t.Kind())
}

func (d definitions) ofStruct(t reflect.Type) *Schema {
	s := object()
	s.Required = strings.Fields(promised[t])
	for _, field := range reflect.VisibleFields(t) {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		hidden := t.Field(field.Index[0]).Tag.Get("json") == "-"
		if field.IsExported() && !hidden && name != "-" && (name != "" || !field.Anonymous) {
			s.Properties[cmp.Or(name, field.Name)] = d.of(field.Type)
		}
	}
	def, isShared := shared[t]
	if !isShared {
		return s
	}
	s.Description, d[def.name] = def.description, s
	return &Schema{Ref: "#/$defs/" + def.name}
}
