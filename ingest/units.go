package ingest

import (
	"cmp"
	"math"
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/internal/warning"
)

// unknownUnit labels numbers whose unit nobody stated.
const unknownUnit = "unit"

// applyUnits projects degrees, and applies the pixel size, frame interval and
// unit names to each file.
func applyUnits(sources []*source, o Options) {
	lengthUnit, timeUnit := dialect.Unit(o.LengthUnit), dialect.Unit(o.TimeUnit)
	if o.FrameInterval > 0 {
		setFrameInterval(sources, o.FrameInterval, cmp.Or(timeUnit, "s"))
	}
	for _, s := range sources {
		s.scaleAxes(o)
		if o.PixelSize > 0 {
			s.calibrate(cmp.Or(lengthUnit, "µm"))
		} else if lengthUnit == "" && o.Coordinates != "plane" {
			s.doubtPlane()
		}
		s.project()
		if o.FrameInterval == 0 && s.units.Time != dialect.Frames {
			s.doubtPackedClock()
			s.undoRounding()
		}
		s.units.Length = s.relabel(s.units.Length, lengthUnit, dialect.Pixels, "input.length_unit", "--pixel-size")
		s.units.Time = s.relabel(s.units.Time, timeUnit, dialect.Frames, "input.time_unit", "--frame-interval")
	}
}

// relabel chooses between the unit that a file states and the user's. A name
// alone does not turn raw pixels or frames into anything else.
func (s *source) relabel(stated, given, raw, setting, flag string) string {
	switch {
	case stated == "" || given == "" || stated == given:
		return cmp.Or(stated, given, unknownUnit)
	case stated == raw:
		warning.Add(&s.warnings, warning.UnitIgnored, "%s is %s, but the unit stays %s without %s", setting, given, raw, flag)
		return raw
	}
	warning.Add(&s.warnings, warning.UnitOverridden, "%s renames the stated unit %s as %s, and converts nothing", setting, stated, given)
	return given
}

// scaleAxes multiplies the positions by the sizes of a pixel and of a slice.
func (s *source) scaleAxes(o Options) {
	sizes := [3]float64{o.PixelSize, o.PixelSize, cmp.Or(o.ZSize, o.PixelSize)}
	for _, t := range s.tracks {
		for axis, x := range t.Pos {
			if sizes[axis] > 0 {
				scale(x, sizes[axis])
			}
		}
	}
	if o.ZSize > 0 {
		s.warnings = slices.DeleteFunc(s.warnings, func(w Warning) bool { return warning.ZInSlices.Is(w) })
	}
}

// calibrate names the unit that the pixel size has given the positions.
func (s *source) calibrate(unit string) {
	if stated := s.units.Length; stated != "" && stated != dialect.Pixels {
		warning.Add(&s.warnings, warning.AlreadyCalibrated, "positions labelled %s were multiplied by --pixel-size; leave it out unless they are really pixels", stated)
	}
	s.units.Length = unit
}

func scale(values []float64, factor float64) {
	for i := range values {
		values[i] *= factor
	}
}

// setFrameInterval makes each time its frame number times interval. In a file
// without frame numbers, the usual time step is taken to be one frame.
func setFrameInterval(sources []*source, interval float64, unit string) {
	var timed [][]Track
	for _, s := range sources {
		if s.units.Time != dialect.Frames {
			timed = append(timed, s.tracks)
		}
	}
	_, own := samplings(timed)
	for _, s := range sources {
		if s.units.Time != dialect.Frames {
			s.countFrames(own[0], interval, unit)
			own = own[1:]
		}
		for _, t := range s.tracks {
			scale(t.T, interval)
		}
		s.units.Time = unit
	}
}

// countFrames turns times into frame numbers.
func (s *source) countFrames(own sampling, interval float64, unit string) {
	step := own.interval
	if step == 0 {
		return
	}
	looksLikeFrames := step == 1 && s.units.Time == ""
	change := step / interval
	if from, to := seconds[s.units.Time], seconds[unit]; from > 0 && to > 0 {
		change *= from / to
	}
	if !looksLikeFrames && math.Abs(change-1) > 0.01 {
		advice := "leave out --frame-interval to keep the file's own times"
		if s.summary.Time == "" && step == math.Trunc(step) {
			advice = "if the column counts frames, give --columns frame=" + s.summary.Columns.T
		}
		warning.Add(&s.warnings, warning.TimeRescaled, "there is no frame column, so the usual time step, %.6g, was taken as one frame of %g; %s", step, interval, advice)
	}
	for _, t := range s.tracks {
		if own.irregular || !snapToFrames(t.T, step) {
			scale(t.T, 1/step)
		}
	}
}

// snapToFrames undoes the rounding of times, if every step is close to a whole
// number of frames. It counts step by step, so that errors do not add up.
func snapToFrames(times []float64, step float64) bool {
	for i := 1; i < len(times); i++ {
		if !wholeFrames((times[i] - times[i-1]) / step) {
			return false
		}
	}
	previous := times[0]
	times[0] = math.Round(previous / step)
	for i := 1; i < len(times); i++ {
		previous, times[i] = times[i], times[i-1]+math.Round((times[i]-previous)/step)
	}
	return true
}
