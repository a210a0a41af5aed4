package report

import (
	"fmt"
	"math"

	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/ingest"
)

// overview shows all tracks from one origin, and which way they go.
func (s *subject) overview() figure.Figure {
	const mostTracks, mostPoints = 300, 15_000
	all := s.Recorded.Individuals()
	f := figure.Figure{Title: "All tracks from one origin", Caption: "Each track is moved to start at the origin, and a dot marks its end."}
	n := min(mostTracks, len(all))
	if n < len(all) {
		f.Caption += fmt.Sprintf(" %d tracks are drawn, taken evenly from all.", n)
	}
	origin := figure.Panel{X: labelled("x", s.units.Length), Y: labelled("y", s.units.Length), Square: true}
	if s.Dataset.Dim == 1 {
		origin = figure.Panel{X: labelled("time from start", s.units.Time), Y: origin.X}
	}
	ends := figure.Series{Name: "end", Unlisted: true, Kind: figure.Dots, Style: figure.Style{Color: figure.Black, Size: 1.2}}
	for k := range n {
		t := all[k*len(all)/n].Whole()
		x, y := t.T, t.Pos[0]
		if len(t.Pos) > 1 {
			x, y = t.Pos[0], t.Pos[1]
		}
		path := figure.Series{Name: "track " + t.ID, Unlisted: true, Style: figure.Style{Color: figure.Faint(figure.Nth(k).Color, 0.75), Size: 0.5}}
		points := min(len(x), mostPoints/n)
		for j := range points {
			i := j * (len(x) - 1) / max(1, points-1)
			path.Add(x[i]-x[0], y[i]-y[0])
		}
		ends.Add(path.X[points-1], path.Y[points-1])
		origin.Series = append(origin.Series, path)
	}
	origin.Series = append(origin.Series, ends)
	f.Rows = []figure.Row{{Height: 270, Panels: []figure.Panel{origin}}}
	if s.Dataset.Dim > 1 {
		f.Title += ", and their directions"
		f.Caption += " In the rose, the area of a sector is the share of the distance that is covered in that direction; without a bias, all reach the circle."
		f.Rows[0].Panels = append(f.Rows[0].Panels, rose(s.observed.tracks))
	}
	if s.Dataset.Dim == 3 {
		f.Caption += " The view is along z."
	}
	return f
}

// rose takes moves over several frames, since single steps on a grid of pixels favour its axes.
func rose(tracks []ingest.Track) figure.Panel {
	const sectors, frames = 16, 5
	var lengths [sectors]float64
	var total float64
	for _, t := range tracks {
		for i, lag := 0, min(frames, len(t.T)-1); i+lag < len(t.T); i++ {
			x, y := t.Pos[0][i+lag]-t.Pos[0][i], t.Pos[1][i+lag]-t.Pos[1][i]
			lengths[int(math.Round(math.Atan2(y, x)/(2*math.Pi)*sectors)+sectors)%sectors] += math.Hypot(x, y)
			total += math.Hypot(x, y)
		}
	}
	petals := figure.Series{Name: "square root of the share, by degrees", Unlisted: true, Kind: figure.Rose, Style: figure.Style{Color: figure.Blue}}
	for i, length := range lengths {
		petals.Add(360*float64(i)/sectors, math.Sqrt(length/max(total, math.SmallestNonzeroFloat64)))
	}
	even := figure.Series{Name: "no bias", Unlisted: true, Style: figure.Style{Color: figure.Black, Size: 0.8, Dashes: []float64{3, 2}}}
	for i := range 73 {
		sin, cos := math.Sincos(float64(i) * math.Pi / 36)
		even.Add(cos/math.Sqrt(sectors), sin/math.Sqrt(sectors))
	}
	return figure.Panel{X: figure.Axis{Label: "x →", Hidden: true}, Y: figure.Axis{Label: "y →", Hidden: true}, Square: true, Series: []figure.Series{petals, even}}
}
