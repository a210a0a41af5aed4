package config

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/viper"
)

// An Override is a setting from the command line or a sample sheet.
type Override struct {
	Key, Value string
	// Origin names its source in errors, such as "--seed".
	Origin string
}

// ParseSet reads the argument of --set.
func ParseSet(assignment string) (Override, error) {
	key, value, ok := strings.Cut(assignment, "=")
	if !ok {
		return Override{}, fmt.Errorf("--set %q: write key=value, as in --set segment.method=angle", assignment)
	}
	return Override{Key: strings.ToLower(strings.TrimSpace(key)), Value: value, Origin: "--set"}, nil
}

const variablePrefix = "LEVYFIT_"

// Variable returns the environment variable of a key.
func Variable(key string) string {
	return variablePrefix + strings.ToUpper(strings.ReplaceAll(key, ".", "_"))
}

// variables returns the variables that set a key, the stronger first. The input
// flags also answer to their own names.
func variables(key string) []string {
	if key == "input.frame_interval" || key == "input.pixel_size" || key == "input.z_size" {
		return []string{Variable(key), Variable(strings.TrimPrefix(key, "input."))}
	}
	return []string{Variable(key)}
}

// UnknownVariables lists the LEVYFIT_ variables that set nothing.
func UnknownVariables() []string {
	var known, unknown []string
	for _, s := range new(Config).Settings() {
		known = append(known, variables(s.Key)...)
	}
	for _, assignment := range os.Environ() {
		if name, _, _ := strings.Cut(assignment, "="); strings.HasPrefix(name, variablePrefix) && !slices.Contains(known, name) {
			unknown = append(unknown, name)
		}
	}
	return unknown
}

// sources knows where each setting comes from.
type sources struct {
	viper     *viper.Viper
	file      *file
	overrides map[string]string
}

// Load returns base with settings from a file, if path is not empty, from LEVYFIT_
// variables, which beat it, and from overrides, which beat both.
func Load(base Config, path string, overrides []Override) (Config, error) {
	settings := base.Settings()
	from := sources{viper: viper.New(), overrides: map[string]string{}}
	if path != "" {
		var err error
		if from.file, err = readFile(path); err != nil {
			return base, err
		}
		if err := from.file.load(from.viper, settings); err != nil {
			return base, err
		}
	}
	if err := from.override(&base, overrides); err != nil {
		return base, err
	}
	for _, s := range settings {
		if err := from.apply(s); err != nil {
			return base, err
		}
	}
	if e := base.check(); e != nil {
		name := strings.TrimRight(strings.Fields(e.err.Error())[0], ":")
		if origin, _ := from.origin(joinKey(e.section, name)); origin != "" {
			return base, fmt.Errorf("%s: %w", origin, e)
		}
		return base, e
	}
	return base.Shared(), nil
}

// override records the overrides. The last one for a key wins, except that those
// of a list add up.
func (from sources) override(c *Config, overrides []Override) error {
	lists := map[string][]any{}
	for _, o := range overrides {
		s, known := c.Find(o.Key)
		switch {
		case !known || s.IsSection():
			return fmt.Errorf("%s: %w", o.Origin, unknownKey(o.Key, slices.DeleteFunc(c.Settings(), Setting.IsSection)))
		case s.Value.Kind() == reflect.Slice:
			lists[o.Key] = append(lists[o.Key], o.Value)
			from.viper.Set(o.Key, lists[o.Key])
		default:
			from.viper.Set(o.Key, o.Value)
		}
		from.overrides[o.Key] = o.Origin
	}
	return nil
}

func (from sources) apply(s Setting) error {
	if s.IsSection() {
		return nil
	}
	if err := from.viper.BindEnv(append([]string{s.Key}, variables(s.Key)...)...); err != nil {
		return err
	}
	raw := from.viper.Get(s.Key)
	if raw == nil {
		return nil
	}
	if err := s.set(raw); err != nil {
		origin, _ := from.origin(s.Key)
		return fmt.Errorf("%s: %w", origin, err)
	}
	if !s.isPath {
		return nil
	}
	if _, inFile := from.origin(s.Key); inFile && s.Value.Kind() == reflect.String {
		s.Value.SetString(from.file.resolve(s.Value.String()))
	} else if inFile {
		for i := range s.Value.Len() {
			s.Value.Index(i).SetString(from.file.resolve(s.Value.Index(i).String()))
		}
	}
	return nil
}

// origin names the strongest source of a key, or is empty for a default.
func (from sources) origin(key string) (origin string, inFile bool) {
	if origin, ok := from.overrides[key]; ok {
		return origin, false
	}
	for _, name := range variables(key) {
		if os.Getenv(name) != "" {
			return name, false
		}
	}
	if from.file != nil && from.viper.InConfig(key) {
		return from.file.place(key), true
	}
	return "", false
}
