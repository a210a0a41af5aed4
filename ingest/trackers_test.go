package ingest

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// export describes how a tracker writes tracks. In row, {id}, {frame}, {t}, {x}
// and {y} stand for a point's values, and {n} for a number of its own.
type export struct {
	dialect, head, row string
	units              Units
	warnings           []string
}

var longExports = map[string]export{
	"TrackMate 7": {"trackmate", "LABEL,ID,TRACK_ID,POSITION_X,POSITION_Y,POSITION_Z,POSITION_T,FRAME\n" +
		"Label,Spot ID,Track ID,X,Y,Z,T,Frame\nLabel,Spot ID,Track ID,X,Y,Z,T,Frame\n,,,(micron),(micron),(micron),(sec),\n",
		"ID{n},{n},{id},{x},{y},0.0,{t},{frame}", Units{"µm", "s"}, nil},
	"TrackMate 6": {"trackmate", " ,Label,ID,TRACK_ID,POSITION_X,POSITION_Y,POSITION_Z,POSITION_T,FRAME\n",
		"{n},ID{n},{n},{id},{x},{y},0,{t},{frame}", Units{"unit", "unit"}, nil},
	"TrackMate without keys": {"generic", "Label,Spot ID,Track ID,X,Y,Z,T,Frame\n,,,(pixel),(pixel),(pixel),(sec),\n",
		"ID{n},{n},{id},{x},{y},0.0,{t},{frame}", Units{"px", "s"}, nil},
	"Imaris": {"imaris", " \nPosition\n ==================== \nPosition X,Position Y,Position Z,Unit,Category,Collection,Time,TrackID,ID,\n",
		"{x},{y},1,um,Spot,Position,{frame},{id},{n},", Units{"µm", "frame"}, nil},
	"Imaris 7": {"imaris", "Position\n====\nPosition X,Position Y,Position Z,Unit,Category,Collection,Time,Parent,ID\n",
		"{x},{y},1,mm,Spot,Position,{frame},{id},{n}", Units{"mm", "frame"}, nil},
	"Imaris with real times": {"imaris", "Position X,Position Y,Position Z,Unit,Birth [s],Death [s],TrackID,ID\n",
		"{x},{y},1,um,{t},{n},{id},{n}", Units{"µm", "s"}, nil},
	"Imaris tidied": {"imaris", "Position_X,Position_Y,Position_Z,Unit,TimePointID,TrackID,ID\n",
		"{x},{y},1,um,{frame},{id},{n}", Units{"µm", "frame"}, nil},
	"Imaris with converted times": {"imaris", "Position X,Position Y,Unit,Time,TrackID,ID\n", "{x},{y},um,{t},{id},{n}", Units{"µm", "unit"}, nil},
	"Manual Tracking": {"fiji-manual", " \tTrack n\xb0\tSlice n\xb0\tX\tY\tDistance\tVelocity\tPixel Value\n",
		"{n}\t{id}\t{frame}\t{x}\t{y}\t-1\t-1\t125", Units{"px", "frame"}, nil},
	"Manual Tracking garbled": {"fiji-manual", "Track nÂ°,Slice nÂ°,X,Y,Distance\n", "{id},{frame},{x},{y},-1", Units{"px", "frame"}, nil},
	"MTrackJ": {"mtrackj", "Nr,TID,PID,x [micron],y [micron],t [min],I [val],Len [micron],D2P [micron],v [micron/min]\n",
		"{n},{id},{n},{x},{y},{t},80,0,NA,NA", Units{"µm", "min"}, nil},
	"trackpy": {"trackpy", "frame,y,x,mass,size,ecc,signal,raw_mass,ep,frame,particle\n",
		"{frame},{y},{x},1,1,0,1,1,0.1,{frame},{id}", Units{"px", "frame"}, nil},
	"trackpy with its index": {"trackpy", ",y,x,mass,size,ecc,signal,raw_mass,ep,frame,particle\n",
		"{n},{y},{x},1,1,0,1,1,0.1,{frame},{id}", Units{"px", "frame"}, nil},
	"TrackMate 7 saved again by pandas": {"trackmate", ",TRACK_ID,POSITION_X,POSITION_Y,POSITION_T,FRAME\n" +
		"0,Track ID,X,Y,T,Frame\n1,Track ID,X,Y,T,Frame\n2,,(micron),(micron),(sec),\n", "{n},{id},{x},{y},{t},{frame}", Units{"µm", "s"}, nil},
	"SLEAP below a title": {"sleap", "Exported,today\ntrack,frame_idx,instance.score,thorax.x,thorax.y\n",
		"{id},{frame},0.9,{x},{y}", Units{"px", "frame"}, nil},
	"CellProfiler without parents": {"cellprofiler", "Image,Nuclei,Nuclei,Nuclei,Nuclei\nImageNumber,ObjectNumber,Location_Center_X,Location_Center_Y,TrackObjects_Label_50\n",
		"{frame},{n},{x},{y},{id}", Units{"px", "frame"}, []string{"no_parent_columns"}},
	"SLEAP": {"sleap", "track,frame_idx,instance.score,head.x,head.y,head.score,thorax.score,thorax.x,thorax.y\n",
		"{id},{frame},0.9,{n},{n},0.9,0.3,{x},{y}", Units{"px", "frame"}, []string{"body_part_chosen"}},
	"R row names":           {"generic", "id t x y\n", "\"{n}\" {id} {t} {x} {y}", Units{"unit", "unit"}, nil},
	"pandas row names":      {"generic", ",id,t,x,y\n", "{n},{id},{t},{x},{y}", Units{"unit", "unit"}, nil},
	"unit row":              {"generic", "Cell,Time,X,Y\n-,min,mm,mm\n", "{id},{t},{x},{y}", Units{"mm", "min"}, nil},
	"row of dashes":         {"generic", "id,t,x,y\n-,-,-,-\n", "{id},{t},{x},{y}", Units{"unit", "unit"}, nil},
	"units and a rule":      {"generic", "id t x y\n- s mm mm\n==========\n", "{id} {t} {x} {y}", Units{"mm", "s"}, nil},
	"arbitrary units":       {"generic", "id,t,x,y\n,,a.u.,a.u.\n", "{id},{t},{x},{y}", Units{"unit", "unit"}, nil},
	"units after spaces":    {"generic", "id  t (s)  x (um)  y (um)\n", "{id}  {t}  {x}  {y}", Units{"µm", "s"}, nil},
	"title that names axes": {"generic", "Axes,X,Y\nScale,0.5,0.5\nid,t,x,y\n", "{id},{t},{x},{y}", Units{"unit", "unit"}, nil},
	"bare row names":        {"generic", "id t x y\n", "{n} {id} {t} {x} {y}", Units{"unit", "unit"}, []string{"row_names"}},
	"temperature":           {"generic", "id,frame,x,y,T (°C)\n", "{id},{frame},{x},{y},{x}", Units{"unit", "frame"}, nil},
	"last column unnamed":   {"generic", "id,t,x,y, \n", "{id},{t},{x},{y},{n}", Units{"unit", "unit"}, nil},
	"eastings":              {"generic", "id,t,easting,northing\n", "{id},{t},{x},{y}", Units{"unit", "unit"}, nil},
	"units in names":        {"generic", "Track,t/s,x in µm,Y [um]\n", "{id},{t},{x},{y}", Units{"µm", "s"}, nil},
	"remarks in names":      {"generic", "Track,Time (elapsed),X (a.u.),Y (a.u.)\n", "{id},{t},{x},{y}", Units{"unit", "unit"}, nil},
	"ImageJ slices":         {"generic", "Track,Slice,X,Y\n", "{id},{frame},{x},{y}", Units{"unit", "frame"}, nil},
	"one named pair":        {"generic", "id,t,nucleus_x,nucleus_y\n", "{id},{t},{x},{y}", Units{"unit", "unit"}, []string{"columns_guessed"}},
}

