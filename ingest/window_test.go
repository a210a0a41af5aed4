package ingest

import (
	"fmt"
	"testing"
)

func TestWindowsOfDates(t *testing.T) {
	hourly := func(zone string) string {
		rows := "id,timestamp,x (m),y (m)\n"
		for hour := range 72 {
			rows += fmt.Sprintf("a,2024-06-%02dT%02d:00:00%s,%d,%d\n", 1+hour/24, hour%24, zone, hour, hour*hour)
		}
		return rows
	}
	for _, c := range []struct {
		zone        string
		options     Options
		first, last float64
	}{
		{"", Options{From: "2024-06-02", To: "2024-06-02"}, 24, 47},
		{"", Options{From: "20240602", To: "20240602"}, 24, 47},
		{"", Options{From: "2024-06-01 12:30", To: "7.2e4"}, 13, 20},
		{"", Options{From: "2024-06-03T01:00:00", TimeZone: "Europe/Berlin"}, 49, 71},
		{"+02:00", Options{To: "2024-06-01T10:00Z"}, 0, 12},
		{"", Options{From: "2024-06-02", To: "30", Convert: Units{Time: "h"}}, 24, 30},
	} {
		x := readText(t, c.options, hourly(c.zone)).Tracks[0].Pos[0]
		equal(t, fmt.Sprintf("hours from %q to %q", c.options.From, c.options.To), []float64{x[0], x[len(x)-1]}, []float64{c.first, c.last})
	}
	wantError(t, readError(t, Options{From: "2024-07-01"}, hourly("")), "no track has two points between input.from and input.to")
	wantError(t, readError(t, Options{From: "12:00"}, hourly("")), "input.from", "the file has dates")
	wantError(t, readError(t, Options{To: "2024-06-02T00:00Z"}, hourly("")), "input.to", "state no zone")
	wantError(t, readError(t, Options{To: "2024-06-02"}, "id,t,x,y\na,0,0,0\na,1,1,1\n"), "input.to", "give a number")
	wantError(t, Options{From: "02/06/2024"}.Validate(), "from must be")
}

func TestConversion(t *testing.T) {
	const rows = "id,t (s),x (µm),y (µm)\na,0,0,0\na,30,3000,4000\n"
	d := readText(t, Options{Convert: Units{Length: "mm", Time: "minutes"}}, rows)
	equal(t, "units", d.Units, Units{Length: "mm", Time: "min"})
	equal(t, "step and interval", []float64{d.Summary.MeanStep, d.FrameInterval}, []float64{5, 0.5})
	wantError(t, readError(t, Options{Convert: Units{Length: "mm"}}, "id,t,x,y\na,0,0,0\na,1,1,1\n"), "cannot be converted to mm", "--pixel-size")
	wantError(t, Options{Convert: Units{Time: "fortnight"}}.Validate(), "time_unit", "must be one of")
}

func TestResamplingOnlyThins(t *testing.T) {
	rows := "id,t,x,y\n"
	for _, time := range []float64{0, 1, 2, 3.1, 4, 5, 5.8, 7, 8, 20, 21, 23} {
		rows += fmt.Sprintf("a,%g,%g,%g\n", time, time, time*time)
	}
	d := readText(t, Options{Resample: 3}, rows)
	equal(t, "times", d.Tracks[0].T, []float64{0, 3.1, 5.8, 20, 23})
	equal(t, "positions", d.Tracks[0].Pos[0], d.Tracks[0].T)
	equal(t, "counts", []int{d.Summary.Points, d.Summary.Thinned}, []int{12, 7})
}
