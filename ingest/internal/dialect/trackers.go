package dialect

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/levyfit/levyfit/internal/warning"
)

// dialects are tried in order.
var dialects = []dialect{deepLabCut, sleap, trackMate, imaris, manualTracking, mTrackJ, cellProfiler, movebank, trackpy, tRex, mTrack2, idTracker,
	trackMateTracks, trackMateEdges, generic}

// trackMate is TrackMate's table of spots. Its ID and LABEL name single spots.
var trackMate = dialect{
	name:      "trackmate",
	signature: []string{"trackid", "positionx", "positiony", "frame"},
	names:     [numRoles][]string{Track: {"trackid"}, X: {"positionx"}, Y: {"positiony"}, Z: {"positionz"}},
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
	prepare:   mTrackJClicks,
}

// mTrackJClicks makes do with PID where the movie had no calibration, and so every time is 0.
func mTrackJClicks(h *header) {
	if t := h.index("t"); t >= 0 && h.distinct(t) == 1 && h.distinct(h.index("pid")) > 1 && !h.has("frame") {
		h.keys[t], h.keys[h.index("pid")] = "", "frame"
		h.notes = append(h.notes, warning.DoubtfulTime.New("all times are the same, so each point of a track was taken as its next frame; if frames were skipped, give levyfit the .mdf file"))
	}
}

const needSpots = ", which has no position for each frame; in TrackMate's tables choose Spots, then Export to CSV, or give levyfit the XML file"

var (
	trackMateTracks = dialect{signature: []string{"trackid", "numberspots", "trackduration"}, refusal: "this is TrackMate's table of tracks, not of spots" + needSpots}
	trackMateEdges  = dialect{signature: []string{"spotsourceid", "spottargetid"}, refusal: "this is TrackMate's table of edges, not of spots" + needSpots}
)

// tRex is one individual from TRex. Its bare X is the head, which sways.
var tRex = dialect{
	name:      "trex",
	signature: []string{"xwcentroid", "ywcentroid"},
	names:     [numRoles][]string{X: {"xwcentroid"}, Y: {"ywcentroid"}, Time: {"time"}},
	lone:      true,
	timeUnit:  "s",
}

// mTrack2 is the table of ImageJ's MTrack2 and wrMTrck, which wraps its columns into blocks.
var mTrack2 = dialect{name: "mtrack2", signature: []string{"frame", "x1", "y1", "flag1"}, caption: "Tracks ", lengthUnit: Pixels}

// idTracker is idtracker.ai's older CSV, whose numbered columns are x and y in turn.
var idTracker = dialect{
	name:      "idtracker",
	signature: []string{"trajectories1", "trajectories2"},
	pose:      true,
	prepare: func(h *header) {
		h.labels = make([]label, len(h.names))
		for k, i := range h.where(func(i int) bool { return fits("trajectories*", h.keys[i]) }) {
			h.labels[i] = label{individual: strconv.Itoa(k/2 + 1), coord: "xy"[k%2 : k%2+1]}
		}
	},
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
	utc:        true,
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
