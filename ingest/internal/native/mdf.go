package native

import (
	"bufio"
	"io"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// readMDF reads MTrackJ's data file, where each line "Point ID X Y Z T C", in
// pixels and frames, belongs to the last Cluster and Track named above it.
func readMDF(r io.Reader) (*Table, error) {
	var rows []spot
	cluster, track, line, shown := "1", "", 0, true
	lines := bufio.NewScanner(r)
	for lines.Scan() {
		line++
		switch words := strings.Fields(lines.Text()); {
		case len(words) == 0:
		case words[0] == "End":
			return spots(rows, "TID", [numColumns]string{"x", "y", "z", "frame", colVisible: "visible"}, [numColumns]string{"px", "px", "px"}), nil
		case words[0] == "Cluster" && len(words) > 1:
			cluster, track = words[1], ""
		case words[0] == "Track" && len(words) > 1:
			track, shown = cluster+"/"+words[1], !slices.Contains(words[2:], "false")
		case words[0] == "Point":
			point, err := mdfPoint(words, track, line)
			if err != nil {
				return nil, err
			}
			if shown {
				point.values[colVisible] = 1
			}
			rows = append(rows, point)
		}
	}
	if err := lines.Err(); err != nil {
		return nil, table.Errorf(line+1, "not a line of an MTrackJ file: %w", err)
	}
	return nil, table.Errorf(line, `the file is cut short: it lacks "End of MTrackJ Data File"`)
}

func mdfPoint(words []string, track string, line int) (point spot, err error) {
	if len(words) < 7 {
		return point, table.Errorf(line, "a point needs an id, x, y, z, a frame and a channel")
	}
	point = spot{track: track, line: line}
	for i, name := range []string{colX: "x", colY: "y", colZ: "z", colFrame: "the frame"} {
		if point.values[i], err = number(line, name, words[2+i]); err != nil {
			break
		}
	}
	return point, err
}
