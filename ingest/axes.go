package ingest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/internal/numeric"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/internal/warning"
)

// dropConstantZ makes tracks 2D if none of them moves in z.
func dropConstantZ(tracks []Track) {
	if len(tracks[0].Pos) == 3 && !movesAlong(tracks, 2) {
		dropZ(tracks)
	}
}

func dropZ(tracks []Track) {
	for i, t := range tracks {
		tracks[i].Pos = [][]float64{t.Pos[0], t.Pos[1]}
	}
}

func movesAlong(tracks []Track, axis int) bool {
	return slices.ContainsFunc(tracks, func(t Track) bool {
		x := t.Pos[axis]
		return slices.ContainsFunc(x, func(v float64) bool { return v != x[0] })
	})
}

// axisMoves holds, for stretches of track that do not overlap, the mean squared move along each axis over
// the stretch's parts (early) and the squared move over all of it (late). Noise adds alike to both.
type axisMoves struct{ early, late [3][]float64 }

// fewestStretches measures a mean square to about a quarter, far finer than the factors that are sought here.
const fewestStretches = 30

// measureAxes cuts 3D tracks into stretches of some parts, each of some steps.
func measureAxes(tracks []Track, parts, steps int) (m axisMoves) {
	const mostStretches = 50_000 // which bounds the work
	length := parts * steps
	every := 1 + (&Dataset{Tracks: tracks}).Points()/length/mostStretches
	seen := 0
	for _, t := range tracks {
		for from := 0; from+length < len(t.T); from += length {
			if seen++; seen%every != 0 {
				continue
			}
			for axis, x := range t.Pos {
				var early float64
				for i := from; i < from+length; i += steps {
					early += (x[i+steps] - x[i]) * (x[i+steps] - x[i]) / float64(parts)
				}
				m.early[axis] = append(m.early[axis], early)
				m.late[axis] = append(m.late[axis], (x[from+length]-x[from])*(x[from+length]-x[from]))
			}
		}
	}
	return m
}

// growth returns how much the mean squared move along an axis grows from early to late.
func (m axisMoves) growth(axis int) float64 {
	return stat.Mean(m.late[axis], nil) - stat.Mean(m.early[axis], nil)
}

// flatAxis returns the axis along which 3D tracks only jitter, or −1.
func flatAxis(tracks []Track) int {
	const (
		// In eight times as long, the mean squared move of a diffusing mover grows eightfold, and 2.8-fold if
		// it is rounded to slices that it seldom crosses. Jitter stays under mostGrowth.
		parts, mostGrowth = 8, 2
		// The axis must also add under this share of what each other axis adds, so that leaving it out loses nothing.
		negligible = 0.05
		// Parts of longestPart steps outlast a tracker's smoothing. Shorter ones are for short tracks.
		longestPart = 8
	)
	for steps := longestPart; steps >= 1; steps /= 2 {
		m := measureAxes(tracks, parts, steps)
		if len(m.late[0]) < fewestStretches {
			continue
		}
		for axis := range 3 {
			others := min(m.growth((axis+1)%3), m.growth((axis+2)%3))
			jitters := stat.Mean(m.late[axis], nil) < mostGrowth*stat.Mean(m.early[axis], nil)
			if jitters && math.Abs(m.growth(axis)) < negligible*others {
				return axis
			}
		}
		break
	}
	return -1
}

// zScale returns the factor on z that would make 3D tracks spread along it as in the plane. It is 0 unless they are
// shown to spread unlike by a factor, and +Inf if they do not spread along z at all.
func zScale(tracks []Track, unlike float64) float64 {
	// Four steps are enough for noise to drop out, and too few for the depth of a stack to matter much.
	const parts = 4
	m := measureAxes(tracks, parts, 1)
	if len(m.late[0]) < fewestStretches {
		return 0
	}
	// exceeds reports whether one sum of the growths in the plane and along z is shown to be above 0.
	exceeds := func(byPlane, byZ float64) bool {
		values := make([]float64, len(m.late[0]))
		for i := range values {
			plane := (m.late[0][i] - m.early[0][i] + m.late[1][i] - m.early[1][i]) / 2
			values[i] = byPlane*plane + byZ*(m.late[2][i]-m.early[2][i])
		}
		mean, deviation := stat.MeanStdDev(values, nil)
		return mean > numeric.Z999*stat.StdErr(deviation, float64(len(values)))
	}
	if !exceeds(1, 0) || !exceeds(1, -unlike) && !exceeds(-unlike, 1) {
		return 0
	}
	return math.Sqrt((m.growth(0) + m.growth(1)) / 2 / max(0, m.growth(2)))
}

// checkThirdAxis leaves out a z that only jitters, and asks about one that seems to be on another scale.
func (d *Dataset) checkThirdAxis(files [][]Track, o Options) {
	all := slices.Concat(files...)
	if len(all[0].Pos) < 3 {
		if o.ZSize > 0 {
			warning.Add(&d.Warnings, warning.UnitIgnored, "--z-size was given, but no track moves along z")
		}
		return
	}
	switch flat := flatAxis(all); {
	case flat >= 0 && o.FlatZ == "keep":
	case flat == 2:
		for _, tracks := range files {
			dropZ(tracks)
		}
		d.Summary.FlatZ = true
		warning.Add(&d.Warnings, warning.FlatAxis, "z only jitters, as for movers on a surface, so the tracks are analysed in the plane of x and y; "+
			"--columns z=none confirms this, and --set input.flat_z=keep keeps z, which makes D a third lower")
	case flat >= 0:
		warning.Add(&d.Warnings, warning.FlatAxis, "%c only jitters, as for movers on a surface, which makes D a third too low; "+
			"name the other two axes as x and y with --columns, and add z=none", "xy"[flat])
	case o.ZSize == 0:
		d.doubtSlices(zScale(all, d.suspiciousFactor(o)))
	}
}

// suspiciousFactor returns how many times more or less the tracks must spread along z for slices to be suspected.
func (d *Dataset) suspiciousFactor(o Options) float64 {
	// Slices twice as thick as a pixel is wide give 4. A file that states a real unit is believed up to three times
	// as thick, since cells in a thin gel spread up to six times less along z.
	const uncalibrated, calibrated = 3, 9
	if o.PixelSize > 0 || d.Units.Length == unknownUnit || d.Units.Length == dialect.Pixels {
		return uncalibrated
	}
	return calibrated
}

// doubtSlices asks whether z counts slices, given the factor that would make it spread like x and y.
func (d *Dataset) doubtSlices(factor float64) {
	if factor == 0 {
		return
	}
	// What the tracks show replaces the doubt that the file's units alone gave.
	d.Warnings = slices.DeleteFunc(d.Warnings, func(w Warning) bool { return warning.ZInSlices.Is(w) })
	seen := "do not spread along z"
	if !math.IsInf(factor, 1) {
		seen = "would spread along z as along x and y if z were multiplied by " + text.Rounded(factor)
	}
	warning.Add(&d.Warnings, warning.ZInSlices, "the tracks %s. Is z counted in slices? If so, D and the speed are wrong: give the distance between slices with --z-size, "+
		"and the size of a pixel with --pixel-size. If the movers keep to a surface, give --columns z=none", seen)
}
