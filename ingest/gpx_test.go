package ingest

import (
	"fmt"
	"testing"
)

func TestGPXWithoutTracks(t *testing.T) {
	fixes := func(tag, name string) (text string) {
		for i := range 3 {
			text += fmt.Sprintf(`<%s lat="50.00%d" lon="8"><time>2020-01-01T10:0%[2]d:00Z</time><name>%s</name></%[1]s>`, tag, i, name)
		}
		return text
	}
	file := func(content string) string { return "<gpx>" + content + "</gpx>" }
	route, camp := "<rte>"+fixes("rtept", "")+"</rte>", `<wpt lat="1" lon="2"/>`

	d := readText(t, Options{}, file(camp+route+route))
	equal(t, "routes", ids(d), []string{"1", "2"})
	wantWarnings(t, d, "columns_guessed", "rows_skipped")

	d = readText(t, Options{}, file(fixes("wpt", "")+route+"<trk><trkseg>"+fixes("trkpt", "")+"</trkseg></trk>"))
	equal(t, "points of the track", d.Summary.Points, 3)
	wantWarnings(t, d, "rows_skipped")

	equal(t, "named waypoints", ids(readText(t, withColumns("track=name"), file(fixes("wpt", "a")+fixes("wpt", "b")))), []string{"a", "b"})
	wantError(t, readError(t, Options{}, file(camp)), "waypoints (1) without times")
	wantWarnings(t, mustRead(t, Options{}, writeFile(t, "camp.gpx", file(camp)), casePath("track.gpx")), "empty_file")
}
