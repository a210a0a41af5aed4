package main

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/levyfit/levyfit/internal/testutil"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"levyfit": main})
}

// scriptCommands adds to the script language:
//
//	status N ARG...            run levyfit, and require the exit status N
//	near FILE PATH WANT TOL    require a number in a JSON file, at a dotted path
//	sameresults A B            require two results.json to agree apart from provenance
var scriptCommands = map[string]func(*testscript.TestScript, bool, []string){
	"status": func(ts *testscript.TestScript, _ bool, args []string) {
		status := 0
		var exit *exec.ExitError
		if err := ts.Exec("levyfit", args[1:]...); errors.As(err, &exit) {
			status = exit.ExitCode()
		} else {
			ts.Check(err)
		}
		if strconv.Itoa(status) != args[0] {
			ts.Fatalf("exit status %d, want %s", status, args[0])
		}
	},
	"near": func(ts *testscript.TestScript, _ bool, args []string) {
		value := readJSON(ts, args[0])
		for key := range strings.SplitSeq(args[1], ".") {
			switch v := value.(type) {
			case []any:
				value = v[testutil.Must(strconv.Atoi(key))]
			case map[string]any:
				value = v[key]
			}
		}
		want, tolerance := testutil.Must(strconv.ParseFloat(args[2], 64)), testutil.Must(strconv.ParseFloat(args[3], 64))
		if got, ok := value.(float64); !ok || math.Abs(got-want) > tolerance {
			ts.Fatalf("%s is %v, want %g ± %g", args[1], value, want, tolerance)
		}
	},
	"sameresults": func(ts *testscript.TestScript, _ bool, args []string) {
		a, b := readJSON(ts, args[0]).(map[string]any), readJSON(ts, args[1]).(map[string]any)
		for key := range a {
			if key != "provenance" && !reflect.DeepEqual(a[key], b[key]) {
				ts.Fatalf("%s differs:\n%v\n%v", key, a[key], b[key])
			}
		}
	},
}

func readJSON(ts *testscript.TestScript, name string) (value any) {
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(name)), &value))
	return value
}

func runScripts(t *testing.T, dir string) {
	t.Helper()
	testscript.Run(t, testscript.Params{Dir: dir, Cmds: scriptCommands, Setup: func(env *testscript.Env) error {
		env.Setenv("ROOT", testutil.Root(t))
		return nil
	}})
}

func TestScripts(t *testing.T) { runScripts(t, "testdata") }

func TestAnInterruptedRunLeavesEarlierResults(t *testing.T) {
	dir := t.TempDir()
	earlier := filepath.Join(dir, "results.json")
	if err := os.WriteFile(earlier, []byte("earlier"), 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var output strings.Builder
	status := run(ctx, nil, &output, &output, []string{"demo", "--out", dir})
	if got := string(testutil.Must(os.ReadFile(earlier))); status != exitInterrupted || got != "earlier" {
		t.Errorf("status %d, results %q, output %q", status, got, output.String())
	}
}