// randomTracks returns tracks 1 to 3, at frames 1 to 8 times interval.
func randomTracks(rng *rand.Rand, interval float64) []Track {
	tracks := make([]Track, 3)
	for k := range tracks {
		t := Track{ID: fmt.Sprint(k + 1), Pos: make([][]float64, 2)}
		for frame := 1.0; frame <= 8; frame++ {
			t.T = append(t.T, frame*interval)
			t.Pos[0], t.Pos[1] = append(t.Pos[0], 100*rng.Float64()), append(t.Pos[1], 100*rng.Float64())
		}
		tracks[k] = t
	}
	return tracks
}

func (e export) rows(rng *rand.Rand, tracks []Track) string {
	var rows []string
	for _, t := range tracks {
		for i := range t.T {
			rows = append(rows, strings.NewReplacer("{id}", t.ID, "{frame}", fmt.Sprint(i+1), "{t}", fmt.Sprint(t.T[i]),
				"{x}", fmt.Sprint(t.Pos[0][i]), "{y}", fmt.Sprint(t.Pos[1][i]), "{n}", fmt.Sprint(len(rows)+1)).Replace(e.row)+"\n")
		}
	}
	rng.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	return strings.Join(rows, "")
}

// asciiCase changes only plain letters, so that other encodings survive.
func asciiCase(text string, change func(string) string) string {
	b := []byte(text)
	for i, c := range b {
		if c < 0x80 {
			b[i] = change(string(rune(c)))[0]
		}
	}
	return string(b)
}

