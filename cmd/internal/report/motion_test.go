package report

import (
	"strings"
	"testing"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit/measured"
	"github.com/levyfit/levyfit/internal/decision"
)

func findingOf(m *motion.Motion) finding {
	r := analysis.Result{Motion: m, ReasonCode: string(decision.Plateau)}
	r.Data.Units.Time = "s"
	return finding{&pipeline.Results{Result: r}}
}

func stageOf(kind motion.Kind, from, to, exponent float64) motion.Stage {
	return motion.Stage{Kind: kind, Window: motion.Window{From: from, To: to}, Exponent: estimate.Between(exponent, exponent-0.1, exponent+0.1, "")}
}

func TestEachStageIsToldAndShaded(t *testing.T) {
	m := &motion.Motion{Kind: motion.Diffusive, Stages: []motion.Stage{
		stageOf(motion.Persistent, 0.5, 4, 1.9), stageOf(motion.Superdiffusive, 4, 48, 1.5), stageOf(motion.Diffusive, 96, 510, 1),
	}}
	wantWords(t, findingOf(m).spreading(), "Over times of 0.5 to 4 s they move nearly straight (MSD exponent 1.90).",
		"From 4 to 48 s they spread faster than by diffusion (exponent 1.50).", "From 96 s to 8.5 min they spread by ordinary diffusion (exponent 1.00).")
	series := stageSeries(m)
	if len(series) != 3 || series[1].X[0] != 4 || series[1].X[1] != 48 || series[1].Name != "superdiffusive, exponent 1.50 (1.40 to 1.60)" {
		t.Errorf("the shading is %+v", series)
	}
}

func TestStoredResultsWithoutStagesTellTheirKind(t *testing.T) {
	m := &motion.Motion{Kind: motion.Diffusive, Window: motion.Window{From: 2, To: 60}}
	wantWords(t, findingOf(m).spreading(), "Over times of 2 to 60 s they spread by ordinary diffusion.")
}

func TestSpreadingSpeedsUpOnlyWhileItsCurveRises(t *testing.T) {
	for want, values := range map[string][]float64{
		"still speeding up at 2 s":                                     {10, 20},
		"speeds up until at least 2 s":                                 {10, 20, 22, 23},
		"After 2 s their rate of spreading seems to level off or fall": {10, 20, 22, 18},
	} {
		m := &motion.Motion{Kind: motion.Persistent, Limit: motion.ByView, Window: motion.Window{From: 1, To: 2}}
		for i, value := range values {
			m.Curves.D = append(m.Curves.D, motion.Point{Time: float64(1 + i), Value: value, Low: new(value - 3), High: new(value + 3)})
		}
		wantWords(t, findingOf(m).spreading(), want)
	}
}

func TestARejectionNamesItsTimesAndWhatAMeasurementCannotSee(t *testing.T) {
	f := findingOf(&motion.Motion{
		Levy: motion.LevyRejected, Because: "they forget", PersistenceTime: &estimate.Quantity{Value: 27},
		Window: motion.Window{From: 600, To: 900}, RejectedOver: &motion.Window{From: 96, To: 510},
	})
	wantWords(t, f.levy(), "Over times of 96 s to 8.5 min this is not a Lévy walk: they forget.", "runs curve or end", "`levyfit run` examines the times between turns")
	f.Runs = &measured.Runs{}
	if strings.Contains(f.levy(), "levyfit run") {
		t.Errorf("run advises itself: %s", f.levy())
	}
}
