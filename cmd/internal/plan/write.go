package plan

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
	"github.com/levyfit/levyfit/cmd/internal/owned"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/internal/text"
)

// The files of a plan's folder.
const (
	FigureFile = "plan.svg"
	tableFile  = "plan.csv"
	recordFile = "plan.json"
)

func (o Outcome) settled() int { return int(math.Round(o.ShareSettled * float64(o.Films))) }

// finding names the smallest design that works, or the best of those that do not.
func (p *Plan) finding() string {
	aim := "rule out a Lévy walk"
	if p.Levy {
		aim = "show this Lévy walk"
	}
	if o := p.Smallest; o != nil {
		return fmt.Sprintf("The smallest of these designs that would %s is %s. It did so in %d of %s.", aim, o.describe(p.Units), o.settled(), words.Count(o.Films, "film"))
	}
	best := p.Designs[0]
	for _, o := range p.Designs {
		if o.ShareSettled > best.ShareSettled {
			best = o
		}
	}
	s := fmt.Sprintf("None of these designs would %s in four films out of five.", aim)
	if best.ShareSettled > 0 {
		s += fmt.Sprintf(" The best is %s, which did so in %d of %s.", best.describe(p.Units), best.settled(), words.Count(best.Films, "film"))
	}
	return s + " Try larger ones with --tracks, --frames, --frame-interval and --view."
}

func (p *Plan) nameOfD() string {
	if p.Levy {
		return "D₁₊α"
	}
	return "D"
}

// WriteText writes the plan for a terminal, without its warnings.
func (p *Plan) WriteText(w io.Writer) error {
	spell := func(x *float64, factor float64, unit string) string {
		if x == nil {
			return words.Value(nil)
		}
		return "±" + words.About(factor**x) + unit
	}
	var b strings.Builder
	table := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "%s\n\n", text.Wrap(p.finding(), words.LineWidth, ""))
	fmt.Fprintf(table, "tracks\tframes\tframe every\tview\tsettled\twrong\tα\t%s\tμ\n", p.nameOfD())
	for _, o := range p.Designs {
		view := "none"
		if o.View > 0 {
			view = text.Amount(o.View, p.Units.Length)
		}
		fmt.Fprintf(table, "%d\t%d\t%s\t%s\t%d of %d\t%.0f\t%s\t%s\t%s\n", o.Tracks, o.Frames, text.Amount(o.FrameInterval, p.Units.Time), view, o.settled(), o.Films,
			o.ShareWrong*float64(o.Films), spell(o.AlphaHalfWidth, 1, ""), spell(o.DRelativeHalfWidth, 100, "%"), spell(o.MuRelativeHalfWidth, 100, "%"))
	}
	if err := table.Flush(); err != nil {
		return err
	}
	fmt.Fprintf(&b, "\n%s\n", text.Wrap("A film is settled if it gets the right answer on a Lévy walk, and wrong if it gets the other. The last columns give half of the usual 95% interval, "+
		"where there is a value. In a view, the tracks are the movers in sight at once. More --films make all of these surer.", words.LineWidth, ""))
	return text.WriteLines(w, b.String())
}

func (p *Plan) writeCSV(w io.Writer) error {
	number := func(x *float64) string {
		if x == nil {
			return ""
		}
		return text.Number(*x)
	}
	records := [][]string{{
		"tracks", "frames", "frame_interval", "view", "films", "share_levy", "share_settled", "share_wrong",
		"alpha_half_width", "d_half_width", "mu_half_width", "d_relative_half_width", "mu_relative_half_width", "works",
	}}
	for _, o := range p.Designs {
		records = append(records, []string{
			strconv.Itoa(o.Tracks), strconv.Itoa(o.Frames), text.Number(o.FrameInterval), text.Number(o.View), strconv.Itoa(o.Films),
			text.Number(o.ShareLevy), text.Number(o.ShareSettled), text.Number(o.ShareWrong),
			number(o.AlphaHalfWidth), number(o.DHalfWidth), number(o.MuHalfWidth), number(o.DRelativeHalfWidth), number(o.MuRelativeHalfWidth), strconv.FormatBool(o.Works),
		})
	}
	return csv.NewWriter(w).WriteAll(records)
}

// CheckFolder names a file that is in the way of a plan.
func CheckFolder(dir string, force bool) error {
	return folder(dir, force).Check(FigureFile, tableFile, recordFile)
}

// folder returns the folder of a plan, with what an earlier one wrote there.
func folder(dir string, force bool) owned.Folder {
	var earlier struct {
		Files []owned.Record `json:"files"`
	}
	content, _ := os.ReadFile(filepath.Join(dir, recordFile))
	_ = json.Unmarshal(content, &earlier) // a record that cannot be read vouches for nothing
	return owned.Folder{Dir: dir, Force: force, Written: earlier.Files, Expendable: []string{recordFile}, Marks: map[string]*regexp.Regexp{
		recordFile: regexp.MustCompile(`^\{\s*"levy": \w+,\s*"units":`), tableFile: nil, FigureFile: nil,
	}}
}

// Save writes the figure, the table and the whole plan into a folder.
func (p *Plan) Save(ctx context.Context, dir string, force bool) error {
	picture, err := p.figure().Render("svg")
	if err != nil {
		return err
	}
	files := []atomicfile.File{
		atomicfile.Holding(FigureFile, picture),
		{Path: tableFile, Write: p.writeCSV},
		{Path: recordFile, Write: func(w io.Writer) error { return pipeline.WriteJSON(w, p) }},
	}
	return atomicfile.InFolder(ctx, dir, func(h *atomicfile.Hold) error { return folder(dir, force).Fill(ctx, h, &p.Files, files...) })
}
