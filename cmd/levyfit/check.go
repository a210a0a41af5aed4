package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
	"github.com/levyfit/levyfit/cmd/internal/check"
	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/stored"
)

type checkOptions struct {
	results, expect, against, junit string
	tolerances                      []string
	verbose, asJSON                 bool
}

func checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check RESULTS [EXPECTATIONS] [EARLIER]",
		Short: "Hold results against expectations or earlier results, for CI",
		Long: "Check holds a results.json, its folder or a batch folder against an expectations file or earlier results.\n" +
			"It exits with status 3 if a check fails. An expectations file is YAML or JSON:\n\n" +
			"  regime: levy\n  verdict: pass\n  estimates:\n    alpha: [0.4, 0.6]\n    mu: {value: 1, tolerance: 10%}\n" +
			"  warnings: {absent: [drift, poor_fit]}",
		Example: "  levyfit check results --expect expect.yaml --junit check.xml\n" +
			"  levyfit check results --against earlier/results.json --tolerance 5% --tolerance alpha=0.02",
		Args: cobra.RangeArgs(1, 3),
	}
	var o checkOptions
	flags := cmd.Flags()
	flags.StringVar(&o.expect, "expect", "", "expectations `file`")
	flags.StringVar(&o.against, "against", "", "earlier `results`: a results.json, its folder or a batch folder")
	flags.StringSliceVar(&o.tolerances, "tolerance", nil, "`size` of a change that --against allows: 5%, 1se, alpha=0.02 (default 1%; 0.01 for alpha and psi)")
	flags.StringVar(&o.junit, "junit", "", "write JUnit XML to this `file`")
	flags.BoolVarP(&o.verbose, "verbose", "v", false, "list the checks that passed too")
	flags.BoolVar(&o.asJSON, "json", false, "print JSON")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := o.place(args); err != nil {
			return err
		}
		standard, err := o.standard()
		if err != nil {
			return err
		}
		sets, _, err := stored.Read(o.results)
		if err != nil {
			return err
		}
		return o.deliver(cmd, check.Run(sets, standard))
	}
	return cmd
}

// place gives each argument its role. Expectations may stand anywhere; of two
// results, the second is the earlier.
func (o *checkOptions) place(args []string) error {
	for _, arg := range args {
		role, name := &o.against, "earlier results"
		if isExpectations(arg) && (len(args) > 1 || o.expect == "" && o.against == "") {
			role, name = &o.expect, "expectations file"
		} else if o.results == "" {
			role = &o.results
		}
		if *role != "" {
			return usageError("%s and %s are both given as the %s; check takes one result or batch at a time", *role, arg, name)
		}
		*role = arg
	}
	switch {
	case o.results == "":
		return usageError("no results to check: name a results.json, its folder or a batch folder")
	case o.expect == "" && o.against == "":
		return usageError("nothing to check against: give --expect FILE or --against EARLIER")
	case o.against == "" && o.tolerances != nil:
		return usageError("--tolerance goes with --against; an expectations file holds its own")
	case o.junit != "" && (filepath.Base(o.junit) == pipeline.ResultsFile || slices.ContainsFunc([]string{o.results, o.expect, o.against}, sameFileAs(o.junit))):
		return usageError("--junit would replace %s; name a new file, such as check.xml", o.junit)
	}
	return nil
}

func sameFileAs(a string) func(b string) bool {
	return func(b string) bool {
		first, errA := os.Stat(a)
		second, errB := os.Stat(b)
		return errA == nil && errB == nil && os.SameFile(first, second)
	}
}

// isExpectations tells an expectations file from results, which may be JSON too.
func isExpectations(path string) bool {
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case extension == ".yaml" || extension == ".yml":
		return true
	case extension == ".csv" || filepath.Base(path) == pipeline.ResultsFile:
		return false
	}
	content, err := config.ReadText(path)
	var results struct {
		Version int `json:"schema_version"`
	}
	return err == nil && (json.Unmarshal(content, &results) != nil || results.Version == 0)
}

func (o *checkOptions) standard() (s check.Standard, err error) {
	if s.Tolerances, err = check.ParseTolerances(o.tolerances); err != nil {
		return s, usageError("--tolerance: %w", err)
	}
	if o.against != "" {
		if s.Earlier, _, err = stored.Read(o.against); err != nil {
			return s, err
		}
	}
	if o.expect == "" {
		return s, nil
	}
	if s.Expected, err = check.ReadExpectations(o.expect); err != nil {
		if _, _, notResults := stored.Read(o.expect); notResults == nil {
			err = usageError("%s holds results, not expectations; give it as --against", o.expect)
		}
	}
	return s, err
}

func (o *checkOptions) deliver(cmd *cobra.Command, r *check.Report) (err error) {
	if o.asJSON {
		err = pipeline.WriteJSON(cmd.OutOrStdout(), r)
	} else if r.Failures > 0 || !quiet(cmd) {
		err = r.WriteText(cmd.OutOrStdout(), o.verbose)
	}
	if o.junit != "" {
		err = errors.Join(err, atomicfile.Write(cmd.Context(), atomicfile.File{Path: o.junit, Write: r.WriteJUnit}))
	}
	if err == nil && r.Failures > 0 {
		return exitError{exitCheck, fmt.Errorf("%d of %d checks failed", r.Failures, r.Checks)}
	}
	return err
}
