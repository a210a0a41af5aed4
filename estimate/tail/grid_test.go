package tail

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	. "github.com/levyfit/levyfit/internal/testutil"
)

func storedValues(name string) (d Data) {
	for word := range strings.FieldsSeq(string(Must(os.ReadFile(filepath.Join("testdata", name))))) {
		d.Values = append(d.Values, Must(strconv.ParseFloat(word, 64)))
	}
	return d
}

func TestWholeFramesThatWereRounded(t *testing.T) {
	f := Must(Estimate(t.Context(), storedValues("durations-30fps-rounded-to-ms.txt"), Options{}))
	Near(t, "step", f.Step, 1.0/30, 1e-5)
	Near(t, "exponent", f.Exponent.Value, 2.409, 0.001)

	// Differences of rounded times are on the grid too, and values that are merely rounded are not.
	rng := rand.New(rand.NewPCG(1, 0))
	var differences, free Data
	for range 2000 {
		start, x := float64(rng.IntN(1000)), 1+3*rng.ExpFloat64()
		differences.Values = append(differences.Values, (math.Round((start+math.Floor(x))*1000/30)-math.Round(start*1000/30))/1000)
		free.Values = append(free.Values, math.Round(x*1000/30)/1000)
	}
	Near(t, "step of differences", Must(Estimate(t.Context(), differences, Options{Law: Exponential})).Step, 1.0/30, 1e-4)
	Near(t, "step of free values", Must(Estimate(t.Context(), free, Options{Law: Exponential})).Step, 0.001, 1e-9)
}

func TestABoundedLawMayBeFlatterThanOneOverX(t *testing.T) {
	bounded := Options{Law: Pareto, Xmin: 1, Xmax: 100}
	Near(t, "exponent", Must(Estimate(t.Context(), storedValues("truncated-exponent-below-1.txt"), bounded)).Exponent.Value, 0.706, 0.001)

	// Every whole number once is the discrete law with the exponent 0.
	var even Data
	for k := range 100 {
		even.Values = append(even.Values, float64(k+1))
	}
	bounded.Discrete = new(true)
	Near(t, "exponent of an even law", Must(Estimate(t.Context(), even, bounded)).Exponent.Value, 0, 0.001)
}
