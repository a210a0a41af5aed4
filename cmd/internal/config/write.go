package config

import (
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"strings"

	"github.com/levyfit/levyfit/internal/text"
)

// WriteYAML writes the settings of an analysis, each under its help text, as a
// file that Load reads back.
func (c Config) WriteYAML(w io.Writer) error {
	var b strings.Builder
	b.WriteString("# levyfit settings. Paths are relative to this file. Flags and LEVYFIT_* variables beat it.\n")
	for _, s := range c.Settings() {
		parts := strings.Split(s.Key, ".")
		if parts[0] == "walk" || parts[0] == "recording" {
			continue
		}
		indent := strings.Repeat("  ", len(parts)-1)
		if indent == "" {
			b.WriteByte('\n')
		}
		fmt.Fprintf(&b, "%s# %s\n%s%s:", indent, text.Wrap(s.Describe(), 100, indent+"# "), indent, parts[len(parts)-1])
		if !s.IsSection() {
			value, err := s.Spell()
			if err != nil {
				return err
			}
			b.WriteString(" " + value)
		}
		b.WriteByte('\n')
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// Describe returns the help text with the allowed values.
func (s Setting) Describe() string {
	if s.Choices == nil {
		return s.Help
	}
	return s.Help + " One of: " + strings.Join(s.Choices, ", ") + "."
}

// Spell returns the value as JSON, which is also YAML, and in which users' text
// cannot be taken for anything else.
func (s Setting) Spell() (string, error) {
	if s.Value.Kind() == reflect.Slice && s.Value.Len() == 0 {
		return "[]", nil
	}
	var b strings.Builder
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(s.Value.Interface())
	return strings.TrimSpace(b.String()), err
}
