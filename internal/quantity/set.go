package quantity

import (
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/measured"
)

// Set holds the sections of one analysis. Any may be nil.
type Set struct {
	Motion               *motion.Motion
	Runs                 *measured.Runs
	Estimates, Segmented *fit.Estimates
}

// A place is where a quantity stands.
type place struct {
	section Section
	name    string
}

// fields holds the path to each quantity within a Set.
var fields = func() map[place][]int {
	all := map[place][]int{}
	for section := range reflect.TypeFor[Set]().Fields() {
		for _, f := range reflect.VisibleFields(section.Type.Elem()) {
			if f.Type == reflect.TypeFor[*estimate.Quantity]() {
				all[place{Section(strings.ToLower(section.Name)), f.Tag.Get("json")}] = slices.Concat(section.Index, f.Index)
			}
		}
	}
	return all
}()

// Of returns the quantity, be it open or not. It is nil if the set does not give it.
func (s Spec) Of(set Set) *estimate.Quantity {
	path, known := fields[place{s.Section, s.Name}]
	field, err := reflect.ValueOf(set).FieldByIndexErr(path)
	if !known || err != nil {
		return nil
	}
	return field.Interface().(*estimate.Quantity)
}

// Shown returns a quantity as people and tables are given it: nil if it is open, and
// otherwise with an interval that ends where the possible values do.
func (s Spec) Shown(q *estimate.Quantity) *estimate.Quantity {
	if q == nil || q.Open {
		return nil
	}
	if q.Low == nil && q.High == nil {
		return q
	}
	low, high := q.Interval()
	return estimate.Between(q.Value, math.Max(low, s.Least), math.Min(high, s.Most), q.Unit)
}

// Put places the quantity, which may be nil, in a set that has its section.
func (s Spec) Put(set Set, q *estimate.Quantity) {
	path := fields[place{s.Section, s.Name}]
	reflect.ValueOf(set).FieldByIndex(path).Set(reflect.ValueOf(q))
}

// Known reports whether a quantity, which may be nil, is established.
func Known(q *estimate.Quantity) bool { return q != nil && !q.Open }
