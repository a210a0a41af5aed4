package dialect

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// dialects are tried in order.
var dialects = []dialect{deepLabCut, sleap, trackMate, imaris, manualTracking, mTrackJ, cellProfiler, movebank, trackpy, generic}

// trackMate is TrackMate's table of spots. Its ID and LABEL name single spots.
var trackMate = dialect{
	name:      "trackmate",
	signature: []string{"trackid", "positionx", "positiony", "frame"},
	names:     [numRoles][]string{Track: {"trackid"}, X: {"positionx"}, Y: {"positiony"}, Z: {"positionz"}},
	visible:   "trackvisible",
}

// imaris is the Position statistic of Imaris. Its ID names single objects.
var imaris = dialect{
	name:      "imaris",
	signature: []string{"positionx", "positiony", "unit"},
	names: [numRoles][]string{
		Track: {"trackid", "parent", "track", "cellid", "cell"}, Time: {"time", "t", "birth"},
		X: {"positionx"}, Y: {"positiony"}, Z: {"positionz"},
	},
	unitColumn: "unit",
	scope:      "originalimageid",
	prepare:    imarisTime,
}

// imarisTime marks a Time without a unit as the frame number, which Imaris
// counts from 1, unless its values show that someone has converted it.
func imarisTime(h *header) {
	i := h.index("time")
	if i < 0 || h.units[i] != "" || slices.ContainsFunc(generic.names[Frame], h.has) {
		return
	}
	if !slices.ContainsFunc(h.values(i), func(text string) bool {
		v, err := strconv.ParseFloat(text, 64)
		return text != "" && (err != nil || v < 1 || v != math.Trunc(v))
	}) {
		h.keys[i] = "timeindex"
	}
}

// manualTracking is Fiji's Manual Tracking. The sign in "Track n°" survives in
// many forms. X and Y stay pixels even when Distance is calibrated.
var manualTracking = dialect{
	name:       "fiji-manual",
	signature:  []string{"trackn*", "slicen*", "x", "y"},
	names:      [numRoles][]string{Track: {"trackn*"}, Frame: {"frame", "slicen*"}},
	lengthUnit: Pixels,
}

// mTrackJ is MTrackJ's table of points. PID counts clicks, not frames.
var mTrackJ = dialect{
	name:      "mtrackj",
	signature: []string{"tid", "pid", "x", "y"},
	names:     [numRoles][]string{Track: {"tid"}},
	scope:     "cid",
}

// cellProfiler is an object table with the measurements of TrackObjects. Names
// may start with the object's and end with the search radius. Daughters keep
// their mother's label, and labels start again in each movie, so only the
// parents tell tracks apart.
var cellProfiler = dialect{
	name:      "cellprofiler",
	signature: []string{"*imagenumber", "*trackobjectslabel*"},
	names: [numRoles][]string{
		Track: {"trackobjectslabel*", "*trackobjectslabel*"}, Frame: {"imagenumber", "imageimagenumber"},
		X: cellProfilerAxis("x"), Y: cellProfilerAxis("y"), Z: cellProfilerAxis("z"),
	},
	parents:    []string{"imagenumber", "objectnumber", "*trackobjectsparentimagenumber*", "*trackobjectsparentobjectnumber*"},
	lengthUnit: Pixels,
}

func cellProfilerAxis(axis string) []string {
	return []string{"locationcenter" + axis, "areashapecenter" + axis, "*locationcenter" + axis, "*areashapecenter" + axis}
}

// movebank is a Movebank study, as downloaded or from its API.
var movebank = dialect{
	name:      "movebank",
	signature: []string{"locationlong", "locationlat", "timestamp"},
	names: [numRoles][]string{
		Track: append([]string{"individuallocalidentifier", "individualid", "taglocalidentifier", "tagid", "deploymentid"}, generic.names[Track]...),
		Time:  {"timestamp"}, X: {"locationlong"}, Y: {"locationlat"},
	},
	visible:    "visible",
	optionalID: true,
	spareID:    []string{"individualid", "taglocalidentifier", "tagid", "deploymentid"},
}

// trackpy is the table that trackpy.link returns for located features.
var trackpy = dialect{
	name:       "trackpy",
	signature:  []string{"particle", "frame", "x", "y", "mass"},
	names:      [numRoles][]string{Track: {"particle"}},
	lengthUnit: Pixels,
}

// sleap is SLEAP's analysis CSV, whose track is empty for a lone animal.
var sleap = dialect{
	name:       "sleap",
	signature:  []string{"frameidx", "instancescore"},
	names:      [numRoles][]string{Track: {"track"}},
	lengthUnit: Pixels,
	pose:       true,
	optionalID: true,
}

// deepLabCut is DeepLabCut's CSV, once poseHeader has joined its header rows. It
// places every part in every frame, seen or not; 0.6 is its own default pcutoff.
var deepLabCut = dialect{
	name:       "deeplabcut",
	signature:  []string{poseIndex},
	names:      [numRoles][]string{Frame: {poseIndex}},
	lengthUnit: Pixels,
	pose:       true,
	minScore:   0.6,
}

// poseIndex is the key of DeepLabCut's first column. No other key has a space.
const poseIndex = "pose index"

// poseHeader joins the rows scorer, individuals (if any), bodyparts and coords
// into names such as mouse1.snout.x. It returns nil for any other table.
func poseHeader(rows [][]string) *header {
	levels := map[string][]string{}
	n := 0
	for ; n < len(rows) && levels["coords"] == nil; n++ {
		if len(rows[n]) > 0 {
			levels[strings.ToLower(rows[n][0])] = rows[n]
		}
	}
	individuals, parts, coords := levels["individuals"], levels["bodyparts"], trimEmpty(levels["coords"])
	if coords == nil || len(parts) < len(coords) || individuals != nil && len(individuals) < len(coords) {
		return nil
	}
	names := []string{"frame"}
	labels := make([]label, len(coords))
	for i := 1; i < len(coords); i++ {
		labels[i] = label{part: parts[i], coord: strings.ToLower(coords[i])}
		name := parts[i] + "." + coords[i]
		if individuals != nil {
			labels[i].individual, name = individuals[i], individuals[i]+"."+name
		}
		names = append(names, name)
	}
	h := newHeader(names, n, rows)
	h.keys[0], h.labels = poseIndex, labels
	return h
}
