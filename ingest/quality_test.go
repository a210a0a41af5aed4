package ingest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// walker returns the rows of a 2D track whose steps come from step.
func walker(id string, frames int, step func(frame int) (dx, dy float64)) string {
	var b strings.Builder
	var x, y float64
	for frame := range frames {
		dx, dy := step(frame)
		x, y = x+dx, y+dy
		fmt.Fprintf(&b, "%s,%d,%v,%v\n", id, frame, x, y)
	}
	return b.String()
}

const walkerHead = "id,frame,x,y\n"

// levySteps are those of runs with infinite variance, at a speed drawn for each.
func levySteps(rng *rand.Rand) func(int) (float64, float64) {
	var left, dx, dy float64
	return func(int) (float64, float64) {
		if left--; left <= 0 {
			left = 2 * math.Pow(1-rng.Float64(), -1/1.2)
			dy, dx = math.Sincos(2 * math.Pi * rng.Float64())
			speed := 0.5 + rng.Float64()
			dx, dy = speed*dx, speed*dy
		}
		return dx, dy
	}
}

func TestRealMovementIsNoJump(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	noise := func(size float64) func(int) (float64, float64) {
		return func(int) (float64, float64) { return size * rng.NormFloat64(), size * rng.NormFloat64() }
	}
	var gaps strings.Builder
	for frame := range 2000 {
		if frame%200 < 170 { // a straight run, often lost for 30 frames
			fmt.Fprintf(&gaps, "a,%d,%d,%d\n", frame, frame, frame)
		}
	}
	for name, rows := range map[string]string{
		"Lévy walk":           walker("a", 20000, levySteps(rng)),
		"diffusion":           walker("a", 20000, noise(1)),
		"gaps":                gaps.String(),
		"one fast individual": walker("a", 5000, noise(1)) + walker("b", 100, noise(20)),
		"rare dashes": walker("a", 5000, func(frame int) (float64, float64) {
			if frame%500 < 3 {
				return 50, 0
			}
			return noise(1)(frame)
		}),
	} {
		d := readText(t, Options{MaxGap: 50}, walkerHead+rows)
		equal(t, name+": jumps", d.Summary.Jumps.Suspected, 0)
		equal(t, name+": points", d.Summary.PointsAnalysed, d.Summary.Points)
		wantWarnings(t, d)
	}
	equal(t, "gaps cut as jumps", readText(t, Options{MaxGap: 50, JumpSpeed: 2}, walkerHead+gaps.String()).Summary.Jumps.Cut, 0)
}

func TestJumps(t *testing.T) {
	levy := levySteps(rand.New(rand.NewPCG(7, 8)))
	errors := map[int]float64{100: 40, 300: 500, 301: -500} // a wrong link, and a stray point
	text := walkerHead + walker("a", 500, func(frame int) (float64, float64) {
		dx, dy := levy(frame)
		return dx + errors[frame], dy
	})
	wantWarnings(t, readText(t, Options{}, text), "spikes", "jumps")
	d := readText(t, Options{Spikes: "keep"}, text)
	equal(t, "suspected, cut, tracks", []int{d.Summary.Jumps.Suspected, d.Summary.Jumps.Cut, len(d.Tracks)}, []int{3, 0, 1})
	wantWarnings(t, d, "jumps")

	cut := readText(t, Options{JumpSpeed: d.Summary.Jumps.Speed}, text)
	s := cut.Summary
	equal(t, "ids", ids(cut), []string{"a#1", "a#2", "a#4"})
	equal(t, "counts", []int{s.Tracks, s.Points, s.Jumps.Cut, s.Splits, s.LonePoints, s.PointsAnalysed}, []int{1, 500, 3, 0, 1, 499})
	equal(t, "mean step", s.MeanStep, d.Summary.MeanStep)
	wantWarnings(t, cut)
	wantWarnings(t, readText(t, Options{JumpSpeed: 1.2}, text), "many_jumps")
}

