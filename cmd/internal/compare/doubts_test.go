package compare

import (
	"slices"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/cmd/internal/stored"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit/measured"
	. "github.com/levyfit/levyfit/internal/testutil"
)

func TestChordsThatDifferAreDoubted(t *testing.T) {
	for _, frames := range []int{2, 3} {
		sets := slices.Concat(condition("a", 0.4, 0.5), condition("b", 0.6, 0.7))
		for i, d := range sets {
			d.Results.Calibration = nil
			d.Results.Runs = &measured.Runs{Found: true}
			d.Results.Runs.Scale.Frames = 3
			if i == 0 {
				d.Results.Runs.Scale.Frames = frames
			}
		}
		c := Must(Conditions(sets, Options{}))
		if c.warns("different_scales") != (frames != 3) {
			t.Errorf("with chords of %d and 3 frames, the warnings are %v", frames, c.Warnings)
		}
	}
}

func TestTurningIsDoubtedWhereTheSpeedDiffers(t *testing.T) {
	film := func(name string, speed, angle float64) stored.DataSet {
		d := analysis(name, "", 0.5, 1)
		d.Results.Motion = &motion.Motion{Plain: motion.Plain{Speed: between(speed, 0.99*speed, 1.01*speed), TurningAngle: between(angle, angle-1, angle+1)}}
		return d
	}
	for _, speed := range []float64{10, 3} {
		c := Must(Conditions([]stored.DataSet{film("before", 10, 13), film("after", speed, 29)}, Options{}))
		if c.warns("different_speeds") != (speed != 10) {
			t.Errorf("with speeds of 10 and %g, the warnings are %v", speed, c.Warnings)
		}
	}
}

func TestAPanelThatIsNotComparedIsLeftOut(t *testing.T) {
	c := Must(Conditions(slices.Concat(condition("a", 0.4, 0.5), condition("b", 0.6, 0.7)), Options{Panels: []string{"d_eff", "mu"}}))
	first, _ := c.choosePanels()
	if len(first) != 1 || first[0].Key() != "mu" || !strings.Contains(c.Warnings[len(c.Warnings)-1].Message, "no panel for d_eff") {
		t.Errorf("the panels are %v, and the warnings %v", first, c.Warnings)
	}
}
