package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/ingest/segment"
)

// where returns the film's runs, without rests, that meet a condition.
func (f *film) where(keep func(segment.Run) bool) (runs []segment.Run) {
	for _, track := range f.runs {
		for _, r := range track {
			if !r.Rest && keep(r) {
				runs = append(runs, r)
			}
		}
	}
	return runs
}

// survival returns the Kaplan–Meier estimate of the share of runs that last longer
// than each time, and the places on it of the censored runs. Both are thinned to
// what a log axis can show. The curve stops where fewer than least runs are left.
func survival(runs []segment.Run, frame float64, least int) (curve, censored figure.Series) {
	slices.SortFunc(runs, func(a, b segment.Run) int { return cmp.Compare(a.Duration, b.Duration) })
	share := 1.0
	for i := 0; len(runs)-i >= least && i < len(runs); {
		t, atRisk, ended, cut := runs[i].Duration, len(runs)-i, 0, false
		for ; i < len(runs) && runs[i].Duration <= t+1e-6*frame; i++ {
			if runs[i].CutEnd {
				cut = true
			} else {
				ended++
			}
		}
		if len(curve.X) == 0 {
			curve.Add(0.7*min(t, frame), 1)
		}
		share *= 1 - float64(ended)/float64(atRisk)
		if n := len(curve.X) - 1; t > 1.02*curve.X[n] || share < 0.9*curve.Y[n] || len(runs)-i < least {
			curve.Add(t, share)
		}
		if n := len(censored.X) - 1; cut && (n < 0 || t > 1.08*censored.X[n]) {
			censored.Add(t, share)
		}
	}
	return curve, censored
}

func (s *subject) runTimes() figure.Figure {
	f := figure.Figure{
		Title: "How long runs last",
		Caption: "Kaplan–Meier survival of the segmented runs. Ticks mark censored runs, which outlasted their track (close ones share a tick). " +
			"Runs under way at a track's start are shown apart, since long runs are more likely to be met in progress.",
	}
	if s.fitted != nil && !s.Calibrated() {
		f.Caption += " The blue line is the walk that draws these very runs, cut up again; do not read α from their slope."
	} else if s.fitted != nil {
		f.Caption += " Each coloured line is a law's best walk, simulated at the same time stamps with the fitted camera and segmented alike; " +
			"it ends where five simulated runs are left. These curves are not the laws themselves, so do not read α from their slope."
	}
	f.Caption += s.excerptNote()
	var panels []figure.Panel
	for _, underWay := range []bool{false, true} {
		if p, ok := s.survivalPanel(underWay); ok {
			panels = append(panels, p)
		}
	}
	if panels != nil {
		f.Rows = []figure.Row{{Height: 250, Panels: panels}}
	}
	return f
}

// rivalStyles gives a law the same look in every report. The power tail and its
// cut-off share a colour, and differ in dashes.
var rivalStyles = map[string]int{"exponential": 0, "gamma": 1, "lognormal": 2, "two-exponential": 3, "three-exponential": 4, "power-cutoff": 5, "power": 12}

func (s *subject) survivalPanel(underWay bool) (p figure.Panel, ok bool) {
	keep, frame := func(r segment.Run) bool { return r.CutStart == underWay }, s.Dataset.FrameInterval
	runs := s.observed.where(keep)
	if len(runs) < 2 {
		return p, false
	}
	observed, censored := survival(runs, frame, 1)
	observed.Name, observed.Kind, observed.Style = "observed", figure.Steps, observedStyle
	censored.Name, censored.Kind, censored.Style = "censored", figure.Ticks, observedStyle
	p = figure.Panel{
		Title: words.Count(len(runs), "run") + " that began in view",
		X:     logarithmic("run time", s.units.Time), Y: logarithmic("share of runs that last longer", ""),
	}
	if underWay {
		p.Title, p.X = words.Count(len(runs), "run")+" under way at a track's start", logarithmic("time left of the run", s.units.Time)
	}
	p.X.Min, p.X.Max = observed.X[0], 1.4*runs[len(runs)-1].Duration
	p.Y.Min, p.Y.Max = 0.2, 1.2
	for _, share := range observed.Y {
		if share > 0 {
			p.Y.Min = min(p.Y.Min, 0.4*share)
		}
	}
	predict := func(f *film, name string, style figure.Style) {
		curve, _ := survival(f.where(keep), frame, 5)
		curve.Name, curve.Kind, curve.Style = name, figure.Steps, style
		p.Series = append(p.Series, curve)
	}
	for _, rival := range s.rivals {
		style := figure.Nth(1 + rivalStyles[rival.law])
		style.Size = 1
		predict(rival, lawName(rival.law), style)
	}
	if s.fitted != nil {
		predict(s.fitted, lawName(s.fitted.law)+" (fitted walk)", figure.Style{Color: figure.Blue, Size: 2.4})
	}
	p.Series = append(p.Series, observed, censored)
	return p, true
}

