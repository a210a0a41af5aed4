package ingest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/levyfit/levyfit/internal/testutil"
)

type timedPoint struct {
	track int
	since time.Duration
	x, y  float64
}

// timedWalks returns tracks of 100 frames with gaps, the first starting at 0.
func timedWalks(rng *rand.Rand, interval time.Duration) (rows []timedPoint) {
	for track := range 3 {
		var x, y float64
		for frame := range 100 {
			if x, y = x+rng.NormFloat64(), y+rng.NormFloat64(); frame%4 != 1 || rng.IntN(5) > 0 {
				rows = append(rows, timedPoint{track, time.Duration(frame+40*track) * interval, x, y})
			}
		}
	}
	return rows
}

func timedCSV(header string, rows []timedPoint, spell func(since time.Duration) string) string {
	var b strings.Builder
	fmt.Fprintf(&b, "id;%s;x;y\n", header)
	for _, r := range rows {
		fmt.Fprintf(&b, "%d;%s;%v;%v\n", r.track, spell(r.since), r.x, r.y)
	}
	return b.String()
}

func inSeconds(since time.Duration) string { return fmt.Sprint(float64(since) / 1e9) }

func TestTimeSpellingsReadAlike(t *testing.T) {
	berlin, newYork := must(time.LoadLocation("Europe/Berlin")), must(time.LoadLocation("America/New_York"))
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 3))
		interval := []time.Duration{40 * time.Millisecond, time.Second, 7 * time.Second, 2 * time.Minute}[seed%4]
		// The tracks run through a midnight: that of a new year, a leap day or a random one.
		midnight := []time.Time{
			time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC), time.Date(2024, 2, 29, 0, 0, 0, 0, time.UTC),
			time.Date(2000+rng.IntN(30), time.Month(1+rng.IntN(12)), 1+rng.IntN(28), 0, 0, 0, 0, time.UTC),
		}[seed%3]
		start := midnight.Add(-time.Duration(10+rng.IntN(60)) * interval)
		layout := func(layout string, zone *time.Location) func(time.Duration) string {
			return func(since time.Duration) string { return start.Add(since).In(zone).Format(layout) }
		}
		spellings := map[string]func(time.Duration) string{
			"Berlin":    layout("2006-01-02 15:04:05.999 MST", berlin),
			"New York":  layout(time.RFC3339Nano, newYork),
			"Nepal":     layout("2006-01-02 15:04:05.000-0700", time.FixedZone("", 345*60)),
			"epoch s":   func(d time.Duration) string { return fmt.Sprint(start.Add(d).Unix(), start.Add(d).Format(".000")) },
			"epoch ms":  func(d time.Duration) string { return fmt.Sprint(start.Add(d).UnixMilli()) },
			"epoch ns":  func(d time.Duration) string { return fmt.Sprint(start.Add(d).UnixNano() + 1) },
			"timedelta": func(d time.Duration) string { return time.Time{}.Add(d).Format("0 days 15:04:05.000000") },
		}
		for _, l := range []string{
			time.RFC3339Nano, "2006-01-02 15:04:05.000", "2006/1/2 15:04:05,000", "20060102T150405.000Z", "20060102150405.000",
			"2006:01:02 15:04:05.000", "2006-01-02_15-04-05.000", "02/01/2006 15:04:05.000", "1/2/2006 3:04:05.000 PM", "02.01.2006 15:04:05.000",
			"02/01/06 15:04:05.000", "02-Jan-2006 15:04:05.000", "02Jan06:15:04:05.000", "January 2, 2006 3:04:05.000pm", "Mon Jan _2 15:04:05.000 MST 2006",
			"Mon, 02 Jan 2006 15:04:05.000 -0700", "15:04:05.000 02-Jan-2006", "15:04:05.999", "3:04:05.000 PM", "2006-01-02;15:04:05.000", "02/01/2006;15:04:05.000",
		} {
			spellings[l] = layout(l, time.UTC)
		}
		rows := timedWalks(rng, interval)
		want := readText(t, Options{}, timedCSV("t", rows, inSeconds))
		if seed >= 6 {
			rng.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		}
		for name, spell := range spellings {
			t.Run(fmt.Sprint(seed, " ", name), func(t *testing.T) {
				header := "time"
				if strings.Contains(name, ";") {
					header = "date;time"
				}
				d := readText(t, Options{}, timedCSV(header, rows, spell))
				sameNumbers(t, d, want, 0)
				equal(t, "unit", d.Units.Time, "s")
			})
		}
	}
}

// timesCSV returns one track with the given cells, which are joined by "|".
func timesCSV(header, cells string) string {
	text := header + ";x\n"
	for i, c := range strings.Split(cells, "|") {
		text += fmt.Sprintf("%s;%d\n", c, i)
	}
	return text
}

