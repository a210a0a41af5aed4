package tail

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

	. "github.com/levyfit/levyfit/internal/testutil"
)

func TestExponentIsRecovered(t *testing.T) {
	const n = 20000
	// Standard errors: a/√n for Pareto and a(1+a)/√n for Lomax, with a = 1.5; the
	// others allow for the values that are lost.
	for name, c := range map[string]struct {
		data Data
		o    Options
		body Law
		se   float64
	}{
		"lomax":                    {generate(lomaxValue, n, 1), Options{}, Lomax, 0.027},
		"pareto":                   {generate(paretoValue, n, 1), Options{}, Pareto, 0.011},
		"hump":                     {generate(burrValue, n, 1), Options{}, Burr, 0.02},
		"whole frames":             {generate(framesValue, n, 1), Options{}, Lomax, 0.032},
		"censored":                 {watched(generate(lomaxValue, n, 1), 5, 1), Options{}, Lomax, 0.04},
		"lomax in a range":         {generate(lomaxValue, n, 1), Options{Law: Lomax, Xmin: 0.1, Xmax: 20}, Lomax, 0.045},
		"zipf":                     {generate(zipfValue, n, 1), Options{Law: Pareto, Xmin: 1}, Pareto, 0.012},
		"zipf, censored":           {watched(generate(zipfValue, n, 1), 3, 1), Options{Law: Pareto, Xmin: 1}, Pareto, 0.014},
		"zipf, truncated":          {generate(zipfValue, n, 1), Options{Law: Pareto, Xmin: 1, Xmax: 6}, Pareto, 0.017},
		"pareto, truncated":        {generate(paretoValue, n, 1), Options{Law: Pareto, Xmin: 1, Xmax: 5}, Pareto, 0.018},
		"censored below xmax":      {watched(generate(paretoValue, n, 1), 4, 1), Options{Law: Pareto, Xmin: 1, Xmax: 5}, Pareto, 0.03},
		"scanned, censored, ended": {watched(generate(paretoValue, n, 1), 20, 1), Options{Law: Pareto, Xmax: 20}, Pareto, 0.02},
	} {
		f := mustFit(t, c.data, c.o)
		Near(t, name, f.Exponent.Value, 2.5, 3.5*c.se)
		low, high := f.Exponent.Interval()
		Near(t, name+": half width", (high-low)/2, 2*c.se, 0.7*c.se)
		if f.Body != c.body {
			t.Errorf("%s: body %s, want %s", name, f.Body, c.body)
		}
	}
}

func TestDefaultFitIsUnbiased(t *testing.T) {
	var exponents []float64
	for seed := range uint64(16) {
		exponents = append(exponents, mustFit(t, generate(lomaxValue, 20000, seed), Options{}).Exponent.Value)
	}
	Near(t, "mean exponent", stat.Mean(exponents, nil), 2.5, 0.03)
}

func TestClosedFormEstimates(t *testing.T) {
	d := watched(generate(exponentialValue, 3000, 1), 3, 1)
	var total, whole float64
	for i, x := range d.Values {
		if total += x; !d.Censored[i] {
			whole++
		}
	}
	f := mustFit(t, d, Options{Law: Exponential})
	Near(t, "exponential scale", f.Parameters[0].Value, total/whole, 1e-4)
	Near(t, "log likelihood", f.LogLikelihood, -whole*(1+math.Log(total/whole)), 1e-4)

	d = generate(logNormalValue, 3000, 1)
	var logs []float64
	for _, x := range d.Values {
		logs = append(logs, math.Log(x))
	}
	mean, spread := stat.PopMeanStdDev(logs, nil)
	f = mustFit(t, d, Options{Law: LogNormal})
	Near(t, "log median", math.Log(f.Parameters[0].Value), mean, 1e-4)
	Near(t, "log-normal shape", f.Parameters[1].Value, spread, 1e-4)

	f = mustFit(t, Data{Values: []float64{0.5, 1.5, 3, 6}}, Options{Law: Pareto, Xmin: 1.5})
	Near(t, "Hill's estimate", f.Exponent.Value, 1+3/math.Log(8), 1e-12)
}

