package plan

import (
	"math"
	"reflect"
	"testing"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit/walk"
	. "github.com/levyfit/levyfit/internal/testutil"
)

var tumbling = walk.Model{Dim: 2, RunTime: law.Exponential{Scale: 1}, Speed: walk.Speed{Mean: 1}}

func TestMoreTracksSettleItAndNarrowD(t *testing.T) {
	Long(t)
	r := Request{Subject: OfWalk(tumbling, 0), Films: 5, Analysis: analysis.Defaults()}
	r.Analysis.Calibration.Enabled = false
	r.Designs = Must(Choices{Tracks: []int{2, 100, 400}, Frames: []int{300}}.Designs(r.Subject))
	p := Must(Make(t.Context(), r))
	if p.Levy || p.Designs[0].Works || p.Smallest == nil || p.Smallest.Tracks != 100 || p.Smallest.ShareLevy != 0 {
		t.Fatalf("the designs gave %+v", p.Designs)
	}
	// Four times the tracks halve the chance error, and leave the systematic one.
	if ratio := *p.Designs[2].DHalfWidth / *p.Designs[1].DHalfWidth; ratio < 0.4 || ratio > 1 {
		t.Errorf("D's interval shrinks by %g", ratio)
	}
	r.Analysis.Workers, r.Designs = 1, r.Designs[1:2]
	if alone := Must(Make(t.Context(), r)); !reflect.DeepEqual(alone.Designs[0], p.Designs[1]) {
		t.Errorf("alone and on one core, a design gives %+v, and not %+v", alone.Designs[0], p.Designs[1])
	}
}

func TestAViewKeepsItsMoversAndLosesThemAtItsEdge(t *testing.T) {
	d := Design{Tracks: 200, Frames: 500, FrameInterval: 0.1, View: 10}
	stays := Must(d.film(t.Context(), Must(walk.New(tumbling, walk.Camera{})), 1))
	// A path of length L crosses a square grid of side a 4L/(πa) times (Buffon).
	crossings := 200 * 4 * 49.9 / (math.Pi * 10)
	// Crossings come in clusters, so their variance is taken as four times their number.
	Near(t, "tracks", float64(len(stays)), 200+crossings, 3.5*2*math.Sqrt(crossings))
	for _, stay := range stays {
		for _, x := range stay.Pos[0] {
			if x < 0 || x > 10 {
				t.Fatalf("a point lies at %g", x)
			}
		}
	}
}

func TestSharesAndWidths(t *testing.T) {
	levy := func(halfWidth float64) answer {
		return answer{levy: motion.LevySupported, alpha: estimate.Between(0.5, 0.5-halfWidth, 0.5+halfWidth, "")}
	}
	open := answer{levy: motion.LevyOpen, alpha: &estimate.Quantity{Value: 9, Low: new(0.0), High: new(99.0), Open: true}}
	o := summarise(Design{}, []answer{levy(0.1), levy(0.4), levy(0.2), open, {levy: motion.LevyRejected}}, true)
	Near(t, "settled", o.ShareSettled, 0.6, 1e-12)
	Near(t, "wrong", o.ShareWrong, 0.2, 1e-12)
	Near(t, "α's half-width", *o.AlphaHalfWidth, 0.2, 1e-12)
	if o.Works || o.DHalfWidth != nil {
		t.Errorf("%+v works, or has a D", o)
	}
}
