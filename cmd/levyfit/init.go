package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
)

func initCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "init [INPUT]",
		Short:   "Print a commented config, for an input if one is named",
		Example: "  levyfit init spots.csv --frame-interval 0.05 > lab.yaml",
	}
	s := newSettings(cmd, config.Defaults()).withInputFlags()
	out := cmd.Flags().String("out", "-", "new `file` for the config; - is standard output")
	cmd.RunE = func(cmd *cobra.Command, inputs []string) error {
		c, err := s.load(inputs)
		if err != nil {
			return err
		}
		var heading strings.Builder
		if len(inputs) > 0 {
			if err := describeInput(cmd, c, &heading); err != nil {
				return err
			}
		}
		write := func(w io.Writer) error {
			if _, err := io.WriteString(w, heading.String()); err != nil {
				return err
			}
			return c.WriteYAML(w)
		}
		if *out == "-" {
			return write(cmd.OutOrStdout())
		}
		if _, err := os.Lstat(*out); err == nil {
			return fmt.Errorf("%s exists, and is left as it is; choose another --out", *out)
		}
		for i, input := range c.Inputs {
			c.Inputs[i] = relativeTo(filepath.Dir(*out), input)
		}
		return atomicfile.Write(cmd.Context(), atomicfile.File{Path: *out, Write: write})
	}
	return cmd
}

// describeInput writes how the input is read, as comment lines.
func describeInput(cmd *cobra.Command, c config.Config, w io.Writer) error {
	data, err := pipeline.Read(cmd.Context(), c)
	if err != nil {
		return err
	}
	warn(cmd, data.Warnings...)
	var summary strings.Builder
	if err := data.Summary.WriteText(&summary); err != nil {
		return err
	}
	// YAML also ends a comment at the Unicode line separators.
	for _, line := range strings.FieldsFunc(summary.String(), func(r rune) bool { return r == '\n' || r == '\u2028' || r == '\u2029' }) {
		fmt.Fprintln(w, "#", line)
	}
	_, err = fmt.Fprintln(w)
	return err
}

// relativeTo returns path as it is reached from dir.
func relativeTo(dir, path string) string {
	from, dirErr := filepath.Abs(dir)
	to, pathErr := filepath.Abs(path)
	relative, err := filepath.Rel(from, to)
	if filepath.IsAbs(path) || path == "-" || dirErr != nil || pathErr != nil || err != nil {
		return path
	}
	return filepath.ToSlash(relative)
}