func TestOtherLawsAreRecoveredAndFit(t *testing.T) {
	for _, c := range []struct {
		law  Law
		g    generator
		want []float64
	}{
		{Gamma, func(rng *rand.Rand) float64 { return exponentialValue(rng) + exponentialValue(rng) }, []float64{2, 2}},
		{TwoExponential, twoExponentialValue, []float64{1, 0.8, 10, 0.2}},
		{ThreeExponential, func(rng *rand.Rand) float64 { return rng.ExpFloat64() * math.Pow(20, float64(rng.IntN(3))) },
			[]float64{1, 1. / 3, 20, 1. / 3, 400, 1. / 3}},
		{PowerCutoff, cutOffValue, []float64{0.5, 1, 5}},
		{PowerCutoff, func(rng *rand.Rand) float64 { return min(paretoValue(rng), 1+5*rng.ExpFloat64()) }, []float64{5}},
	} {
		f := mustFit(t, generate(c.g, 5000, 1), Options{Law: c.law})
		b := Bootstrap{Resamples: 40, Seed: 1}
		for i, p := range Must(f.Resample(t.Context(), b)).Parameters {
			low, high := p.Interval()
			if Near(t, string(c.law)+" "+p.Name, p.Value, c.want[i], high-low); high-low > 3*c.want[i] {
				t.Errorf("%s: %s is %v", c.law, p.Name, &p.Quantity)
			}
		}
		// A true law's distance is under 1.36/√n in 95% of samples, even unfitted.
		Near(t, string(c.law)+" distance", f.Distance, 0, 1.36/math.Sqrt(5000))
	}
}

// plainScan is the scan as published, in quadratic time.
func plainScan(values []float64) (xmin, exponent, least float64) {
	values, least = slices.Sorted(slices.Values(values)), math.Inf(1)
	for i, start := range values[:len(values)-fewestValues+1] {
		if i > 0 && values[i-1] == start {
			continue
		}
		var logs, distance float64
		n := float64(len(values) - i)
		for _, x := range values[i:] {
			logs += math.Log(x / start)
		}
		for k, x := range values[i:] {
			distance = max(distance, math.Abs(1-math.Pow(start/x, n/logs)-float64(k)/n))
		}
		if distance < least {
			xmin, exponent, least = start, 1+n/logs, distance
		}
	}
	return xmin, exponent, least
}

func TestScanMatchesThePlainOne(t *testing.T) {
	tied := func(rng *rand.Rand) float64 { return math.Ceil(30 * lomaxValue(rng)) }
	for seed := range uint64(20) {
		d := generate([]generator{lomaxValue, paretoValue, logNormalValue, exponentialValue, tied}[seed%5], 700, seed)
		f := mustFit(t, d, Options{Law: Pareto, Discrete: new(false)})
		xmin, exponent, distance := plainScan(d.Values)
		Near(t, "xmin", f.Xmin, xmin, 0)
		Near(t, "exponent", f.Exponent.Value, exponent, 1e-9)
		Near(t, "distance", f.Distance, distance, 1e-9)
	}
}

func TestZetaRatio(t *testing.T) {
	for _, s := range []float64{1.0001, 1.5, 2.5, 7, 40} {
		for _, q := range []float64{1, 2, 9, 15, 100, 1e5} {
			Near(t, "ζ", zetaRatio(s, q)*math.Pow(q, -s)/mathext.Zeta(s, q), 1, 1e-9)
		}
	}
}

func TestBoundaryLaw(t *testing.T) {
	// Critical values of Kodde and Palm 1986.
	Near(t, "one parameter", boundaryP(2.706, 1), 0.05, 1e-4)
	Near(t, "two parameters", boundaryP(5.138, 2), 0.05, 1e-4)
}