func TestLongExportsGiveTheSameTracks(t *testing.T) {
	for name, e := range longExports {
		t.Run(name, func(t *testing.T) {
			for seed, head := range []string{e.head, asciiCase(e.head, strings.ToLower), asciiCase(e.head, strings.ToUpper)} {
				rng, interval := rand.New(rand.NewPCG(uint64(seed), 7)), 0.5
				if e.units.Time == "frame" {
					interval = 1
				}
				want := randomTracks(rng, interval)
				d := readText(t, Options{}, head+e.rows(rng, want))
				equal(t, "tracks", d.Tracks, want)
				equal(t, "dialect", d.Summary.Files[0].Dialect, e.dialect)
				equal(t, "units", d.Units, e.units)
				wantWarnings(t, d, e.warnings...)
			}
		})
	}
}

func TestWideTablesGiveTheSameTracks(t *testing.T) {
	want := randomTracks(rand.New(rand.NewPCG(1, 8)), 1)
	rows := ""
	for i, frame := range want[0].T {
		rows += fmt.Sprint(frame)
		for _, track := range want {
			rows += fmt.Sprintf(",%v,%v", track.Pos[0][i], track.Pos[1][i])
		}
		rows += "\n"
	}
	for head, names := range map[string][]string{
		"seconds,x1,y1,x2,y2,x3,y3":                                                               {"1", "2", "3"},
		"Frame,X_1 (cm),Y_1 (cm),X_2 (cm),Y_2 (cm),X_3 (cm),Y_3 (cm)":                             {"1", "2", "3"},
		"t,fish1_x,fish1_y,fish2_x,fish2_y,fish3_x,fish3_y":                                       {"fish1", "fish2", "fish3"},
		"t,A.x,A.y,B.x,B.y,C.x,C.y":                                                               {"A", "B", "C"},
		"frame_idx,inst0.nose.x,inst0.nose.y,inst1.nose.x,inst1.nose.y,inst2.nose.x,inst2.nose.y": {"inst0", "inst1", "inst2"},
		"scorer,s,s,s,s,s,s\nindividuals,a,a,b,b,c,c\nbodyparts,p,p,p,p,p,p\ncoords,x,y,x,y,x,y":  {"a", "b", "c"},
	} {
		for k := range want {
			want[k].ID = names[k]
		}
		d := readText(t, Options{}, head+"\n"+rows)
		equal(t, head, d.Tracks, want)
		wantWarnings(t, d)
	}
	named := "t,ann_x,ann_y,bob_x,bob_y,cy_x,cy_y\n" + rows
	wantError(t, readError(t, Options{}, named), "input.body_part", "input.wide")
	equal(t, "as individuals", ids(readText(t, Options{Wide: true}, named)), []string{"ann", "bob", "cy"})
	equal(t, "as parts", readText(t, Options{BodyPart: "Bob"}, named).Tracks[0].Pos, want[1].Pos)
}