// histogram returns the density of values in equal bins, as steps. Values outside count in the total.
func histogram(values []float64, low, high float64, bins int) (s figure.Series) {
	width, density := (high-low)/float64(bins), make([]float64, bins)
	for _, v := range values {
		if v >= low && v <= high {
			density[min(bins-1, int((v-low)/width))] += 1 / (width * float64(len(values)))
		}
	}
	for i := range bins + 1 {
		s.Add(low+float64(i)*width, density[min(i, bins-1)])
	}
	s.Kind = figure.Steps
	return s
}

// measure returns a quantity of each run that has it, in increasing order.
func (f *film) measure(of func(segment.Run) float64) (values []float64) {
	for _, r := range f.where(func(r segment.Run) bool { return !math.IsNaN(of(r)) }) {
		values = append(values, of(r))
	}
	slices.Sort(values)
	return values
}

func (s *subject) turnsAndSpeeds() figure.Figure {
	f := figure.Figure{Title: "Turning angles and speeds", Caption: "Each segmented run counts once."}
	var panels []figure.Panel
	add := func(noun string, x figure.Axis, per string, of func(segment.Run) float64) {
		values := s.observed.measure(of)
		if len(values) < 2 {
			return
		}
		if x.Max == 0 {
			x.Max = 1.3 * values[len(values)*199/200]
		}
		if !(x.Max > x.Min) {
			return
		}
		bins := 12 * min(4, 1+int(math.Sqrt(float64(len(values)))/20))
		observed := histogram(values, x.Min, x.Max, bins)
		observed.Name, observed.Style = "observed", observedStyle
		p := figure.Panel{Title: words.Count(len(values), noun), X: x, Y: labelled("probability density", per)}
		p.Y.Max = 1.08 * slices.Max(observed.Y)
		if s.fitted != nil {
			fitted := histogram(s.fitted.measure(of), x.Min, x.Max, bins)
			fitted.Name, fitted.Style = "fitted walk, through the same camera", fittedStyle
			p.Series, p.Y.Max = append(p.Series, fitted), max(p.Y.Max, 1.08*slices.Max(fitted.Y))
		}
		p.Series = append(p.Series, observed)
		panels = append(panels, p)
	}
	angle := figure.Axis{Label: "turning angle (degrees)", Max: 180, Step: 45}
	if s.Dataset.Dim == 2 {
		angle = figure.Axis{Label: "turning angle (degrees; from x towards y is positive)", Min: -180, Max: 180, Step: 90}
	}
	add("turn", angle, "per degree", func(r segment.Run) float64 { return r.Turn * 180 / math.Pi })
	speed := s.units.Length + "/" + s.units.Time
	add("run", labelled("speed of a run", speed), "per "+speed, segment.Run.Speed)
	if s.Dataset.Dim == 1 {
		f.Caption += " On a line a turn is either a reversal (180°) or a change of speed (0°)."
	} else {
		f.Caption += " A dip at small angles is the segmentation's blind spot for gentle turns."
	}
	if s.fitted != nil {
		f.Caption += " The fitted walk is simulated and segmented like the data, so it shares their biases."
	}
	f.Caption += s.excerptNote()
	if panels != nil {
		f.Rows = []figure.Row{{Height: 200, Panels: panels}}
	}
	return f
}
