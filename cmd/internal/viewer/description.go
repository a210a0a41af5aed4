package viewer

import (
	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/internal/text"
)

// A description is all that the scripts are told besides the columns. js/data.js has the same type.
type description struct {
	Dim           int        `json:"dim"`
	Origin        [3]float64 `json:"origin"`
	FrameInterval float64    `json:"frameInterval"`
	Units         units      `json:"units"`
	// Points is the length of the columns.
	Points int `json:"points"`
	// IDs has one for each row, and OutOf is the number of tracks before thinning.
	IDs    []string `json:"ids"`
	OutOf  int      `json:"outOf"`
	Groups int      `json:"groups"`
	// HasRuns is false if the tracks show no runs, and SpikesDropped if any spikes are still in them.
	HasRuns       bool   `json:"hasRuns"`
	SpikesDropped bool   `json:"spikesDropped"`
	Sides         []side `json:"sides"`
	Links         []link `json:"links"`
}

// units holds an empty name for a unit that has none.
type units struct {
	Length string `json:"length"`
	Time   string `json:"time"`
	Speed  string `json:"speed"`
}

// A side is a motion.Side that bounds the tracks, with its corners taken from the origin.
type side struct {
	By      motion.Limit `json:"by"`
	Normal  [3]float32   `json:"normal"`
	Corners [][3]float32 `json:"corners"`
}

// A link leads to a track that a warning names.
type link struct {
	Code     string `json:"code"`
	ID       string `json:"id"`
	Fragment string `json:"fragment"`
}

func describe(r *analysis.Result, chosen choice, points *columns, mentions []Mention) description {
	data := r.Recorded
	d := description{
		Dim:           data.Dim,
		Origin:        points.origin,
		FrameInterval: data.FrameInterval,
		Units:         units{text.Unit(data.Units.Length), text.Unit(data.Units.Time), text.Unit(data.Units.Length + "/" + data.Units.Time)},
		Points:        len(points.marks),
		OutOf:         chosen.outOf,
		Groups:        len(r.Motion.Subgroups),
		HasRuns:       showsRuns(r),
		SpikesDropped: r.Data.Spikes.Dropped > 0,
		Sides:         sidesOf(drawnOutlines(r.Motion), points.origin),
		Links:         []link{},
	}
	for _, m := range chosen.movers {
		d.IDs = append(d.IDs, label(m.ID))
	}
	for _, m := range mentions {
		d.Links = append(d.Links, link{Code: m.Code, ID: m.Label(), Fragment: m.fragment()})
	}
	return d
}

// drawnOutlines returns as many of the outlines as there is room for.
func drawnOutlines(m *motion.Motion) []motion.Outline {
	all := m.Outlines()
	if len(all) == 0 {
		return nil
	}
	return all[:min(len(all), mostSides/len(all[0].Sides))]
}

func sidesOf(outlines []motion.Outline, origin [3]float64) []side {
	sides := []side{}
	for _, o := range outlines {
		for _, found := range o.Sides {
			if found.By == "" {
				continue
			}
			s := side{By: found.By, Normal: offset(found.Normal, [3]float64{})}
			for _, corner := range found.Corners {
				s.Corners = append(s.Corners, offset(corner, origin))
			}
			sides = append(sides, s)
		}
	}
	return sides
}

func offset(p, origin [3]float64) (from [3]float32) {
	for axis := range p {
		from[axis] = narrow(p[axis] - origin[axis])
	}
	return from
}
