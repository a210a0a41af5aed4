package ingest

import (
	"strings"
	"testing"
)

func TestInvisibleDifferencesInIDs(t *testing.T) {
	for _, other := range []string{"1\u00a02", "1\u202f2", "1\u20092", "1\u30002", "1 \u200b2", "1 \u00ad2", "\u200e1 2"} {
		text := "id,t,x,y\n" + zigzag("1 2,{t},{x},{y}", 0, 0) + zigzag(other+",{t},{x},{y}", 12, 36)
		equal(t, "ids", ids(readText(t, Options{}, text)), []string{"1 2"})
		equal(t, "points chosen by id", readText(t, Options{Filter: Filter{Rows: []string{"id=" + other}}}, text).Summary.PointsAnalysed, 24)
	}
}

func TestSpacesInIDs(t *testing.T) {
	for _, separator := range []string{"\t", ",", ", ", ";", "|"} {
		for _, c := range [][2]string{{"id", "cell 7"}, {"track id", "cell 7"}, {"id", "well 1 cell 7"}, {"id", "1 7"}} {
			text := c[0] + "/t/x/y\n" + zigzag(c[1]+"/{t}/{x}/{y}", 0, 0)
			equal(t, "ids between "+separator, ids(readText(t, Options{}, strings.ReplaceAll(text, "/", separator))), []string{c[1]})
		}
	}
	equal(t, "without a header", ids(readText(t, withColumns("track=1,t=2,x=3,y=4"), zigzag("cell 7\t{t}\t{x}\t{y}", 0, 0))), []string{"cell 7"})
	equal(t, "below a row of headings", ids(readText(t, Options{}, "Details\tValues\t\t\nid\tt\tx\ty\n"+zigzag("cell 7\t{t}\t{x}\t{y}", 0, 0))), []string{"cell 7"})
	equal(t, "tabs and spaces mixed", ids(readText(t, Options{}, "id t\tx\ty\n"+zigzag("7 {t}\t{x}\t{y}", 0, 0))), []string{"7"})
}

func TestIDsWithoutAWordBreak(t *testing.T) {
	for name, tracks := range map[string]int{
		"SEALID": 2, "sealid": 2, "Rhinoid": 2, "BIRDNO": 2, "fishname": 2, "IDBIRD": 2, "COLLARID": 2, "WELLID": 2,
		"hybrid": 1, "GRID": 1, "centroid": 1, "SESSIONID": 1,
	} {
		text := name + ",t,x,y\n" + zigzag("700,{t},{x},{y}", 0, 0) + zigzag("701,{t},{x},{y}", 12, 36)
		equal(t, name, readText(t, Options{}, text).Summary.Tracks, tracks)
	}
	wantWarnings(t, mustRead(t, withColumns("track=SEALID"), casePath("id-without-a-word-break.csv")))
}
