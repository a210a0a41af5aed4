package stored

import (
	"reflect"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit"
)

// Keys lists the quantities of fit.Estimates by their names in results.json.
var Keys, fields = listQuantities()

func listQuantities() (keys []string, fields map[string]int) {
	fields = map[string]int{}
	for f := range reflect.TypeFor[fit.Estimates]().Fields() {
		if f.Type == reflect.TypeFor[*estimate.Quantity]() {
			key := f.Tag.Get("json")
			keys, fields[key] = append(keys, key), f.Index[0]
		}
	}
	return keys, fields
}

// Quantity returns the estimate with a key, or nil if there is none.
func Quantity(e *fit.Estimates, key string) *estimate.Quantity {
	i, known := fields[key]
	if !known {
		return nil
	}
	return reflect.ValueOf(e).Elem().Field(i).Interface().(*estimate.Quantity)
}

// Tailless reports whether α only says that there is no power tail: it is above 1,
// and it or its interval has run to the bound of the fit.
func Tailless(alpha *estimate.Quantity) bool {
	if alpha == nil {
		return false
	}
	low, _ := alpha.Interval()
	return alpha.Value > 0.9*law.LargestAlpha || low > 1 && alpha.High == nil
}
