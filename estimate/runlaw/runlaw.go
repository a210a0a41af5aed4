// Package runlaw says by what law the times of runs, and of rests, are distributed.
//
// It takes the times between sharp turns, which a run's curving leaves alone. Laws are fitted to
// the longer half of them by maximum likelihood, allowing for four things that would otherwise
// make or hide a tail:
//
//   - Censoring. A run that the track or the view cuts short counts as lasting at least so long.
//   - Joining. Gentle turns go unseen, so each time is a sum of runs.
//   - Splitting. A cut counts only if the heading differs over twice the segmenter's chord too.
//   - Individuals. Each may have a time scale of its own, so a tail must lie within individuals.
//
// The power law is always fitted together with a cut-off, so α's interval allows for one.
package runlaw

import (
	"errors"
	"math"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// Kind names a law of times.
type Kind string

const (
	// Exponential means that no broader law is called for, within individuals.
	Exponential Kind = "exponential"
	// Broad means that long times are more common than that, but no power law is shown.
	Broad Kind = "broad"
	// Power means that a power law, which may be cut off, beats its rivals over a factor of ten in time.
	Power Kind = "power"
)

// Law describes a set of times. All times are in the data's unit.
type Law struct {
	Kind Kind `json:"kind"`
	// Count is the number of times that were fitted. They are longer than From, and To is about the longest that several reach.
	Count int     `json:"count"`
	From  float64 `json:"from"`
	To    float64 `json:"to"`
	// Exponent is the power with which the survival falls, which is 1 + α. It is nil unless the kind is Power.
	Exponent *estimate.Quantity `json:"survival_exponent"`
	// Cutoff is the time by which a cut-off has lowered that survival by a factor of e. It is nil unless the power law is seen to end.
	Cutoff *estimate.Quantity `json:"cutoff"`
	// Spread is the standard deviation of the logarithm of the individuals' time scales. It is 0 unless they are seen to differ.
	Spread float64 `json:"individual_spread"`
	// Scores compares the laws, the best first.
	Scores []Score `json:"scores"`
	// AlsoFit names the rivals that fit about as well as a power law. It is empty for other kinds.
	AlsoFit []string `json:"also_fit"`
	// Survival holds the observed and the fitted laws.
	Survival []Point `json:"survival"`
}

// PrefersThreeKinds reports whether three kinds of exponential time beat a power law decisively.
func (l *Law) PrefersThreeKinds() bool {
	scores := map[string]float64{}
	for _, s := range l.Scores {
		scores[s.Law] = s.Score
	}
	three, tried := scores[threeExponential.name]
	return tried && three < scores[power.name]-decisive
}

// Score is a law's Akaike criterion, less that of the best law.
type Score struct {
	Law   string  `json:"law"`
	Score float64 `json:"score"`
}

// Point holds the share of the times over Law.From that also exceed a longer one.
type Point struct {
	Time float64 `json:"t"`
	// Observed is the life-table estimate, and Low and High its 95% interval.
	Observed float64 `json:"observed"`
	Low      float64 `json:"low"`
	High     float64 `json:"high"`
	// The others are the fitted laws, over all individuals.
	Exponential    float64 `json:"exponential"`
	TwoExponential float64 `json:"two_exponential"`
	Power          float64 `json:"power"`
}

// Runs describes the times between sharp turns.
type Runs struct {
	Law
	// TurnDegrees is the least turn that counts as sharp.
	TurnDegrees float64 `json:"turn_degrees"`
	// CurvingTime is the time in which the long runs lose their direction by curving. It is nil if they are not seen to.
	CurvingTime *estimate.Quantity `json:"curving_time"`
	// Tail is nil unless the law is Power, with 0 < α < 1.
	Tail *Tail `json:"tail"`
}

// ErrNoChords is returned for runs that the method segment.Chord did not cut.
var ErrNoChords = errors.New("the law of run times needs runs that were cut by the method chord")

// OfRuns returns the law of the times between sharp turns, or nil if they are too few.
func OfRuns(data *ingest.Dataset, runs *segment.Result) (*Runs, error) {
	if runs.Scale == nil {
		return nil, ErrNoChords
	}
	data, stretches := someIndividuals(data, stretchesOf(data, runs))
	c := compare(ingest.ByIndividual(data.Individuals(), timesOf(stretches)), confirmingChords*runs.Scale.Time, data.FrameInterval)
	if c == nil {
		return nil, nil
	}
	r := &Runs{Law: c.law(data.Units.Time), TurnDegrees: math.Round(sharpAngle(runs.Scale) / degree)}
	r.CurvingTime = curvingTime(data, stretches, r.From)
	if c.showsLevyTail() {
		r.Tail = newTail(c, data, stretches)
	}
	return r, nil
}

// OfRests returns the law of the pauses between runs, or nil if they are too few.
func OfRests(data *ingest.Dataset, runs *segment.Result) (*Law, error) {
	if runs.Scale == nil {
		return nil, ErrNoChords
	}
	c := compare(ingest.ByIndividual(data.Individuals(), restsOf(data, runs)), confirmingChords*runs.Scale.Time, data.FrameInterval)
	if c == nil {
		return nil, nil
	}
	return new(c.law(data.Units.Time)), nil
}
