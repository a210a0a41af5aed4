package dialect

import (
	"slices"
	"strings"
)

// generic is a long table with the usual column names. A bare "id" or "label"
// comes last, since trackers also use those for single detections.
var generic = dialect{
	name: "generic",
	names: [numRoles][]string{
		Track: {
			"trackid", "track", "trackno", "tracknr", "tracknumber", "trackn", "trackindex", "trackingid", "trackletid", "tracklet",
			"trajectoryid", "trajectory", "trajid", "traj", "particleid", "particle", "cellid", "cell",
			"groupbycol", "individuallocalidentifier", "individualid", "individual", "animalid", "animal", "subjectid", "subject",
			"walkerid", "walker", "identity", "tagid", "objectid", "id", "tid", "label",
		},
		Time: {
			"t", "time", "positiont", "timestamp", "datetime", "seconds", "elapsedtime", "fixtime", "acquisitiontime",
			"timestamputc", "datetimeutc", "utcdatetime", "timeutc", "utctime", "timegmt", "gmttime", "localtime", "timeofday",
			"unixtime", "trialtime", "recordingtime", "date",
		},
		Frame: {
			"frame", "frames", "frameid", "frameno", "framenr", "framenum", "framenumber", "frameindex", "frameidx",
			"timepoint", "timepointid", "timeindex", "imagenumber",
		},
		X: slices.Concat(axisNames("x"), longitudeNames, []string{"easting", "utmeasting", "utmx"}),
		Y: slices.Concat(axisNames("y"), latitudeNames, []string{"northing", "utmnorthing", "utmy"}),
		Z: axisNames("z"),
	},
}

func axisNames(axis string) []string {
	names := []string{"geometry" + axis, axis} // GeoParquet's points know their unit
	for _, word := range []string{"position", "pos", "coord", "coordinate", "centroid", "center", "centre", "location", "com"} {
		names = append(names, word+axis, axis+word)
	}
	return names
}

// RoleOf returns the role that a usual name has, also in the plural, and the name by which a table's column gets it.
func RoleOf(name string) (role Role, singular string, known bool) {
	for _, name := range []string{name, strings.TrimSuffix(name, "s")} {
		key, unit := splitName(name)
		for role, keys := range generic.names {
			if slices.Contains(keys, key) && Role(role).allows(unit) {
				return Role(role), name, true
			}
		}
	}
	return 0, "", false
}
