package validate_test

import (
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit/measured"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/movers"
	. "github.com/levyfit/levyfit/internal/testutil"
	"github.com/levyfit/levyfit/validate"
)

// A subject holds tracks with their motion and their measured walk.
type subject struct {
	data   *ingest.Dataset
	motion *motion.Motion
	walk   *measured.Walk
}

func newSubject(t *testing.T, data *ingest.Dataset) subject {
	m := Must(motion.Measure(t.Context(), data, motion.Options{}))
	runs := Must(measured.FromTracks(t.Context(), data, measured.Options{Segmenting: segment.Defaults(), Seed: 1}))
	return subject{data, m, runs.Walk(m)}
}

func (s subject) check(t *testing.T, o validate.Options) *validate.Result {
	return Must(validate.MeasuredWalk(t.Context(), s.data, s.walk, s.motion, nil, o))
}

func filmOf(name string) *ingest.Dataset {
	film := movers.New(name, 1)
	film.Tracks = 150
	data, _, err := film.Record()
	return Must(data, err)
}

// paretoFlights films flights of whole frames with α = ½, the first of which begins with the
// film. Each track has its own speed, and lasts from a tenth of the frames to all of them.
func paretoFlights(tracks, frames int, seed uint64) *ingest.Dataset {
	rng := rand.New(rand.NewPCG(seed, 0))
	var all []ingest.Track
	for range tracks {
		points := frames/10 + rng.IntN(frames-frames/10)
		speed := 10 * rng.Float64()
		x, y := make([]float64, points), make([]float64, points)
		var left, heading float64
		for i := 1; i < points; i++ {
			if left < 1 {
				left = math.Pow(1-rng.Float64(), -1/1.5)
				heading = 2 * math.Pi * rng.Float64()
			}
			left--
			x[i] = x[i-1] + speed*math.Cos(heading)
			y[i] = y[i-1] + speed*math.Sin(heading)
		}
		all = append(all, ingest.Track{T: walk.Frames(points, 1), Pos: [][]float64{x, y}})
	}
	return Must(ingest.NewDataset(all, ingest.Units{Length: "µm", Time: "s"}))
}

// changed multiplies each step of the tracks by a factor, which is given the number of the step.
func changed(data *ingest.Dataset, factor func(step int) float64) *ingest.Dataset {
	for _, track := range data.Tracks {
		for _, x := range track.Pos {
			before := slices.Clone(x)
			for i := 1; i < len(x); i++ {
				x[i] = x[i-1] + factor(i)*(before[i]-before[i-1])
			}
		}
	}
	return data
}

func TestTheMeasuredWalkPassesWalksAndFailsOthers(t *testing.T) {
	slowedHalfWay := func(step int) float64 {
		if step > 500 {
			return 0.3
		}
		return 1
	}
	for name, test := range map[string]struct {
		data *ingest.Dataset
		want validate.Verdict
	}{
		"flights of whole frames":      {paretoFlights(300, 1000, 1), validate.Pass},
		"brief runs under noise":       {filmOf("stepped+sway+jitter"), validate.Pass},
		"pauses":                       {filmOf("pausing+sway+glitch"), validate.Pass},
		"no runs, and a short memory":  {filmOf("active"), validate.Pass},
		"circles":                      {filmOf("circling"), validate.Pass},
		"no runs, and a lasting drive": {filmOf("gaussian"), validate.Fail},
		"slowed half way":              {changed(filmOf("tumbling"), slowedHalfWay), validate.Fail},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := newSubject(t, test.data).check(t, validate.Defaults())
			if r.Verdict != test.want {
				t.Errorf("%s: %s", r.Verdict, r.Reason)
			}
		})
	}
}

func TestShufflingHoldsTheLevelOfPValues(t *testing.T) {
	Long(t)
	const replicates, level = 40, 0.2
	var rejected float64
	for seed := range uint64(replicates) {
		least := 1.0
		for _, l := range newSubject(t, paretoFlights(12, 400, seed)).check(t, validate.Defaults()).Lags {
			least = min(least, l.PValue)
		}
		if least <= level {
			rejected++
		}
	}
	Near(t, "rejection rate", rejected/replicates, level, 3*math.Sqrt(level*(1-level)/replicates))
}

func TestAFailureSaysWhatDiffers(t *testing.T) {
	sentence := regexp.MustCompile(`^more movers (.*) their start than the walk allows: after (\S+) s, (\d+)% are (within|over) (\S+) µm .* against (\d+)% in the walk`)
	for name, direction := range map[string]string{"tethered": "stay near", "gaussian": "get far from"} {
		s := newSubject(t, filmOf(name))
		reason := s.check(t, validate.Defaults()).Reason
		words := sentence.FindStringSubmatch(reason)
		if words == nil || words[1] != direction {
			t.Fatalf("%s: %s", name, reason)
		}
		number := func(i int) float64 { return Must(strconv.ParseFloat(words[i], 64)) }
		radii := validate.Radii(s.data, int(math.Round(number(2)/s.data.FrameInterval)))
		count, _ := slices.BinarySearch(radii, number(5))
		if words[4] == "over" {
			count = len(radii) - count
		}
		Near(t, name+": the share of the tracks", number(3), 100*float64(count)/float64(len(radii)), 1)
		if number(3) < number(6)+5 {
			t.Errorf("%s: the shares do not bear the sentence out: %s", name, reason)
		}
	}
}

func TestEvenPiecesCannotFailWhatMayBeALevyWalk(t *testing.T) {
	s := newSubject(t, filmOf("gaussian"))
	s.motion.Levy = motion.LevyOpen
	r := s.check(t, validate.Defaults())
	if r.Verdict != validate.Inconclusive || !strings.Contains(r.Reason, "the frames resolve no runs") {
		t.Errorf("%s: %s", r.Verdict, r.Reason)
	}
}

func TestAWalkPutTogetherByHandIsSimulated(t *testing.T) {
	s := newSubject(t, filmOf("tumbling"))
	s.walk = &measured.Walk{Model: s.walk.Model, Tracks: s.walk.Tracks, Resolves: s.walk.Resolves}
	r := s.check(t, validate.Defaults())
	if r.Verdict != validate.Pass {
		t.Errorf("%s: %s", r.Verdict, r.Reason)
	}
	changed(s.data, func(int) float64 { return 1.5 })
	r = s.check(t, validate.Defaults())
	if r.Verdict != validate.Fail {
		t.Errorf("with tracks half as fast again, %s: %s", r.Verdict, r.Reason)
	}
}

func TestWorkersDoNotChangeTheShuffles(t *testing.T) {
	s := newSubject(t, paretoFlights(40, 400, 1))
	distances := func(workers int) (all []float64) {
		o := validate.Defaults()
		o.Workers = workers
		for _, l := range s.check(t, o).Lags {
			all = append(all, l.Distance, l.Chance, l.PValue)
		}
		return all
	}
	one, many := distances(1), distances(5)
	if len(one) == 0 || !slices.Equal(one, many) {
		t.Errorf("one worker gives %v, and five give %v", one, many)
	}
}