// Under a true law a p-value is uniform, so the mean of 24 is 0.5 ± 0.06.
func TestPValuesAreUniform(t *testing.T) {
	for name, c := range map[string]struct {
		g     generator
		watch float64
		o     Options
	}{
		"lomax, censored":   {lomaxValue, 2, Options{Law: Lomax}},
		"whole frames":      {framesValue, 0, Options{Law: Lomax}},
		"scanned":           {paretoValue, 0, Options{Law: Pareto}},
		"scanned, censored": {paretoValue, 5, Options{Law: Pareto}},
		"zipf":              {zipfValue, 5, Options{Law: Pareto, Xmin: 1}},
		"truncated":         {paretoValue, 8, Options{Law: Pareto, Xmin: 1, Xmax: 5}},
	} {
		var ps []float64
		for seed := range uint64(24) {
			d := generate(c.g, 200, seed)
			if c.watch > 0 {
				d = watched(d, c.watch, seed)
			}
			ps = append(ps, Must(mustFit(t, d, c.o).PValue(t.Context(), Bootstrap{Resamples: 40, Seed: seed})).P)
		}
		Near(t, name, stat.Mean(ps, nil), 0.5, 0.2)
	}
}

func TestVerdicts(t *testing.T) {
	aboveThreshold := func(rng *rand.Rand) (x float64) {
		for x < 10 {
			x = logNormalValue(rng)
		}
		return x
	}
	for name, c := range map[string]struct {
		g    generator
		n    int
		o    Options
		want Support
	}{
		"lomax":               {lomaxValue, 10000, Options{}, Supported},
		"pareto":              {paretoValue, 10000, Options{Law: Pareto, Xmin: 1}, Supported},
		"few":                 {lomaxValue, 30, Options{}, Undetermined},
		"lomax as pareto":     {lomaxValue, 10000, Options{Law: Pareto, Xmin: 0.5}, Undetermined},
		"exponential":         {exponentialValue, 3000, Options{}, NotSupported},
		"two-exponential":     {twoExponentialValue, 5000, Options{}, NotSupported},
		"lognormal":           {logNormalValue, 5000, Options{Law: LogNormal}, NotSupported},
		"truncated lognormal": {aboveThreshold, 3000, Options{}, NotSupported},
		"cut off":             {cutOffValue, 10000, Options{}, NotSupported},
	} {
		if got := judge(t, mustFit(t, generate(c.g, c.n, 1), c.o), 120, 1); got.PowerLaw != c.want {
			t.Errorf("%s: %+v, want %s", name, got, c.want)
		}
	}
}

func TestDiscreteness(t *testing.T) {
	scaled := func(g generator, by float64) generator { return func(rng *rand.Rand) float64 { return by * g(rng) } }
	for name, c := range map[string]struct {
		g        generator
		discrete *bool
		step     float64
	}{
		"counts":           {zipfValue, nil, 1},
		"frames of 20":     {scaled(zipfValue, 20), nil, 20},
		"frames of 1/30":   {func(rng *rand.Rand) float64 { return math.Round(zipfValue(rng)/30*1e4) / 1e4 }, nil, 1. / 30},
		"large numbers":    {func(rng *rand.Rand) float64 { return math.Round(1e4 * paretoValue(rng)) }, nil, 0},
		"large, as asked":  {func(rng *rand.Rand) float64 { return math.Round(1e4 * paretoValue(rng)) }, new(true), 1},
		"counts, as asked": {zipfValue, new(false), 0},
		"measurements":     {paretoValue, nil, 0},
	} {
		Near(t, name, mustFit(t, generate(c.g, 2000, 1), Options{Law: Pareto, Discrete: c.discrete}).Step, c.step, 1e-5)
	}
}

