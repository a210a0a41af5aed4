// Levyfit fits a correlated Lévy walk to tracks of moving organisms, and checks
// the fit. Run "levyfit help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/internal/text"
)

// Exit statuses.
const (
	exitFailure = 1 // bad input, config or I/O
	exitUsage   = 2
	exitCheck   = 3 // a failed check, or a verdict other than pass under --strict
	// exitInterrupted is the shell's own status for Ctrl-C.
	exitInterrupted = 130
)

// An exitError ends the program with its own status.
type exitError struct {
	status int
	error
}

func (e exitError) Unwrap() error { return e.error }

func usageError(format string, args ...any) error {
	return exitError{exitUsage, fmt.Errorf(format, args...)}
}

// afterSaving marks an error, if any, that comes once the results are replaced. A late Ctrl-C then cannot claim that they are untouched.
func afterSaving(err error) error {
	if err == nil {
		return nil
	}
	return exitError{exitFailure, err}
}

func main() {
	tuneCollector()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once
	os.Exit(run(ctx, os.Stdin, os.Stdout, os.Stderr, os.Args[1:]))
}

// run carries out a command line and returns its exit status.
func run(ctx context.Context, stdin io.Reader, stdout, stderr io.Writer, args []string) (status int) {
	defer func() {
		if r := recover(); r != nil {
			fmt.Fprintf(stderr, "levyfit: internal error: %v; please report it with the command and the input\n", r)
			status = exitFailure
		}
	}()
	root := newRoot()
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	root.SetArgs(append([]string{}, args...))
	// Whatever goes wrong before a command's own work begins is a fault of usage.
	began := false
	root.PersistentPreRun = func(*cobra.Command, []string) { began = true }

	cmd, err := root.ExecuteContextC(ctx)
	var exit exitError
	switch {
	case err == nil:
		return 0
	case errors.As(err, &exit):
		status = exit.status
	case ctx.Err() != nil:
		status, err = exitInterrupted, errors.New("interrupted; earlier results are untouched")
	case !began || errors.Is(err, pipeline.ErrNoInput):
		status = exitUsage
	default:
		status = exitFailure
	}
	fmt.Fprintln(stderr, "levyfit:", text.Printable(err.Error()))
	if status == exitUsage {
		fmt.Fprintf(stderr, "See '%s --help'.\n", cmd.CommandPath())
	}
	return status
}

// plainFlagError says what a flag takes, in place of the words of the parser of numbers.
func plainFlagError(_ *cobra.Command, err error) error {
	bad, ok := errors.AsType[*pflag.InvalidValueError](err)
	if !ok {
		return err
	}
	expected, known := map[string]string{
		"float64":      "a number, with a decimal point and without a unit, as in 0.65",
		"float64Slice": "numbers with decimal points and commas between them, as in 0.5,10,200",
		"int":          "a whole number in plain digits, of at most 2147483647",
		"uint64":       "a whole number in plain digits, 0 or more",
		"bool":         "true or false",
	}[bad.GetFlag().Value.Type()]
	if !known {
		return err
	}
	return fmt.Errorf("--%s is %q; it must be %s", bad.GetFlag().Name, bad.GetValue(), expected)
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "levyfit",
		Short: "Fit a correlated Lévy walk to tracks of moving organisms, and check the fit",
		Long: "Levyfit fits a correlated Lévy walk to tracks of moving organisms, and checks the fit.\n" +
			"Try 'levyfit demo', then 'levyfit inspect FILE' and 'levyfit run FILE --out DIR'.",
		Version:       pipeline.Version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(plainFlagError)
	root.PersistentFlags().BoolP("quiet", "q", false, "print no progress, warnings or summary")
	for _, group := range []struct {
		title    string
		commands []*cobra.Command
	}{
		{"Analysis", []*cobra.Command{demoCommand(), runCommand(), measureCommand(), initCommand()}},
		{"Many data sets", []*cobra.Command{batchCommand(), mergeCommand(), compareCommand(), checkCommand()}},
		{"Single steps", []*cobra.Command{inspectCommand(), segmentCommand(), tailCommand()}},
		{"Theory", []*cobra.Command{simulateCommand(), predictCommand(), planCommand()}},
	} {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title + ":"})
		for _, cmd := range group.commands {
			cmd.GroupID = group.title
			root.AddCommand(cmd)
		}
	}
	return root
}