func TestWhatIsNotGuessed(t *testing.T) {
	for text, want := range map[string]string{
		"id,frame,x_a,y_a,x_b,y_b\n1,0,0,0,5,5\n1,1,1,1,6,6\n":              "input.body_part",
		"t,x1,x2\n0,0,0\n1,1,1\n":                                           "no x column",
		"when,x,y\n0,0,0\n5,1,1\n":                                          "frame=row",
		"1,0,0,0\n1,1,1,1\n":                                                "the table has no header",
		"id,t,x,y\n1,0,0,0,7\n1,1,1,1,7\n":                                  "the row has 5 cells",
		"Position X,Position Y,Unit,Time,TrackID\n0,0,um,1,1\n1,1,mm,2,1\n": `a.csv:3: the unit is "mm"`,
	} {
		wantError(t, readError(t, Options{}, text), want)
	}
}

func TestRowsAsFrames(t *testing.T) {
	d := readText(t, Options{}, "x1,y1,x2,y2\n0,0,5,5\nnan,nan,6,6\n2,0,7,5\n3,0,8,5\n")
	equal(t, "times", [][]float64{d.Tracks[0].T, d.Tracks[1].T}, [][]float64{{0, 2, 3}, {0, 1, 2, 3}})
	wantWarnings(t, d, "no_time_column", "maybe_box", "rows_skipped")
	d = readText(t, Options{FrameInterval: 2, Columns: Columns{Track: "1", Frame: "row", X: "2", Y: "3"}}, "a,0,0\nb,5,5\na,1,1\nb,6,6\n")
	equal(t, "times of each id", [][]float64{d.Tracks[0].T, d.Tracks[1].T}, [][]float64{{0, 2}, {0, 2}})
	wantWarnings(t, readText(t, Options{}, "frame x y\n1 0 0 0\n2 1 1 1\n"), "row_names")
}

const deepLabCutMouse = `scorer,net,net,net,net,net,net
bodyparts,snout,snout,snout,Body Centre,Body Centre,Body Centre
coords,x,y,likelihood,x,y,likelihood
0,1,1,0.99,10,10,0.99
1,2,1,0.99,900,900,0.01
2,3,1,0.70,12,10,0.95
3,4,1,0.99,13,10,0.60
`

func TestBodyPartAndLikelihood(t *testing.T) {
	for name, c := range map[string]struct {
		o   Options
		x   []float64
		low int
	}{
		"default":        {Options{}, []float64{10, 12, 13}, 1},
		"no cut-off":     {Options{MinLikelihood: -1}, []float64{10, 900, 12, 13}, 0},
		"chosen":         {Options{BodyPart: "SNOUT", MinLikelihood: 0.9}, []float64{1, 2, 4}, 1},
		"chosen columns": {Options{Columns: Columns{X: "5", Y: "6"}}, []float64{10, 12, 13}, 1},
	} {
		d := readText(t, c.o, deepLabCutMouse)
		equal(t, name, d.Tracks[0].Pos[0], c.x)
		equal(t, name+": skipped", d.Summary.Skipped, Skipped{LowLikelihood: c.low})
	}
	wantError(t, readError(t, Options{BodyPart: "tail"}, deepLabCutMouse), `input.body_part is "tail"`, `"snout" "Body Centre"`)
	wantError(t, readError(t, Options{MinLikelihood: 1}, deepLabCutMouse), "4 below the likelihood cut-off", "input.min_likelihood")
	wantError(t, readError(t, Options{MinLikelihood: 0.5}, plain), "input.min_likelihood")
	wantError(t, readError(t, Options{BodyPart: "tail"}, plain), "input.body_part")

	arena := "scorer,n,n,n,n\nindividuals,m1,m1,single,single\nbodyparts,snout,snout,center,center\ncoords,x,y,x,y\n0,1,1,50,50\n1,2,2,50,50\n"
	equal(t, "beside a landmark", ids(readText(t, Options{}, arena)), []string{"m1"})
}

