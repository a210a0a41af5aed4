package main

import (
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/warning"
)

// settings gives a command its config flags, and resolves them.
type settings struct {
	cmd      *cobra.Command
	defaults config.Config
	file     string
	sets     []string
	columns  string
	// keys holds the settings that have a flag of their own.
	keys []string
}

func newSettings(cmd *cobra.Command, defaults config.Config, keys ...string) *settings {
	s := &settings{cmd: cmd, defaults: defaults}
	cmd.Flags().StringVar(&s.file, "config", "", "read settings from a YAML, TOML or JSON `file`")
	cmd.Flags().StringArrayVar(&s.sets, "set", nil, "set any setting, as `key=value`; 'levyfit init' lists them")
	return s.withFlags(append(keys, "seed", "workers")...)
}

func flagName(key string) string {
	return strings.ReplaceAll(key[strings.LastIndex(key, ".")+1:], "_", "-")
}

// withFlags adds a flag for each setting, named after the last part of its key.
func (s *settings) withFlags(keys ...string) *settings {
	flags := s.cmd.Flags()
	for _, setting := range s.defaults.Settings() {
		key := setting.Key
		if !slices.Contains(keys, key) {
			continue
		}
		name, help := flagName(key), strings.TrimSuffix(setting.Describe(), ".")
		help = strings.ToLower(help[:1]) + help[1:]
		switch v := setting.Value; v.Kind() {
		case reflect.Float64:
			flags.Float64(name, v.Float(), help)
		case reflect.Int:
			flags.Int(name, int(v.Int()), help)
		case reflect.Uint64:
			flags.Uint64(name, v.Uint(), help)
		default:
			flags.String(name, v.String(), help)
		}
	}
	s.keys = append(s.keys, keys...)
	return s
}

// withSection adds a flag for every setting of a section.
func (s *settings) withSection(section string) *settings {
	var keys []string
	for _, setting := range s.defaults.Settings() {
		if strings.HasPrefix(setting.Key, section+".") {
			keys = append(keys, setting.Key)
		}
	}
	return s.withFlags(keys...)
}

func (s *settings) withInputFlags() *settings {
	s.cmd.Flags().StringVar(&s.columns, "columns", "", "columns by name or by position from 1, as `track=2,t=3,x=4,y=5,z=6`")
	return s.withFlags("input.frame_interval", "input.pixel_size", "input.z_size")
}

// overrides returns the settings of the command line; a setting's own flag beats --set.
func (s *settings) overrides() ([]config.Override, error) {
	var overrides []config.Override
	for _, assignment := range s.sets {
		o, err := config.ParseSet(assignment)
		if err != nil {
			return nil, usageError("%w", err)
		}
		overrides = append(overrides, o)
	}
	if _, err := ingest.ParseColumns(s.columns); err != nil {
		return nil, usageError("--%w", err)
	}
	for item := range strings.SplitSeq(s.columns, ",") {
		if role, column, ok := strings.Cut(item, "="); ok {
			key := "input.columns." + strings.ToLower(strings.TrimSpace(role))
			overrides = append(overrides, config.Override{Key: key, Value: strings.TrimSpace(column), Origin: "--columns"})
		}
	}
	for _, key := range s.keys {
		if flag := s.cmd.Flags().Lookup(flagName(key)); flag.Changed {
			overrides = append(overrides, config.Override{Key: key, Value: flag.Value.String(), Origin: "--" + flag.Name})
		}
	}
	return overrides, nil
}

// load resolves the settings. Inputs, if any, replace those of the config file.
func (s *settings) load(inputs []string) (config.Config, error) {
	overrides, err := s.overrides()
	if err != nil {
		return config.Config{}, err
	}
	for _, name := range config.UnknownVariables() {
		warn(s.cmd, warning.UnknownVariable.New("%s is no setting, and is ignored; input.pixel_size, say, is %s.", name, config.Variable("input.pixel_size")))
	}
	c, err := config.Load(s.defaults, s.file, overrides)
	if len(inputs) > 0 {
		c.Inputs = inputs
	}
	c.Input.Stdin = s.cmd.InOrStdin()
	return c, err
}
