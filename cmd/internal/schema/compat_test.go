package schema_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/schema"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// eachStored runs a test on the matching files of every version, with the file's content.
func eachStored(t *testing.T, pattern string, test func(t *testing.T, path string, stored any)) {
	paths := Must(filepath.Glob(filepath.Join(compat(t), "v*", pattern)))
	if len(paths) == 0 {
		t.Fatalf("no %s is stored", pattern)
	}
	for _, path := range paths {
		t.Run(Must(filepath.Rel(compat(t), path)), func(t *testing.T) { test(t, path, decode(t, Must(os.ReadFile(path)))) })
	}
}

// lost lists what was stored and is now missing or different. New keys are no loss.
func lost(path string, stored, now any) (losses []string) {
	switch stored := stored.(type) {
	case map[string]any:
		if now, ok := now.(map[string]any); ok {
			for key, value := range stored {
				if kept, ok := now[key]; ok {
					losses = append(losses, lost(path+"."+key, value, kept)...)
				} else {
					losses = append(losses, path+"."+key+" is gone")
				}
			}
			return losses
		}
	case []any:
		if now, ok := now.([]any); ok && len(now) == len(stored) || now == nil && len(stored) == 0 {
			for i, value := range stored {
				losses = append(losses, lost(fmt.Sprint(path, ".", i), value, now[i])...)
			}
			return losses
		}
	default:
		if stored == now {
			return nil
		}
	}
	return []string{fmt.Sprintf("%s was %v, and is %v", path, stored, now)}
}

func TestEveryKindOfLossIsSeen(t *testing.T) {
	stored := decode(t, []byte("{a: {b: 1, c: null}, d: [1, {e: x}]}"))
	for now, want := range map[string]int{
		"{a: {b: 1, c: null, new: 2}, d: [1, {e: x}]}": 0,
		"{a: {b: 1}, d: [1, {e: x}]}":                  1,
		"{a: {b: 2, c: 0}, d: [1, {e: z}]}":            3,
		"{a: null, d: [1]}":                            2,
	} {
		if losses := lost("", stored, decode(t, []byte(now))); len(losses) != want {
			t.Errorf("%s: %q, want %d losses", now, losses, want)
		}
	}
}

// contrary returns the defaults with every stored setting changed, so that a
// value which is not read cannot be right by chance.
func contrary(stored any) config.Config {
	c := config.Defaults()
	var change func(prefix string, section map[string]any)
	change = func(prefix string, section map[string]any) {
		for key, value := range section {
			s, known := c.Find(prefix + key)
			switch {
			case !known:
			case s.IsSection():
				change(s.Key+".", value.(map[string]any))
			case s.Value.Kind() == reflect.Bool:
				s.Value.SetBool(value != true)
			case s.Value.Kind() == reflect.String:
				s.Value.SetString("unread")
			case s.Value.Kind() == reflect.Slice:
				s.Value.Set(reflect.ValueOf([]string{"unread"}))
			default:
				s.Value.Set(reflect.ValueOf(12345).Convert(s.Value.Type()))
			}
		}
	}
	change("", stored.(map[string]any))
	return c
}

func TestStoredConfigsAreReadWhole(t *testing.T) {
	eachStored(t, "config.yaml", func(t *testing.T, path string, stored any) {
		if err := compile(t, schema.Config()).Validate(stored); err != nil {
			t.Error(err)
		}
		t.Chdir(filepath.Dir(path)) // so that the paths in it resolve to themselves
		c := Must(config.Load(contrary(stored), filepath.Base(path), nil))
		if losses := lost("config", stored, decode(t, encode(c))); losses != nil {
			t.Error(strings.Join(losses, "\n"))
		}
	})
}

func TestStoredResultsAreReadWhole(t *testing.T) { eachStored(t, "results*.json", readWhole) }

func readWhole(t *testing.T, path string, stored any) {
	if err := compile(t, schema.Results()).Validate(stored); err != nil {
		t.Error(err)
	}
	if losses := lost("results", stored, decode(t, encode(Must(pipeline.ReadResults(path))))); losses != nil {
		t.Error(strings.Join(losses, "\n"))
	}
}

// The stored walk must still mean what it meant: it gives back the estimates stored beside it.
func TestPredictReadsStoredResults(t *testing.T) {
	eachStored(t, "results.json", func(t *testing.T, path string, stored any) {
		prediction := decode(t, Output(t, ".", "levyfit", "predict", "--from", path, "--time", "5", "--json"))
		for _, key := range []string{"alpha", "mu", "gamma", "psi", "d2", "d_1_alpha"} {
			want := at(stored, "estimates."+key+".value").(float64)
			got, _ := at(prediction, key).(float64)
			Near(t, key, got, want, 1e-6*math.Abs(want))
		}
	})
}