func TestSLEAPWithoutTracks(t *testing.T) {
	lone := "track,frame_idx,instance.score,head.x,head.y,head.score\n,0,1,5,5,0.2\n,1,1,6,6,0.9\n,2,1,7,7,0.9\n"
	equal(t, "a lone animal", readText(t, Options{}, lone).Tracks[0].T, []float64{0, 1, 2})
	equal(t, "with a cut-off", readText(t, Options{MinLikelihood: 0.5}, lone).Tracks[0].T, []float64{1, 2})
	d := readText(t, Options{}, lone+"track_0,0,1,1,1,1\ntrack_0,1,1,2,2,1\n")
	equal(t, "beside a track", ids(d), []string{"track_0"})
	equal(t, "skipped", d.Summary.Skipped, Skipped{NoTrack: 3})
}

func TestCellProfilerBranches(t *testing.T) {
	// Label 1 divides in image 3, and names another cell in the movie that starts at image 5.
	d := readText(t, Options{}, `ImageNumber,ObjectNumber,Cells_AreaShape_Center_X,Cells_AreaShape_Center_Y,Cells_TrackObjects_Label_50,Cells_TrackObjects_ParentImageNumber_50,Cells_TrackObjects_ParentObjectNumber_50
4,1,32,1,1,3,2
4,2,22,1,1,3,1
1,1,10,0,1,0,0
2,1,11,1,1,1,1
2,1,11,1,1,1,1
3,1,21,0,1,2,1
3,2,31,0,1,2,1
3,3,99,0,nan,0,0
5,1,40,0,1,0,0
6,1,41,1,1,5,1
`)
	equal(t, "ids", ids(d), []string{"1.1", "1.2", "1.3", "1.4"})
	for k, x := range [][]float64{{10, 11}, {21, 22}, {31, 32}, {40, 41}} {
		equal(t, "x", d.Tracks[k].Pos[0], x)
	}
	equal(t, "skipped", d.Summary.Skipped, Skipped{NoTrack: 1, Repeated: 1})
}

func TestMovebank(t *testing.T) {
	text := "event-id,visible,timestamp,location-long,location-lat,sensor-type,tag-local-identifier,individual-local-identifier\n" +
		"1,true,2020-01-01 00:00:00.000,10.000,0,gps,t1,Ada\n2,false,2020-01-01 01:00:00.000,50.000,0,gps,t1,Ada\n" +
		"3,true,2020-01-01 02:00:00.000,10.001,0,gps,t2,Ada\n4,true,2020-01-01 02:30:00.000,,,acceleration,t2,Ada\n"
	s := readText(t, Options{}, text).Summary
	equal(t, "dialect", s.Files[0].Dialect, "movebank")
	equal(t, "counts", []int{s.Tracks, s.Points, s.Filtered.ByValue.Points, s.Skipped.NoPosition, s.PointsAnalysed}, []int{1, 3, 1, 1, 2})
	equal(t, "units", s.Units, Units{"m", "s"})
	all := readText(t, Options{Filter: Filter{Rows: []string{"visible=true|false"}}}, text)
	equal(t, "points with the outlier", all.Summary.PointsAnalysed, 3)
}

func TestIDOfSeveralColumns(t *testing.T) {
	text := "well,cell,t,x\na/b,c,0,0\na/b,c,1,1\na,b/c,0,5\na,b/c,1,6\n,c,0,1\n"
	d := readText(t, Options{Columns: Columns{Track: "Well + 2"}}, text)
	equal(t, "ids", ids(d), []string{`a/b\/c`, `a\/b/c`})
	equal(t, "columns", d.Summary.Files[0].Columns.Track, "well+cell")
	equal(t, "skipped", d.Summary.Skipped, Skipped{NoTrack: 1})
	clusters := "Nr,CID,TID,PID,x [pixel],y [pixel],t [sec]\n1,1,1,1,0,0,0\n2,1,1,2,1,1,5\n3,2,1,1,7,7,0\n4,2,1,2,8,8,5\n"
	equal(t, "MTrackJ's clusters", ids(readText(t, Options{}, clusters)), []string{"1/1", "2/1"})
}

func TestRowNamesThatRCallsX(t *testing.T) {
	for _, axes := range []string{"x,y", "Pos.X,Pos.Y"} {
		d := readText(t, Options{}, ",X,id,t,"+axes+"\n1,1,1,0,0,0\n2,2,1,0.5,3,4\n3,3,2,0,1,1\n4,4,2,0.5,1,2\n")
		equal(t, axes, d.Tracks, plainTracks)
	}
}
