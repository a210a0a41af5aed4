package native

import (
	"strconv"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// gpx is a GPS Exchange file. Each <trk> is a track; its segments are parted only by their times.
// Routes and waypoints are plans, and not where anything went.
type gpx struct {
	rows   []spot
	times  []string
	tracks int
}

func (g *gpx) visit(e element) error {
	switch path := e.parent + "/" + e.Name.Local; {
	case path == "gpx/trk" && !e.closes:
		g.tracks++
	case path == "trkseg/trkpt" && !e.closes:
		s := spot{track: strconv.Itoa(g.tracks), line: e.line}
		err := e.numbers(s.values[:], "lon", "lat")
		g.rows, g.times = append(g.rows, s), append(g.times, "")
		return err
	case path == "trkpt/time" && e.closes && len(g.times) > 0:
		g.times[len(g.times)-1] = e.text
	}
	return nil
}

func (g *gpx) finish() table.Table {
	m := spots(g.rows, "track", [numColumns]string{"lon", "lat"}, [numColumns]string{})
	m.columns = append(m.columns, column{name: "time_utc", text: func(row int) string { return g.times[row] }})
	return m
}
