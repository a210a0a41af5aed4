package estimate

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/internal/text"
)

// Quantity is a value with its 95% interval.
type Quantity struct {
	Value float64 `json:"value"`
	// Low and High are nil where the interval is unbounded.
	Low  *float64 `json:"low"`
	High *float64 `json:"high"`
	Unit string   `json:"unit"`
	// Open says that the data do not establish the quantity. Its Value is then for
	// no one to show or test.
	Open bool `json:"open,omitempty"`
}

// Between returns value with an interval, or nil if value is not finite. An end that
// is not finite is unbounded.
func Between(value, low, high float64, unit string) *Quantity {
	if finite(value) == nil {
		return nil
	}
	return &Quantity{Value: value, Low: finite(min(low, value)), High: finite(max(high, value)), Unit: unit}
}

// NewQuantity returns value with the central 95% of draws as its interval, or
// nil if value is not finite. A draw that is NaN could be anything, and counts
// against both ends.
func NewQuantity(value float64, draws []float64, unit string) *Quantity {
	if finite(value) == nil {
		return nil
	}
	q := &Quantity{Value: value, Unit: unit}
	known := slices.DeleteFunc(slices.Clone(draws), math.IsNaN)
	slices.Sort(known)
	if outside := (len(draws)+1)/40 - 1 - (len(draws) - len(known)); outside >= 0 {
		q.Low = finite(min(value, known[outside]))
		q.High = finite(max(value, known[len(known)-1-outside]))
	}
	return q
}

func finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}

// Interval returns the ends of the interval, infinite where it is unbounded.
func (q *Quantity) Interval() (low, high float64) {
	low, high = math.Inf(-1), math.Inf(1)
	if q.Low != nil {
		low = *q.Low
	}
	if q.High != nil {
		high = *q.High
	}
	return low, high
}

// Within returns a copy whose value and finite ends lie in the range of what is possible. It is nil if q is.
func (q *Quantity) Within(least, most float64) *Quantity {
	if q == nil {
		return nil
	}
	held := func(x *float64) *float64 {
		if x == nil {
			return nil
		}
		return new(max(least, min(most, *x)))
	}
	return &Quantity{*held(&q.Value), held(q.Low), held(q.High), q.Unit, q.Open}
}

// String spells the value and its interval, as in "0.51 (0.48 to 0.54)".
func (q *Quantity) String() string {
	if q == nil {
		return "–"
	}
	low, high := q.Interval()
	return text.Rounded(q.Value) + " (" + text.Rounded(low) + " to " + text.Rounded(high) + ")"
}
