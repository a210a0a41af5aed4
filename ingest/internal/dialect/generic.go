package dialect

// generic is a long table with the usual column names. A bare "id" or "label"
// comes last, since trackers also use those for single detections.
var generic = dialect{
	name: "generic",
	names: [numRoles][]string{
		Track: {
			"trackid", "track", "trackno", "tracknr", "tracknumber", "trackn", "trackindex", "trackletid", "tracklet",
			"trajectoryid", "trajectory", "trajid", "traj", "particleid", "particle", "cellid", "cell",
			"individuallocalidentifier", "individualid", "individual", "animalid", "animal", "subjectid", "subject",
			"walkerid", "walker", "identity", "tagid", "objectid", "id", "label",
		},
		Time: {"t", "time", "positiont", "timestamp", "datetime", "seconds", "elapsedtime", "date"},
		Frame: {
			"frame", "frames", "frameid", "frameno", "framenr", "framenum", "framenumber", "frameindex", "frameidx",
			"timepoint", "timepointid", "timeindex",
		},
		X: axisNames("x"),
		Y: axisNames("y"),
		Z: axisNames("z"),
	},
}

func axisNames(axis string) []string {
	names := []string{axis}
	for _, word := range []string{"position", "pos", "coord", "coordinate", "centroid", "center", "centre", "location"} {
		names = append(names, word+axis, axis+word)
	}
	return names
}
