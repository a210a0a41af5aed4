package ingest

import "testing"

const trackMateSpots = `LABEL,ID,TRACK_ID,POSITION_X,POSITION_Y,POSITION_Z,POSITION_T,FRAME
Label,Spot ID,Track ID,X,Y,Z,T,Frame
Label,Spot ID,Track ID,X,Y,Z,T,Frame
,,,(pixel),(pixel),(pixel),(frame),
ID7,7,0,4.0,6.0,0.0,3.0,3
ID5,5,0,2.0,2.0,0.0,2.0,2
ID6,6,,9.0,9.0,0.0,2.0,2
`

func TestTrackMate(t *testing.T) {
	equal(t, "units", readText(t, Options{}, trackMateSpots).Units, Units{"px", "frame"})
	d := readText(t, Options{FrameInterval: 0.25, PixelSize: 0.5}, trackMateSpots)
	equal(t, "tracks", d.Tracks, []Track{{"0", []float64{0.5, 0.75}, [][]float64{{1, 2}, {1, 3}}}})
	equal(t, "units", d.Units, Units{"µm", "s"})
	equal(t, "files", d.Summary.Files, []FileSummary{{
		Name: "a.csv", Format: "csv", Dialect: "trackmate", Tracks: 1, Points: 2, Skipped: Skipped{NoTrack: 1},
		Columns: Columns{Track: "TRACK_ID", Frame: "FRAME", X: "POSITION_X", Y: "POSITION_Y"},
	}})
}

func TestUnits(t *testing.T) {
	for name, c := range map[string]struct {
		text     string
		o        Options
		times    []float64
		units    Units
		warnings []string
	}{
		"frames":         {"frame,x\n1,0\n2,1\n", Options{}, []float64{1, 2}, Units{"unit", "frame"}, nil},
		"every 5th":      {"frame,x\n0,0\n5,1\n", Options{FrameInterval: 2}, []float64{0, 10}, Units{"unit", "s"}, nil},
		"header units":   {"Time [min],X (\xb5m)\n1,0\n2,1\n", Options{}, []float64{1, 2}, Units{"µm", "min"}, nil},
		"named units":    {"t,x\n1,0\n2,1\n", Options{LengthUnit: "um", TimeUnit: "sec"}, []float64{1, 2}, Units{"µm", "s"}, nil},
		"other units":    {"frame,x\n1,0\n2,1\n", Options{FrameInterval: 15, TimeUnit: "min", PixelSize: 2, LengthUnit: "mm"}, []float64{15, 30}, Units{"mm", "min"}, nil},
		"name alone":     {"frame,x\n1,0\n2,1\n", Options{TimeUnit: "s"}, []float64{1, 2}, Units{"unit", "frame"}, []string{"unit_ignored"}},
		"scaled twice":   {"t,x_um\n1,0\n2,1\n", Options{PixelSize: 2}, []float64{1, 2}, Units{"µm", "unit"}, []string{"already_calibrated"}},
		"false seconds":  {"t (s),frame,x\n1,1,0\n2,2,1\n", Options{}, []float64{1, 2}, Units{"unit", "s"}, []string{"time_is_frame"}},
		"t counts":       {"t,x\n1,0\n2,1\n4,1\n", Options{FrameInterval: 20}, []float64{20, 40, 80}, Units{"unit", "s"}, nil},
		"t agrees":       {"t,x\n24,0\n48,1\n96,1\n", Options{FrameInterval: 24}, []float64{24, 48, 96}, Units{"unit", "s"}, nil},
		"t is corrected": {"t,x\n0,0\n0.036,1\n0.071,1\n0.143,1\n", Options{FrameInterval: 2}, []float64{0, 2, 4, 8}, Units{"unit", "s"}, []string{"time_rescaled"}},
	} {
		t.Run(name, func(t *testing.T) {
			d := readText(t, c.o, c.text)
			equal(t, "times", d.Tracks[0].T, c.times)
			equal(t, "units", d.Units, c.units)
			wantWarnings(t, d, c.warnings...)
		})
	}
}