func TestTimeReadings(t *testing.T) {
	const hour, day = 3600, 86400
	for name, c := range map[string]struct {
		header, cells string
		o             Options
		times         []float64
		warnings      []string
	}{
		"one date":        {"t", "01/02/2020 10:00|01/02/2020 10:01", Options{}, []float64{0, 60}, nil},
		"a 13th":          {"t", "12/02/2020|13/02/2020", Options{}, []float64{0, day}, nil},
		"dots":            {"t", "01.02.2020|02.02.2020", Options{}, []float64{0, day}, nil},
		"day first":       {"t", "01/02/2020|02/02/2020", Options{DateOrder: "dmy"}, []float64{0, day}, nil},
		"month first":     {"t", "01/02/2020|02/02/2020", Options{DateOrder: "mdy"}, []float64{0, 31 * day}, nil},
		"year first":      {"t", "20-02-01|20-02-02", Options{DateOrder: "ymd"}, []float64{0, day}, nil},
		"runs on":         {"t", "2/1/2020 22:00|2/1/2020 23:00|2/2/2020 0:00", Options{}, []float64{0, hour, 2 * hour}, []string{"date_order"}},
		"bare midnight":   {"t", "2020-02-01 23:00:00|2020-02-02", Options{}, []float64{0, hour}, nil},
		"digits":          {"date", "20200131|20200201", Options{}, []float64{0, day}, nil},
		"past 24 hours":   {"t", "23:00:00|24:00:00|25:00:00", Options{}, []float64{0, hour, 2 * hour}, nil},
		"two midnights":   {"t", "16:00:00|0:00:00|8:00:00|16:00:00|0:00:00", Options{}, []float64{0, 8 * hour, 16 * hour, day, 32 * hour}, nil},
		"newest first":    {"t", "00:00:01|00:00:00|23:59:59", Options{}, []float64{0, 1, 2}, nil},
		"shuffled":        {"t", "00:00:00|23:59:59|00:00:01", Options{}, []float64{0, 1, 2}, []string{"past_midnight"}},
		"two fields":      {"t", "10:00|10:01", Options{}, []float64{0, 60}, []string{"short_clock"}},
		"minutes":         {"t", "10:00|10:01", Options{ShortClock: "m:s"}, []float64{0, 1}, nil},
		"spreadsheet":     {"t", "59:59.5|00:00.0|00:00.5", Options{}, []float64{0, 0.5, 1}, nil},
		"epoch, stated":   {"t (ms)", "1700000000000|1700000000040", Options{}, []float64{0, 40}, nil},
		"epoch, guessed":  {"t", "1700000000000|1700000000040", Options{}, []float64{0, 0.04}, []string{"epoch_time"}},
		"counter":         {"t", "1700000000|1700000040", Options{TimeUnit: "µs"}, []float64{1700000000, 1700000040}, nil},
		"spring, doubted": {"t", "2024-03-31 01:00|2024-03-31 01:30|2024-03-31 03:00", Options{}, []float64{0, 1800, 7200}, []string{"daylight_saving"}},
		"spring":          {"t", "2024-03-31 01:00|2024-03-31 01:30|2024-03-31 03:00", Options{TimeZone: "Europe/Berlin"}, []float64{0, 1800, 3600}, nil},
		"autumn": {"t", "2024-11-03 00:00|2024-11-03 01:00|2024-11-03 01:00|2024-11-03 02:00", Options{TimeZone: "America/New_York"},
			[]float64{0, hour, 2 * hour, 3 * hour}, nil},
		"autumn, named":     {"t", "2024-10-27 02:30 CEST|2024-10-27 02:00 CET", Options{}, []float64{0, 1800}, nil},
		"named date":        {"when;t", "2020-01-01;10:00:00|2020-01-02;10:00:00", Options{DateColumn: "when"}, []float64{0, day}, nil},
		"experiment's date": {"date;frame", "2020-01-01;1|2020-01-01;2", Options{}, []float64{1, 2}, nil},
		"frames from 1":     {"t (s);frame", "0;1|1;2", Options{}, []float64{0, 1}, []string{"time_is_frame"}},
		"true seconds":      {"t (s);frame", "0;0|2;1", Options{}, []float64{0, 2}, nil},
		"agreeing units":    {"t (ms)", "0|200", Options{FrameInterval: 0.2}, []float64{0, 0.2}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			d := readText(t, c.o, timesCSV(c.header, c.cells))
			equal(t, "times", d.Tracks[0].T, c.times)
			wantWarnings(t, d, c.warnings...)
		})
	}
}

// series spells n times, a step apart.
func series(start time.Time, step time.Duration, n int, layout string) string {
	cells := make([]string, n)
	for i := range cells {
		cells[i] = start.Add(time.Duration(i) * step).Format(layout)
	}
	return strings.Join(cells, "|")
}

