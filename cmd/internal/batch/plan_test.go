package batch

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/internal/testutil"
)

func files(p *Plan) (names []string) {
	for _, d := range p.sets {
		names = append(names, d.File)
	}
	return names
}

func TestEverySpellingOfTheInputsGivesOnePlan(t *testing.T) {
	lab(t, "data/a/x.csv", "data/b/x.csv", "data/b/._x.csv", "data/b/~$x.csv")
	write(t, "data/movie.tif", "")
	_ = os.Symlink("..", "data/a/loop") // where links are allowed
	data := testutil.Must(filepath.Abs("data"))
	first := plan(t, "out", "data")
	if want := []string{"data/a/x.csv", "data/b/x.csv"}; !slices.Equal(files(first), want) || !strings.Contains(fmt.Sprint(first.Warnings), "movie.tif") {
		t.Fatalf("files %q, warnings %v", files(first), first.Warnings)
	}
	for _, inputs := range [][]string{{data}, {"data/*/*.csv"}, {"data/b/x.csv", "./data/a/x.csv"}, {"data/b/x.csv", "data/", "workers=1"}} {
		if p := plan(t, "other", inputs...); p.id != first.id {
			t.Errorf("%q gives %q", inputs, files(p))
		}
	}
	t.Chdir(t.TempDir())
	if p := plan(t, "out", data); p.id != first.id {
		t.Errorf("from elsewhere, the files are %q", files(p))
	}
	if plan(t, "out", data, "seed=2").id == first.id {
		t.Error("another seed gives the same batch")
	}
}

func TestFoldersAreSafeDistinctAndLasting(t *testing.T) {
	sets := func(files ...string) (all []*dataSet) {
		for _, file := range files {
			d := &dataSet{path: filepath.Join("/lab", file)}
			d.setRoot("/lab")
			all = append(all, d)
		}
		check(t, nameAll(all))
		return all
	}
	all := sets("a/x.csv", "b/x.csv", "a/X.csv", "a/x.parquet", "a/x.csv.gz", "con.csv", "nul.tar.csv", `a:b*?"<>|. .csv`,
		"細胞.csv", "菌.csv", ".csv", "-rf.csv", strings.Repeat("long", 60)+".csv")
	safe, seen := regexp.MustCompile(`^[a-z0-9_][a-z0-9_-]{9,62}$`), map[string]bool{}
	for _, d := range all {
		folded := strings.ToLower(d.Folder)
		if !safe.MatchString(folded) || seen[folded] || seen[d.Name] || sets(d.File)[0].Folder != d.Folder {
			t.Errorf("%q has the name %q and the folder %q", d.File, d.Name, d.Folder)
		}
		seen[folded], seen[d.Name] = true, true
	}
}

func TestNamesakesOutsideTheWorkingFolderGetTheirParents(t *testing.T) {
	lab(t, "day1/pos/x.csv", "day2/pos/x.csv", "here/keep")
	t.Chdir("here")
	if got := files(plan(t, "out", "../day1/pos", "../day2/pos/x.csv")); !slices.Equal(got, []string{"day1/pos/x.csv", "day2/pos/x.csv"}) {
		t.Errorf("got %q", got)
	}
}

func TestResultsAreNeverInput(t *testing.T) {
	for _, out := range []string{"data", "data/out"} {
		lab(t, "data/a.csv")
		rows, _ := run(t, plan(t, out, "data"), Shard{})
		write(t, filepath.Join(out, rows[0].Folder, "figures", "msd.csv"), "lag,msd\n")
		for _, p := range []*Plan{plan(t, out, "data"), plan(t, "new", "."), plan(t, out, "data/*"),
			plan(t, out, "data/a.csv", out+"/*.csv", out+"/*/*.csv", out+"/*/*/*.csv")} {
			if !slices.Equal(files(p), []string{"data/a.csv"}) {
				t.Errorf("with results in %s, the files are %q", out, files(p))
			}
		}
	}
}

func TestUsersFilesAreNotReplaced(t *testing.T) {
	lab(t, "wt/runs.csv", "mine/summary.csv")
	write(t, "samples.csv", "name,file\nwt,wt/runs.csv\n")
	_, err := NewPlan(t.Context(), request(".", "samples.csv"))
	wantError(t, err, "holds the input wt/runs.csv")
	_, err = plan(t, "mine", "samples.csv").Run(t.Context(), Shard{}, nil)
	wantError(t, err, "levyfit did not write it")
}

func TestInputsThatGiveNothingAreErrors(t *testing.T) {
	lab(t, "empty/movie.tif")
	for input, want := range map[string]string{"empty": "no track file", "*.csv": "no file matches", "typo.csv": "no such file", "-": "standard input"} {
		_, err := NewPlan(t.Context(), request("out", input))
		wantError(t, err, want)
	}
}

