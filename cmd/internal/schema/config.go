package schema

import (
	"reflect"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/config"
)

// Config returns the schema of a config file. It knows the keys, types and
// choices, and leaves ranges to the loader.
func Config() *Schema {
	root := section()
	root.Dialect, root.Title = dialect, "levyfit config"
	root.Description = "Settings in YAML, TOML or JSON. One that is left out or empty keeps its default."
	root.Properties["$schema"] = typed("string")

	defaults := config.Defaults()
	byKey := map[string]*Schema{"": root}
	for _, setting := range defaults.Settings() {
		s := ofSetting(setting)
		s.Description = setting.Help
		dot := strings.LastIndex(setting.Key, ".")
		byKey[setting.Key[:max(dot, 0)]].Properties[setting.Key[dot+1:]] = s
		byKey[setting.Key] = s
	}
	byKey["version"].Minimum, byKey["version"].Maximum = new(1), new(config.Version)
	return root
}

func section() *Schema {
	s := object().orNull()
	s.AdditionalProperties = new(false)
	return s
}

func ofSetting(setting config.Setting) *Schema {
	switch {
	case setting.IsSection():
		return section()
	case setting.Value.Kind() == reflect.Slice:
		// A single value is a list of one.
		s := typed("array", "string", "number", "null")
		s.Items = typed("string", "number")
		return s
	}
	s := ofScalar(setting.Value.Kind())
	switch {
	case setting.Choices != nil && setting.Value.IsZero():
		s = oneOf(append(setting.Choices, "")...)
	case setting.Choices != nil:
		s = oneOf(setting.Choices...)
	case setting.Value.Kind() == reflect.String:
		s = typed("string", "number") // a column or a sheet may be given by position
	}
	s.Default = setting.Value.Interface()
	return s.orNull()
}

// ofScalar panics on a kind that neither format holds, so that a field of a new
// kind cannot go undescribed.
func ofScalar(kind reflect.Kind) *Schema {
	switch kind {
	case reflect.Bool:
		return typed("boolean")
	case reflect.String:
		return typed("string")
	case reflect.Float64:
		return typed("number")
	case reflect.Int, reflect.Int64:
		return typed("integer")
	case reflect.Uint64:
		return &Schema{Type: []string{"integer"}, Minimum: new(0)}
	}
	panic("schema: no JSON type for a field of kind " + kind.String())
}
