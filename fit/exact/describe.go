package exact

import (
	"fmt"
	"math"

	"github.com/levyfit/levyfit/internal/text"
)

// Describe says in a sentence, without its full stop, when the equation holds. A time
// that is over a hundred times the duration of the tracks is not spelled.
func (o *Onset) Describe(duration float64, timeUnit string) string {
	const opening = "The paper's diffusion equation describes this walk"
	at := func(t float64) string { return text.Amount(t, timeUnit) }
	switch {
	case o.Time == nil:
		return opening + " only at extremely long times, if ever"
	case *o.Time > 100*duration:
		return opening + " only at times far longer than the tracks last"
	case o.Extrapolated:
		unit := math.Pow(10, math.Floor(math.Log10(*o.Time)))
		return fmt.Sprintf("%s only from roughly t = %s", opening, at(unit*math.Round(*o.Time/unit)))
	}
	return fmt.Sprintf("%s from t = %s on", opening, at(*o.Time))
}
