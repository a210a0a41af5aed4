package config

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A Setting is one key of a Config: a value, or a section of other settings.
type Setting struct {
	// Key is the dotted path, such as "input.frame_interval".
	Key  string
	Help string
	// Choices lists the allowed values, if they are few.
	Choices []string
	// Value refers to the field itself.
	Value  reflect.Value
	isPath bool
}

// IsSection reports whether the setting holds other settings.
func (s Setting) IsSection() bool { return s.Value.Kind() == reflect.Struct }

// Settings lists the keys of c in the order of its fields, each section before
// its members.
func (c *Config) Settings() []Setting { return settingsOf(reflect.ValueOf(c).Elem(), "") }

// Find returns the setting with a key.
func (c *Config) Find(key string) (Setting, bool) {
	settings := c.Settings()
	if i := slices.IndexFunc(settings, func(s Setting) bool { return s.Key == key }); i >= 0 {
		return settings[i], true
	}
	return Setting{}, false
}

func settingsOf(v reflect.Value, section string) []Setting {
	var settings []Setting
	for i := range v.NumField() {
		field := v.Type().Field(i)
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		switch {
		case field.Anonymous:
			settings = append(settings, settingsOf(v.Field(i), section)...)
		case name != "" && name != "-":
			s := Setting{Key: joinKey(section, name), Help: field.Tag.Get("help"), Value: v.Field(i), isPath: field.Tag.Get("path") != ""}
			if choices := field.Tag.Get("enum"); choices != "" {
				s.Choices = strings.Split(choices, ",")
			}
			settings = append(settings, s)
			if s.IsSection() {
				settings = append(settings, settingsOf(s.Value, s.Key)...)
			}
		}
	}
	return settings
}

func joinKey(section, name string) string {
	if section == "" {
		return name
	}
	return section + "." + name
}

// set stores a value from a file, a variable or a flag. Nothing is rounded or guessed.
func (s Setting) set(raw any) error {
	if s.Value.Kind() == reflect.Slice {
		return s.setList(raw)
	}
	spelled, ok := scalar(raw)
	if !ok {
		return fmt.Errorf("%s takes a single value, not a list or a section", s.Key)
	}
	if expected := s.parse(spelled); expected != "" {
		return fmt.Errorf("%s is %q; it must be %s", s.Key, spelled, expected)
	}
	return nil
}

// parse stores a single value, or returns what was expected instead.
func (s Setting) parse(spelled string) (expected string) {
	word := strings.ToLower(strings.TrimSpace(spelled))
	number, err := strconv.ParseFloat(word, 64)
	isNumber := err == nil && !math.IsNaN(number) && !math.IsInf(number, 0)
	switch kind := s.Value.Kind(); {
	case kind == reflect.Bool:
		on := slices.Contains([]string{"true", "yes", "on", "1"}, word)
		if !on && !slices.Contains([]string{"false", "no", "off", "0"}, word) {
			return "true or false"
		}
		s.Value.SetBool(on)
	case kind == reflect.Float64:
		if !isNumber {
			return "a number, with a decimal point and without a unit"
		}
		s.Value.SetFloat(number)
	case kind == reflect.Int:
		if !isNumber || number != math.Trunc(number) || math.Abs(number) > math.MaxInt32 {
			return "a whole number of at most 2147483647"
		}
		s.Value.SetInt(int64(number))
	case kind == reflect.Uint64:
		n, err := strconv.ParseUint(word, 10, 64)
		if err != nil {
			return "a whole number, 0 or more"
		}
		s.Value.SetUint(n)
	case s.Choices == nil:
		s.Value.SetString(spelled)
	case slices.Contains(s.Choices, word) || word == "" && s.Value.IsZero():
		s.Value.SetString(word)
	default:
		return "one of " + strings.Join(s.Choices, ", ")
	}
	return ""
}

// setList takes a list, or a single value as a list of one.
func (s Setting) setList(raw any) error {
	items, isList := raw.([]any)
	if !isList {
		items = []any{raw}
	}
	var list []string
	for _, item := range items {
		spelled, ok := scalar(item)
		if !ok {
			return fmt.Errorf("%s must be a list of plain values; put each in quotes", s.Key)
		}
		if spelled != "" {
			list = append(list, spelled)
		}
	}
	if s.Value.Type().Elem().Kind() == reflect.Float64 {
		return s.setNumbers(list)
	}
	s.Value.Set(reflect.ValueOf(list))
	return nil
}

// setNumbers stores a list of numbers. An item may hold several, as in "8,8" or "[8, 8]".
func (s Setting) setNumbers(items []string) error {
	var numbers []float64
	for _, word := range strings.FieldsFunc(strings.Join(items, ","), func(r rune) bool { return strings.ContainsRune(",[] ", r) }) {
		number, err := strconv.ParseFloat(word, 64)
		if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
			return fmt.Errorf("%s has %q; it must be numbers with commas between them, as in 8,8", s.Key, word)
		}
		numbers = append(numbers, number)
	}
	s.Value.Set(reflect.ValueOf(numbers))
	return nil
}

// scalar spells a decoded value, unless it is a list or a section.
func scalar(raw any) (string, bool) {
	if f, ok := raw.(float64); ok {
		return strconv.FormatFloat(f, 'f', -1, 64), true
	}
	// YAML and TOML read a date that has no quotes. One that states no zone comes in UTC.
	if t, ok := raw.(time.Time); ok && t.Location() == time.UTC {
		return strings.TrimSuffix(t.Format(time.DateTime+".999999999"), " 00:00:00"), true
	} else if ok {
		return t.Format(time.RFC3339Nano), true
	}
	kind := reflect.ValueOf(raw).Kind()
	return fmt.Sprint(raw), raw != nil && kind != reflect.Map && kind != reflect.Slice
}