func TestASheetGivesLabelsAndSettings(t *testing.T) {
	lab(t, "exp/raw/a.csv", "exp/raw/b.csv", "exp/raw/extra.csv")
	t.Setenv("LEVYFIT_SEED", "5")
	write(t, "exp/samples.csv", "\uFEFFFile;Name;Condition;Replicate;Frame interval;segment.method;rows;operator;notes\r\n"+
		"raw\\b.csv;;wild type;01;1,250;angle;;Ann;dim\r\n"+
		"raw/a.csv;A1;mutant;2;;;well=A1;;\r\n"+
		"raw/a.csv;aux;mutant;2;0,05;;well=A2;;\r\n")
	p := plan(t, "out", "exp", "input.frame_interval=2", "seed=7")
	var got []string
	for _, d := range p.sets {
		c := d.settings
		got = append(got, fmt.Sprintf("%s|%s|%s|%s|%g|%s|%s|%d", d.Name, d.File, d.Condition, d.Replicate, c.Input.FrameInterval, c.Segment.Method, c.Input.Filter.Rows, c.Seed))
	}
	want := []string{
		"raw/b|raw/b.csv|wild type|01|1.25|angle|[]|7",
		"A1|raw/a.csv|mutant|2|2|chord|[well=A1]|7",
		"aux|raw/a.csv|mutant|2|0.05|chord|[well=A2]|7",
		"exp/raw/extra|exp/raw/extra.csv|||2|chord|[]|7",
	}
	if !slices.Equal(got, want) {
		t.Fatalf("got\n%s", strings.Join(got, "\n"))
	}
	if p.sets[1].Folder != "A1" || p.sets[2].Folder == "aux" {
		t.Errorf("the folders are %q and %q", p.sets[1].Folder, p.sets[2].Folder)
	}
	if w := fmt.Sprint(p.Warnings); !strings.Contains(w, `ignored: "operator"}`) || !strings.Contains(w, "not_in_sheet") {
		t.Errorf("warnings: %s", w)
	}
}

func TestFaultsInASheetStopTheBatch(t *testing.T) {
	lab(t, "a.csv", "b.csv")
	for content, want := range map[string]string{
		"file,frame_intervall\na.csv,1\n":                       `did you mean "frame_interval"`,
		"file,Frame interval (ms)\na.csv,50\n":                  `did you mean "frame_interval"`,
		"file,pixel_size_nm\na.csv,50\n":                        `did you mean "pixel_size"`,
		"file,fps\na.csv,50\n":                                  `did you mean "frame_interval"`,
		"file,um/px\na.csv,50\n":                                `did you mean "pixel_size"`,
		"file,conditon\na.csv,wt\n":                             `did you mean "condition"`,
		"file,segment.sharpness\na.csv,1\n":                     "is no setting",
		"file,enabled\na.csv,no\n":                              "could be calibration.enabled or",
		"file,pixel_size,input.pixel_size\na.csv,1,2\n":         "two columns give input.pixel_size",
		"file,pixel_size\na.csv,1\nb.csv,1 um\n":                "s.csv:3: input.pixel_size is",
		"file,pixel_size\na.csv,1\nb.csv,-1\n":                  "s.csv:3: input.pixel_size",
		"file,pixel_size\na.csv,\"1,250\"\n":                    "separate thousands",
		"file;resamples\na.csv;1.000\n":                         "separate thousands",
		"file,pixel_size\na.csv,#DIV/0!\n":                      "s.csv:2: column \"pixel_size\" holds #DIV/0!",
		"file,pixel_size\na.csv,0,5\n":                          "s.csv:2: the row has 3 cells",
		"file,condition\n,wt\n":                                 "s.csv:2: the row names no file",
		"file,condition\na.csv,wt\n./a.csv,ko\n":                "s.csv:3: \"a.csv\" is already the name of s.csv:2",
		"file,name\na.csv,wt\nb.csv,WT\n":                       "already the name",
		"file,condition\n":                                      "has no rows",
		"path,condition\na.csv,wt\n":                            "needs a column named file",
		"file,condition\nelsewhere/a.csv,1\nelsewhere/b.csv,\n": "starts from the sheet's folder",
	} {
		write(t, "s.csv", content)
		r := request("out")
		r.Sheets = []string{"s.csv"}
		_, err := NewPlan(t.Context(), r)
		wantError(t, err, want)
	}
}

func TestALabsOwnColumnsAreNoSettings(t *testing.T) {
	for _, column := range []string{"date", "operator", "strain", "well", "row", "x", "t", "temperature", "position", "sample", "duration", "dose.uM", "note_fps", ""} {
		if key, err := columnKey(column); key != "" || err != nil {
			t.Errorf("%q gives %q, %v", column, key, err)
		}
	}
}

func TestATableInPartsIsOneDataSet(t *testing.T) {
	lab(t, "d/a.csv")
	header, rows, _ := strings.Cut(tinyTracks(1), "\n")
	lines := strings.SplitAfter(rows, "\n")
	write(t, "d/table/_SUCCESS", "")
	write(t, "d/table/part-00000.csv", header+"\n"+strings.Join(lines[:10], ""))
	write(t, "d/table/part-00001.csv", header+"\n"+strings.Join(lines[10:], ""))
	write(t, "d/weights.npy", "\x93NUMPY")
	for input, want := range map[string]int{"d": 2, "d/table": 1, "d/table/*": 1} {
		all, _ := run(t, plan(t, t.TempDir(), input), Shard{})
		if last := all[len(all)-1]; len(all) != want || last.Failed() || last.Result.Tracks != 2 || last.Result.Points != 40 {
			t.Errorf("%s gives %d data sets, the last %+v", input, len(all), last)
		}
	}
}
