package report

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/internal/text"

	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// Each colour means one thing in all figures.
var (
	observedStyle = figure.Style{Color: figure.Black}
	fittedStyle   = figure.Style{Color: figure.Blue, Size: 1.6}
	exactStyle    = figure.Style{Color: figure.Green, Dashes: []float64{2, 2}, Size: 1.8}
	equationStyle = figure.Style{Color: figure.Vermilion, Dashes: []float64{6, 2.5}}
	guideStyle    = figure.Style{Color: figure.Grey, Size: 0.6}
)

func labelled(quantity, unit string) figure.Axis {
	if text.Unit(unit) == "" {
		return figure.Axis{Label: quantity}
	}
	return figure.Axis{Label: quantity + " (" + unit + ")"}
}

func logarithmic(quantity, unit string) figure.Axis {
	a := labelled(quantity, unit)
	a.Log = true
	return a
}

func (s *subject) sampleTracks() figure.Figure {
	const columns, most = 4, 20
	f := figure.Figure{
		Title: "Sample tracks, with their turns and rests",
		Caption: "The openings of tracks taken evenly from the longer half, each on its own scale. Turns should sit at the corners; " +
			"gentle turns and runs shorter than a frame are missed.",
	}
	if s.Runs.Found {
		f.Caption += " The estimates allow for that."
	} else {
		f.Caption = "The openings of tracks taken evenly from the longer half, each on its own scale. They show no runs: " + s.Runs.Reason + ". So no turns are marked."
	}
	if s.Dataset.Dim == 3 {
		f.Caption += " The view is along z, so a turn in z may not look like one."
	}
	var lengths, longer []int
	for _, t := range s.observed.tracks {
		lengths = append(lengths, len(t.T))
	}
	slices.Sort(lengths)
	for i, t := range s.observed.tracks {
		if len(t.T) >= lengths[max(0, min(len(lengths)/2, len(lengths)-most))] {
			longer = append(longer, i)
		}
	}
	var panels []figure.Panel
	for k, n := 0, min(most, len(longer)); k < n; k++ {
		i := longer[k*len(longer)/n]
		panels = append(panels, s.trackPanel(s.observed.tracks[i], s.observed.runs[i]))
	}
	for row := range slices.Chunk(panels, columns) {
		f.Rows = append(f.Rows, figure.Row{Height: 158, Panels: append(row, make([]figure.Panel, columns-len(row))...)})
	}
	return f
}

func (s *subject) trackPanel(t ingest.Track, runs []segment.Run) figure.Panel {
	const mostPoints, mostRuns, longestName = 300, 30, 16
	points := mostPoints
	if len(runs) > mostRuns && runs[mostRuns].Axis == runs[0].Axis {
		points = min(points, int(runs[mostRuns].Last))
	}
	if !s.Runs.Found {
		points, runs = mostPoints, nil
	}
	t, runs = opening(t, runs, points)

	name := []rune(t.ID)
	if len(name) > longestName {
		name = slices.Concat(name[:longestName/2-1], []rune("…"), name[len(name)-longestName/2:])
	}
	p := figure.Panel{
		Title: "track " + string(name), Remark: "first " + words.Time(t.T[len(t.T)-1]-t.T[0], s.units.Time),
		X: labelled("x", s.units.Length), Y: labelled("y", s.units.Length), Square: true,
	}
	at := func(i int32) (x, y float64) { return t.Pos[0][i] - t.Pos[0][0], t.Pos[1][i] - t.Pos[1][0] }
	if len(t.Pos) == 1 {
		p.X, p.Y, p.Square = labelled("time from start", s.units.Time), p.X, false
		at = func(i int32) (x, y float64) { return t.T[i] - t.T[0], t.Pos[0][i] - t.Pos[0][0] }
	}

	path := figure.Series{Name: "track", Style: figure.Style{Color: figure.Black, Size: 0.8}}
	start := figure.Series{Name: "start", Kind: figure.Squares, Style: figure.Style{Color: figure.Green, Size: 2.5}}
	turns := figure.Series{Name: "turn", Kind: figure.Rings, Style: figure.Style{Color: figure.Blue, Size: 2.4}}
	rests := figure.Series{Name: "frames at rest", Kind: figure.Dots, Style: figure.Style{Color: figure.Orange, Size: 1.5}}
	for i := range t.T {
		path.Add(at(int32(i)))
	}
	start.Add(at(0))
	for _, r := range runs {
		if !math.IsNaN(r.Turn) {
			turns.Add(at(r.First))
		}
		for i := r.First; r.Rest && i <= r.Last; i++ {
			rests.Add(at(i))
		}
	}
	p.Series = []figure.Series{start, rests, path, turns}
	return p
}