func TestLongerTimeColumns(t *testing.T) {
	evening := time.Date(2020, 5, 1, 23, 50, 0, 0, time.UTC)
	for header, cells := range map[string]string{
		"date;time": series(evening, time.Minute, 20, ";15:04:05"),
		"time":      strings.Repeat("NA|", 100) + series(evening, time.Minute, 20, time.DateTime),
		"t":         strings.Repeat("NA|", 100) + "0|1140",
	} {
		times := readText(t, Options{}, timesCSV(header, strings.ReplaceAll(cells, ";", "2020-05-01;"))).Tracks[0].T
		equal(t, header, times[len(times)-1]-times[0], 1140)
	}
}

func TestTimeRefusals(t *testing.T) {
	autumn := time.Date(2024, 10, 27, 1, 0, 0, 0, must(time.LoadLocation("Europe/Berlin")))
	morning := time.Date(2020, 5, 1, 9, 0, 0, 0, time.UTC)
	for name, c := range map[string]struct {
		cells string
		o     Options
		want  []string
	}{
		"ambiguous":    {"01/02/2020|02/02/2020", Options{}, []string{"a.csv:2:", "ambiguous", "input.date_order"}},
		"both orders":  {"13/02/2020|02/14/2020", Options{}, []string{"a.csv:3:", "line 2", "input.date_order"}},
		"wrong order":  {"12/02/2020|13/02/2020", Options{DateOrder: "mdy"}, []string{"a.csv:3:", "input.date_order"}},
		"no such day":  {"2023-02-28|2023-02-29", Options{}, []string{"a.csv:3:", "no date 2023-02-29"}},
		"half swapped": {"2020-12-02|13/02/2020", Options{}, []string{"a.csv:3:", "spreadsheet"}},
		"some zones":   {"2020-01-01 10:00Z|2020-01-01 11:00", Options{}, []string{"a.csv:3:", "input.time_zone"}},
		"odd zones":    {"2020-01-01 10:00 CLST|2020-06-01 11:00 CLT", Options{}, []string{"a.csv:3:", "input.time_zone"}},
		"some dates":   {"2020-01-01 10:00|11:00", Options{}, []string{"a.csv:3:", "line 2"}},
		"not a time":   {"10:00:00|10:61:00", Options{}, []string{"a.csv:3:", "10:61:00"}},
		"time code":    {"10:00:00:01|10:00:00:02", Options{}, []string{"a.csv:2:"}},
		"autumn":       {series(autumn, 7*time.Minute, 30, time.DateTime), Options{}, []string{"a.csv:20:", "input.time_zone"}},
		"skipped hour": {"2024-03-31 01:30|2024-03-31 02:30", Options{TimeZone: "Europe/Berlin"}, []string{"a.csv:3:", "skipped"}},
		"two mornings": {series(morning, time.Minute, 90, time.TimeOnly) + "|" + series(morning.Add(time.Second), time.Minute, 90, time.TimeOnly),
			Options{}, []string{"a.csv:92:", "input.date_column"}},
		"no such zone":   {"1|2", Options{TimeZone: "Mars"}, []string{"time_zone must"}},
		"no such column": {"10:00:00|10:00:01", Options{DateColumn: "day"}, []string{"input.date_column"}},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := Read(t.Context(), []string{writeFile(t, "a.csv", timesCSV("t", c.cells))}, c.o)
			wantError(t, err, c.want...)
		})
	}
}

func TestRoundedTimes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	for _, c := range []struct {
		rate   float64
		places int
	}{{30, 2}, {28, 3}, {29.97, 3}, {3, 1}, {0.3, 0}} {
		rows := timedWalks(rng, time.Duration(1e9/c.rate))
		d := readText(t, Options{}, timedCSV("t", rows, func(since time.Duration) string { return fmt.Sprintf("%.*f", c.places, since.Seconds()) }))
		// Rounding errs by up to half a grain; a fit through 300 times, by far less.
		grain := math.Pow10(-c.places)
		sameNumbers(t, d, readText(t, Options{}, timedCSV("t", rows, inSeconds)), 0.2*grain)
		equal(t, "rounding", d.Summary.Files[0].TimeRounding, grain)
	}

	rows := timedWalks(rng, 100*time.Millisecond)
	for i := range rows {
		rows[i].since += time.Duration(rng.IntN(10)) * time.Millisecond
	}
	d := readText(t, Options{}, timedCSV("t", rows, inSeconds))
	for i, got := range d.Tracks[0].T {
		equal(t, "a time that really jitters", got, float64(rows[i].since)/1e9)
	}
}

func TestRealDates(t *testing.T) {
	d := mustRead(t, Options{}, testutil.RealData(t, "larvae/*.csv")...)
	equal(t, "larvae", []float64{float64(d.Summary.Tracks), float64(d.Summary.Points), d.FrameInterval}, []float64{30, 102605, 1})
	d = mustRead(t, Options{}, testutil.RealData(t, "parquet-ecoscope/*.parquet")...)
	equal(t, "collar", []int{d.Summary.Tracks, d.Summary.Points}, []int{1, 1500})
	equal(t, "units", d.Units, Units{"m", "s"})
}