func TestTrackFilters(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	straight := func(speed float64) func(int) (float64, float64) {
		return func(int) (float64, float64) { return 0.6 * speed, 0.8 * speed }
	}
	text := walkerHead + walker("brief", 4, straight(1)) + walker("fast", 21, straight(5)) +
		walker("frozen", 20, straight(0)) + walker("slow", 21, straight(0.1))
	for frame := range 100 {
		text += fmt.Sprintf("stuck,%d,%v,%v\n", frame, 50+0.2*rng.NormFloat64(), 50+0.2*rng.NormFloat64())
	}
	d := readText(t, Options{}, text)
	equal(t, "kept", []Amount{{len(d.Tracks), d.Summary.PointsAnalysed}, d.Summary.StillKept, d.Summary.ShortKept}, []Amount{{5, 166}, {2, 120}, {1, 4}})
	wantWarnings(t, d, "still_tracks")
	for _, c := range []struct {
		filter Filter
		kept   string
		want   Filtered
	}{
		{Filter{MinPoints: 21}, "fast slow stuck", Filtered{TooShort: Amount{2, 24}}},
		{Filter{MinDuration: 20}, "fast slow stuck", Filtered{TooShort: Amount{2, 24}}},
		{Filter{MinLength: 3}, "brief fast stuck", Filtered{TooShort: Amount{2, 41}}},
		{Filter{MinExtent: 3}, "brief fast", Filtered{TooShort: Amount{3, 141}}},
		{Filter{DropStill: true}, "brief fast slow", Filtered{Still: Amount{2, 120}}},
		{Filter{MinSpeed: 1, MaxSpeed: 1}, "brief", Filtered{TooSlow: Amount{3, 141}, TooFast: Amount{1, 21}}},
	} {
		d := readText(t, Options{Filter: c.filter}, text)
		equal(t, "kept", strings.Join(ids(d), " "), c.kept)
		equal(t, "filtered", d.Summary.Filtered, c.want)
		equal(t, "as read", Amount{d.Summary.Tracks, d.Summary.Points}, Amount{5, 166})
		equal(t, "first warning", d.Warnings[0].Code, "selected_tracks")
	}
	wantError(t, readError(t, Options{Filter: Filter{MinPoints: 1000}}, text), "no track is left (too short: 5 tracks, 166 points)", "input.filter")
}

func TestRowFilters(t *testing.T) {
	text := "id,t,x,well,Quality\n1,0,0,A1,30\n1,1,1,A1,30.0\n1,2,2,A1,5\n2,0,0,A2,50\n2,1,1,A2,50\n3,0,0,B1,\n3,1,1,B1,90\n3,2,,B1,90\n"
	for conditions, want := range map[string]Amount{
		"well=A1|A2": {1, 2}, "WELL != A1": {1, 3}, "quality>=30": {0, 2}, "quality>30": {1, 4}, "quality=30": {2, 5},
		"5<=30": {2, 4}, "well!=B1;t<2": {1, 3}, "id==2": {2, 5},
	} {
		s := readText(t, Options{Filter: Filter{Rows: strings.Split(conditions, ";")}}, text).Summary
		equal(t, conditions, s.Filtered.ByValue, want)
		equal(t, conditions+": as read", Amount{s.Tracks, s.Points}, Amount{3, 7})
		equal(t, conditions+": points", s.PointsAnalysed+s.LonePoints, 7-want.Points)
		var shown strings.Builder
		if err := s.WriteText(&shown); err != nil || !strings.Contains(shown.String(), "by column value: "+want.describe()) {
			t.Errorf("WriteText: %v\n%s", err, &shown)
		}
	}
	for condition, want := range map[string]string{
		"well=a1": "all 7 points were left out", "plate=1": `column "plate"`, "well>3": `a.csv:2: column "well" holds "A1"`,
		"well": "filter.rows: ", "quality>high": "needs one number", "quality=>3": "is not a condition",
	} {
		wantError(t, readError(t, Options{Filter: Filter{Rows: []string{condition}}}, text), want)
	}
}

func TestConflicts(t *testing.T) {
	text := plain + "1,1,5,5\n1,1,6,6\n1,1,5,5\n1,0.5,3,4\n3,0,1,1\n3,0,2,2\n"
	wantError(t, readError(t, Options{}, text), "a.csv:7:", "line 6", "input.conflicts=drop")
	d := readText(t, Options{Conflicts: "drop"}, text)
	equal(t, "tracks", d.Tracks, plainTracks)
	equal(t, "skipped", d.Summary.Skipped, Skipped{Repeated: 1, Conflicting: 5})
	equal(t, "points", d.Summary.Points, 4)
	wantWarnings(t, d, "conflicting_rows", "repeated_rows")
}

func TestQualitySettingsAreChecked(t *testing.T) {
	for key, o := range map[string]Options{
		"jump_speed": {JumpSpeed: -1}, "min_likelihood": {MinLikelihood: -0.5}, "conflicts": {Conflicts: "first"},
		"filter.min_points": {Filter: Filter{MinPoints: -1}}, "filter.min_speed": {Filter: Filter{MinSpeed: math.NaN()}},
		"filter.max_speed": {Filter: Filter{MinSpeed: 2, MaxSpeed: 1}}, "filter.rows": {Filter: Filter{Rows: []string{"=1"}}},
	} {
		if err := o.Validate(); err == nil || !strings.HasPrefix(err.Error(), key) {
			t.Errorf("error = %v, want it to start with %s", err, key)
		}
	}
}
