// Package schema derives the JSON Schemas in configs/ from the structs that
// levyfit reads and writes. Its tests keep those files true, and hold each
// release to reading the files of earlier ones.
package schema

const dialect = "https://json-schema.org/draft/2020-12/schema"

// A Schema holds the few keywords of JSON Schema that the formats need.
type Schema struct {
	Dialect     string `json:"$schema,omitempty"`
	Ref         string `json:"$ref,omitempty"`
	Title       string `json:"title,omitempty"`
	Description string `json:"description,omitempty"`

	Type    []string  `json:"type,omitempty"`
	AnyOf   []*Schema `json:"anyOf,omitempty"`
	Enum    []any     `json:"enum,omitempty"`
	Minimum *int      `json:"minimum,omitempty"`
	Maximum *int      `json:"maximum,omitempty"`
	Default any       `json:"default,omitempty"`

	Items                *Schema            `json:"items,omitempty"`
	Required             []string           `json:"required,omitempty"`
	AdditionalProperties *bool              `json:"additionalProperties,omitempty"`
	Properties           map[string]*Schema `json:"properties,omitempty"`
	Defs                 map[string]*Schema `json:"$defs,omitempty"`
}

func typed(names ...string) *Schema { return &Schema{Type: names} }

func object() *Schema {
	return &Schema{Type: []string{"object"}, Properties: map[string]*Schema{}}
}

func oneOf[T ~string](choices ...T) *Schema {
	s := typed("string")
	for _, choice := range choices {
		s.Enum = append(s.Enum, choice)
	}
	return s
}

// orNull also allows null.
func (s *Schema) orNull() *Schema {
	if s.Type == nil {
		return &Schema{AnyOf: []*Schema{s, typed("null")}}
	}
	s.Type = append(s.Type, "null")
	if s.Enum != nil {
		s.Enum = append(s.Enum, nil)
	}
	return s
}
