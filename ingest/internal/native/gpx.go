package native

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/internal/warning"
)

// gpx is a GPS Exchange file. Each <trk> is a track; its segments are parted only by their times.
// Routes and waypoints are mostly plans, but some loggers write their fixes so, with times.
type gpx struct {
	tracks, routes, waypoints gpxPoints
}

// gpxPoints are the points of one kind.
type gpxPoints struct {
	rows         []spot
	times, names []string
	// paths counts the tracks or routes so far.
	paths int
}

func (g *gpx) visit(e element) error {
	switch e.parent + "/" + e.Name.Local {
	case "gpx/trk":
		g.tracks.startPath(e)
	case "gpx/rte":
		g.routes.startPath(e)
	case "trkseg/trkpt":
		return g.tracks.add(e)
	case "rte/rtept":
		return g.routes.add(e)
	case "gpx/wpt":
		return g.waypoints.add(e)
	case "trkpt/time":
		setLast(g.tracks.times, e)
	case "rtept/time":
		setLast(g.routes.times, e)
	case "wpt/time":
		setLast(g.waypoints.times, e)
	case "wpt/name":
		setLast(g.waypoints.names, e)
	}
	return nil
}

func setLast(texts []string, e element) {
	if e.closes && len(texts) > 0 {
		texts[len(texts)-1] = e.text
	}
}

func (p *gpxPoints) startPath(e element) {
	if !e.closes {
		p.paths++
	}
}

func (p *gpxPoints) add(e element) error {
	if e.closes {
		return nil
	}
	s := spot{track: strconv.Itoa(max(1, p.paths)), line: e.line}
	err := e.numbers(s.values[:], "lon", "lat")
	p.rows = append(p.rows, s)
	p.times = append(p.times, "")
	p.names = append(p.names, "")
	return err
}

func (p *gpxPoints) timed() bool {
	return slices.ContainsFunc(p.times, func(text string) bool { return text != "" })
}

func (p *gpxPoints) table() *Table {
	m := spots(p.rows, "track", [numColumns]string{"lon", "lat"}, [numColumns]string{})
	m.columns = append(m.columns, column{name: "time_utc", text: func(row int) string { return p.times[row] }})
	return m
}

// finish takes the tracks, or else timed routes, or else timed waypoints.
func (g *gpx) finish() (*Table, error) {
	var m *Table
	var used *gpxPoints
	switch {
	case g.tracks.rows != nil || g.plans(nil) == "":
		used, m = &g.tracks, g.tracks.table()
	case g.routes.timed():
		used, m = &g.routes, g.routes.table()
		warning.Add(&m.notes, warning.ColumnsGuessed, "there is no <trk>, so each route was taken for a track; check that its times were recorded, and not planned")
	case g.waypoints.timed():
		used, m = &g.waypoints, g.waypoints.table()
		m.columns = append(m.columns, column{name: "name", text: func(row int) string { return used.names[row] }})
		warning.Add(&m.notes, warning.ColumnsGuessed, "there is no <trk>, so the waypoints were taken for fixes of one animal; if their names tell animals apart, give --columns track=name")
	default:
		return nil, onlyPlans(g.plans(nil))
	}
	if others := g.plans(used); others != "" {
		warning.Add(&m.notes, warning.RowsSkipped, "%s were left out; if they are fixes, save them in a file of their own", others)
	}
	return m, nil
}

// plans counts in words the points of routes and the waypoints, but for those that were used.
func (g *gpx) plans(used *gpxPoints) string {
	var kinds []string
	if n := len(g.routes.rows); n > 0 && used != &g.routes {
		kinds = append(kinds, fmt.Sprintf("route points (%d)", n))
	}
	if n := len(g.waypoints.rows); n > 0 && used != &g.waypoints {
		kinds = append(kinds, fmt.Sprintf("waypoints (%d)", n))
	}
	return strings.Join(kinds, " and ")
}

// onlyPlans is the error for a file without fixes. Among other files it is skipped, as an empty table is.
type onlyPlans string

func (p onlyPlans) Error() string {
	return fmt.Sprintf("the file holds only %s without times; export the device's track log instead", string(p))
}

func (onlyPlans) Unwrap() error { return dialect.ErrNoRows }
