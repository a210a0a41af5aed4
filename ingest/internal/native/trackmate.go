package native

import (
	"errors"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/levyfit/levyfit/ingest/internal/lineage"
	"github.com/levyfit/levyfit/ingest/internal/table"
)

// document is one of the kinds of XML, while it is read.
type document interface {
	visit(element) error
	finish() (*Table, error)
}

func readXML(r io.Reader) (*Table, error) {
	var doc document
	err := walkXML(r, func(e element) error {
		if e.parent == "" && !e.closes {
			switch name := e.Name.Local; {
			case doc != nil:
				return table.Errorf(e.line, "a second XML document starts here; give each as a file of its own")
			case name == "TrackMate":
				doc = &model{index: map[string]int{}}
			case name == "Tracks" || name == "root" || name == "TrackContestISBI2012":
				doc = &export{}
			case name == "gpx":
				doc = &gpx{}
			default:
				return table.Errorf(e.line, "the XML holds <%.40s>, not TrackMate's <TrackMate> or <Tracks>, the ISBI challenge's <root> or <gpx>; export the tracks as CSV", name)
			}
		}
		if _, wantsText := doc.(*gpx); e.closes && !wantsText {
			return nil
		}
		return doc.visit(e)
	})
	if err != nil {
		return nil, err
	} else if doc == nil {
		return nil, errors.New("the XML holds no element")
	}
	return doc.finish()
}

// found is what both kinds of document hold.
type found struct {
	rows                 []spot
	lengthUnit, timeUnit string
}

func (f *found) finish() (*Table, error) {
	names := [numColumns]string{"POSITION_X", "POSITION_Y", "POSITION_Z", "FRAME", "POSITION_T", "TRACK_VISIBLE"}
	if !slices.ContainsFunc(f.rows, func(s spot) bool { return !math.IsNaN(s.values[colTime]) }) {
		names[colTime] = "" // work in frames
	}
	return spots(f.rows, "TRACK_ID", names, [numColumns]string{f.lengthUnit, f.lengthUnit, f.lengthUnit, colTime: f.timeUnit}), nil
}

// export is the result of "Export tracks to XML file": particles without
// branches, whose t counts frames. The ISBI challenge's format and Icy's are much the same.
type export struct {
	found
	interval  [1]float64
	particles int
}

func (x *export) visit(e element) error {
	switch name := e.Name.Local; {
	case e.parent == "":
		x.lengthUnit, x.timeUnit = e.attr("spaceUnits"), e.attr("timeUnits")
		err := e.numbers(x.interval[:], "frameInterval")
		if x.interval[0] <= 0 {
			x.interval[0] = math.NaN()
		}
		return err
	case name == "particle" || name == "track":
		x.particles++
	case name == "detection" && (e.parent == "particle" || e.parent == "track"):
		s := spot{track: strconv.Itoa(x.particles - 1), line: e.line}
		err := e.numbers(s.values[:], "x", "y", "z", "t")
		s.values[colTime], s.values[colVisible] = s.values[colFrame]*x.interval[0], 1
		if e.attr("type") == "2" { // Icy made this point up to close a gap
			s.values[colX] = math.NaN()
		}
		x.rows = append(x.rows, s)
		return err
	}
	return nil
}

// model is a saved TrackMate session: spots, tracks as edges between spots, and
// the list of the tracks that passed the user's filters.
type model struct {
	found
	index map[string]int // of each spot id in rows
	links []lineage.Link
	track string
	// visible is nil if the file has no list.
	visible map[string]bool
}

func (m *model) visit(e element) error {
	switch e.parent + "/" + e.Name.Local {
	case "TrackMate/Model":
		m.lengthUnit, m.timeUnit = e.attr("spatialunits"), e.attr("timeunits")
	case "SpotsInFrame/Spot":
		return m.addSpot(e)
	case "AllTracks/Track":
		if m.track = e.attr("TRACK_ID"); m.track == "" {
			return table.Errorf(e.line, "the track has no TRACK_ID; open and save the file in a current TrackMate")
		}
	case "Track/Edge":
		return m.addEdge(e)
	case "Model/FilteredTracks":
		m.visible = map[string]bool{}
	case "FilteredTracks/TrackID":
		if m.visible != nil {
			m.visible[e.attr("TRACK_ID")] = true
		}
	}
	return nil
}

func (m *model) addSpot(e element) error {
	id, s := e.attr("ID"), spot{line: e.line}
	if other, seen := m.index[id]; seen {
		return table.Errorf(e.line, "spot %.40q is also on line %d", id, m.rows[other].line)
	}
	if err := e.numbers(s.values[:], "POSITION_X", "POSITION_Y", "POSITION_Z", "FRAME", "POSITION_T"); err != nil {
		return err
	}
	if math.IsNaN(s.values[colFrame]) {
		return table.Errorf(e.line, "spot %.40q has no FRAME; open and save the file in a current TrackMate", id)
	}
	m.index[id], m.rows = len(m.rows), append(m.rows, s)
	return nil
}

func (m *model) addEdge(e element) error {
	var link lineage.Link
	for end, name := range []string{"SPOT_SOURCE_ID", "SPOT_TARGET_ID"} {
		id := e.attr(name)
		row, known := m.index[id]
		if !known {
			return table.Errorf(e.line, "the edge joins spot %.40q, which the file does not list", id)
		}
		if other := m.rows[row].track; other != "" && other != m.track {
			return table.Errorf(e.line, "spot %.40q is in both track %.40q and track %.40q", id, other, m.track)
		}
		link[end], m.rows[row].track = row, m.track
	}
	m.links = append(m.links, link)
	return nil
}

func (m *model) finish() (*Table, error) {
	nodes := make([]lineage.Node, len(m.rows))
	for i, s := range m.rows {
		nodes[i] = lineage.Node{Track: s.track, Frame: s.values[colFrame]}
		if m.visible == nil || m.visible[s.track] {
			m.rows[i].values[colVisible] = 1
		}
	}
	for i, id := range lineage.Branches(nodes, m.links) {
		m.rows[i].track = id
	}
	return m.found.finish()
}