func TestEveryValueIsCounted(t *testing.T) {
	d := Data{
		Values:   []float64{math.NaN(), 0, 0, -1, 0.5, 1.5, 2.5, 3.5, 4.5, 99},
		Censored: []bool{false, false, false, false, false, false, true, false, false, false},
	}
	f := mustFit(t, d, Options{Law: Pareto, Xmin: 1.5, Xmax: 4.5})
	if want := (Counts{Total: 10, Missing: 1, Zero: 2, Negative: 1, Below: 1, Above: 1, Fitted: 4, Censored: 1}); f.Counts != want {
		t.Errorf("counts %+v, want %+v", f.Counts, want)
	}
	if len(f.Warnings) == 0 || f.Warnings[0].Code != "values_left_out" {
		t.Errorf("warnings %v", f.Warnings)
	}
}

func TestALimitIncludesWhatItQuotes(t *testing.T) {
	d := Data{Values: []float64{0.56358, 0.56366, 0.99999, 2, 3, 5.00001, 26.47134, 26.47142}}
	Near(t, "rounded limits", float64(mustFit(t, d, Options{Law: Pareto, Xmin: 0.5637, Xmax: 26.4713}).Counts.Fitted), 6, 0)
	Near(t, "chosen limits", float64(mustFit(t, d, Options{Law: Pareto, Xmin: 1, Xmax: 5}).Counts.Fitted), 2, 0)
}

func TestBadInput(t *testing.T) {
	good := generate(lomaxValue, 50, 1)
	for want, c := range map[string]struct {
		d Data
		o Options
	}{
		"no positive value":  {Data{Values: []float64{0, -1}}, Options{}},
		"at least 10":        {Data{Values: []float64{1, 2, 3}}, Options{}},
		"no law to fit":      {Data{Values: slices.Repeat([]float64{4}, 20)}, Options{}},
		"is infinite":        {Data{Values: []float64{math.Inf(1)}}, Options{}},
		"censoring marks":    {Data{Values: good.Values, Censored: []bool{true}}, Options{}},
		"0 positive, uncens": {Data{Values: good.Values, Censored: slices.Repeat([]bool{true}, 50)}, Options{}},
		"widen it":           {good, Options{Xmin: 1e9}},
		"above xmin":         {good, Options{Xmin: 2, Xmax: 1}},
		"whole numbers":      {good, Options{Discrete: new(true)}},
		"must be one of":     {good, Options{Law: "levy"}},
	} {
		if _, err := Estimate(t.Context(), c.d, c.o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestUnitsDoNotMatter(t *testing.T) {
	for _, name := range []Law{Power, Pareto} {
		want := mustFit(t, generate(lomaxValue, 1000, 1), Options{Law: name}).Exponent.Value
		for _, unit := range []float64{1e-12, 1e9} {
			d := generate(func(rng *rand.Rand) float64 { return unit * lomaxValue(rng) }, 1000, 1)
			Near(t, string(name), mustFit(t, d, Options{Law: name}).Exponent.Value, want, 1e-3)
		}
	}
}

func TestWorkersDoNotMatterAndCancellationStops(t *testing.T) {
	f := mustFit(t, watched(generate(lomaxValue, 500, 1), 9, 1), Options{Law: Pareto})
	all := func(ctx context.Context, workers int) ([]any, []error) {
		b := Bootstrap{Resamples: 60, Seed: 3, Workers: workers}
		estimates, err1 := f.Resample(ctx, b)
		goodness, err2 := f.PValue(ctx, b)
		comparisons, err3 := f.Compare(ctx, workers)
		return []any{estimates, goodness, comparisons}, []error{err1, err2, err3}
	}
	one, errs := all(t.Context(), 1)
	if five, _ := all(t.Context(), 5); errors.Join(errs...) != nil || !reflect.DeepEqual(one, five) {
		t.Errorf("1 worker gives %+v and 5 give %+v; errors %v", one, five, errs)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, errs = all(ctx, 2); slices.ContainsFunc(errs, func(err error) bool { return !errors.Is(err, context.Canceled) }) {
		t.Errorf("errors %v after cancelling", errs)
	}
}
