package ingest

import (
	"fmt"
	"io"
	"strings"

	"github.com/levyfit/levyfit/internal/text"
)

// Summary says what was read and how. It names no directory, so it does not
// depend on where the files are.
type Summary struct {
	// Tracks and Points are counted as read: before splitting or filtering,
	// and without the skipped rows.
	Tracks    int `json:"tracks"`
	Points    int `json:"points"`
	Dimension int `json:"dimension"`
	// FrameInterval is the usual time between a track's consecutive points, after any resampling.
	FrameInterval float64 `json:"frame_interval"`
	// MeanStep is the mean distance between a track's consecutive points, as they
	// were read. Like FrameInterval, it passes over rows left out by value.
	MeanStep float64 `json:"mean_step"`
	Units    Units   `json:"units"`

	// Files is empty for tracks made in memory.
	Files []FileSummary `json:"files"`
	// Skipped counts the rows of all files that gave no point.
	Skipped Skipped `json:"rows_skipped"`
	// MaxGap is the longest step kept within a track, in Units.Time.
	MaxGap float64 `json:"max_gap"`
	// GapsKept counts the steps longer than 1.5 frame intervals that were
	// kept, and Splits those at which a track was cut.
	GapsKept int `json:"gaps_kept"`
	Splits   int `json:"splits"`
	// GapsAtRest is the part of GapsKept that were taken for rests, however long, since
	// the movers are mostly found again where they were lost.
	GapsAtRest int `json:"gaps_at_rest"`
	// BurstInterval is the time from one burst of points to the next, or 0 if those analysed do not come in bursts.
	BurstInterval float64 `json:"burst_interval"`
	// OutsideWindow counts the points before Options.From or after Options.To.
	OutsideWindow int `json:"outside_window"`
	// Thinned counts the points that resampling left out.
	Thinned int `json:"thinned"`
	// Box has the sides of the periodic box that the tracks were unwrapped from, or is nil.
	Box []float64 `json:"box"`
	// FlatZ says that z was left out because it only jitters.
	FlatZ bool `json:"flat_z"`
	// Spikes are the points that leap out and back.
	Spikes Spikes `json:"spikes"`
	// Jumps are the steps that are too fast.
	Jumps Jumps `json:"jumps"`
	// Filtered is what Options.Filter left out.
	Filtered Filtered `json:"filtered"`
	// LonePoints counts the tracks and pieces left out for having one point.
	LonePoints int `json:"lone_points"`
	// StillKept are the analysed tracks that stand still or only jitter, and
	// ShortKept those of fewer than 10 points.
	StillKept Amount `json:"still_kept"`
	ShortKept Amount `json:"short_kept"`
	// TracksAnalysed counts the individuals. PiecesAnalysed and PointsAnalysed count what Dataset.Tracks holds.
	TracksAnalysed int `json:"tracks_analysed"`
	PiecesAnalysed int `json:"pieces_analysed"`
	PointsAnalysed int `json:"points_analysed"`
}

// FileSummary says how one file was read.
type FileSummary struct {
	// Name is the file's base name, numbered if another file shares it.
	Name string `json:"name"`
	// Format is "csv" for any delimited text, "xlsx", "parquet", "xml", "gpx", "mdf", "wcon", "npy" or "npz".
	Format string `json:"format"`
	// Parts is the number of files that make up the table, or 0 for one.
	Parts int `json:"parts,omitempty"`
	// Sheet is the sheet that was read, if the format is "xlsx".
	Sheet string `json:"sheet,omitempty"`
	// Dialect is the tracker whose export was recognised, or "generic".
	Dialect string `json:"dialect"`
	// Columns are those used, by name, or by position if there is no header.
	Columns Columns `json:"columns"`
	Tracks  int     `json:"tracks"`
	Points  int     `json:"points"`
	Skipped Skipped `json:"rows_skipped"`
	// Excluded is the part of Tracks and Points left out by column value.
	Excluded Amount `json:"filtered_by_value"`
	// BodyPart is the part followed, if the file has several, and MinLikelihood
	// the cut-off applied, if any.
	BodyPart      string  `json:"body_part,omitempty"`
	MinLikelihood float64 `json:"min_likelihood,omitempty"`
	// Time says how times were read, unless they are plain numbers.
	Time string `json:"time,omitempty"`
	// TimeRounding is the precision of times whose even steps were restored.
	TimeRounding float64 `json:"time_rounding,omitempty"`
	// Projected is set if longitudes and latitudes became metres.
	Projected bool `json:"projected,omitempty"`
}

// Skipped counts rows that gave no point, each under the first reason that
// applies. A row of a wide table counts once for each individual.
type Skipped struct {
	NoPosition int `json:"no_position"`
	// LowLikelihood rows have a position that the tracker was not sure of.
	LowLikelihood int `json:"low_likelihood"`
	NoTrack       int `json:"no_track"`
	NoTime        int `json:"no_time"`
	// Repeated rows have the track, time and position of another row.
	Repeated int `json:"repeated"`
	// Conflicting rows have the track and time of another, but not its position.
	Conflicting int `json:"conflicting"`
	// Flagged rows are marked in the file as outliers, as lost or to be ignored.
	Flagged int `json:"flagged"`
	// OtherView rows are of another sensor or body part than the one followed.
	OtherView int `json:"other_view"`
}

func (s *Skipped) add(other Skipped) {
	s.NoPosition += other.NoPosition
	s.LowLikelihood += other.LowLikelihood
	s.NoTrack += other.NoTrack
	s.NoTime += other.NoTime
	s.Repeated += other.Repeated
	s.Conflicting += other.Conflicting
	s.Flagged += other.Flagged
	s.OtherView += other.OtherView
}

func (s Skipped) describe() string {
	var parts []string
	for _, reason := range []struct {
		rows int
		text string
	}{
		{s.NoPosition, "without a position"}, {s.LowLikelihood, "below the likelihood cut-off"}, {s.NoTrack, "without a track id"},
		{s.NoTime, "without a time"}, {s.Repeated, "repeated exactly"}, {s.Conflicting, "in conflict"},
		{s.Flagged, "flagged in the file"}, {s.OtherView, "of another sensor or body part"},
	} {
		if reason.rows > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", reason.rows, reason.text))
		}
	}
	if parts == nil {
		return "none"
	}
	return strings.Join(parts, ", ")
}

// describe lists the columns that are set, in the form ParseColumns reads.
func (c Columns) describe() string {
	var parts []string
	for _, role := range [][2]string{{"track", c.Track}, {"t", c.T}, {"frame", c.Frame}, {"x", c.X}, {"y", c.Y}, {"z", c.Z}} {
		if role[1] != "" {
			parts = append(parts, role[0]+"="+role[1])
		}
	}
	return strings.Join(parts, ", ")
}

// WriteText writes the summary for people to read.
func (s Summary) WriteText(w io.Writer) error {
	var b strings.Builder
	line := func(label, format string, args ...any) {
		fmt.Fprintf(&b, "%-16s%s\n", label, text.Printable(strings.ReplaceAll(fmt.Sprintf(format, args...), "\n", " ")))
	}
	for _, f := range s.Files {
		line("File", "%s (%s, %s): %s, %s", f.Name, f.Format, f.Dialect, count(f.Tracks, "track"), count(f.Points, "point"))
		if f.Sheet != "" {
			line("  sheet", "%s", f.Sheet)
		}
		if f.Parts > 0 {
			line("  parts", "%d files, read as one table", f.Parts)
		}
		line("  columns", "%s", f.Columns.describe())
		if f.Time != "" {
			line("  time", "%s", f.Time)
		}
		if f.TimeRounding > 0 {
			line("  rounding", "times were rounded to %g; their even steps are restored", f.TimeRounding)
		}
		if f.Projected {
			line("  positions", "longitude and latitude, projected to metres")
		}
		if f.BodyPart != "" {
			line("  body part", "%s", f.BodyPart)
		}
		if f.MinLikelihood > 0 {
			line("  likelihood", "at least %g", f.MinLikelihood)
		}
	}
	line("Read", "%s, %s, %dD", count(s.Tracks, "track"), count(s.Points, "point"), s.Dimension)
	line("Frame interval", "%.6g%s", s.FrameInterval, text.Suffix(s.Units.Time))
	line("Mean step", "%.4g%s", s.MeanStep, text.Suffix(s.Units.Length))
	line("Rows skipped", "%s", s.Skipped.describe())
	line("Gaps", "%d kept, %d split (longer than %.4g%s)", s.GapsKept, s.Splits, s.MaxGap, text.Suffix(s.Units.Time))
	if s.GapsAtRest > 0 {
		line("  rests", "%d of those kept, since the movers are found where they were lost", s.GapsAtRest)
	}
	if s.Box != nil {
		line("Periodic box", "unwrapped from sides of %v%s", s.Box, text.Suffix(s.Units.Length))
	}
	if j := s.Jumps; j.Speed > 0 {
		line("Jumps", "%d suspected and kept, %d cut (faster than %.3g%s)", j.Suspected, j.Cut, j.Speed, text.Suffix(s.Units.Length+"/"+s.Units.Time))
	}
	line("Left out", "%s", s.describeLeftOut())
	line("Analysed", "%s, %s", count(s.TracksAnalysed, "track"), count(s.PointsAnalysed, "point"))
	if s.StillKept.Tracks > 0 {
		line("  not moving", "%s", s.StillKept.describe())
	}
	if s.ShortKept.Tracks > 0 {
		line("  short", "%s (under %d points each)", s.ShortKept.describe(), shortTrack)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func (s Summary) describeLeftOut() string {
	var parts []string
	if s.LonePoints > 0 {
		parts = append(parts, count(s.LonePoints, "lone point"))
	}
	if s.OutsideWindow > 0 {
		parts = append(parts, "outside the window of time: "+count(s.OutsideWindow, "point"))
	}
	if s.Thinned > 0 {
		parts = append(parts, "by resampling: "+count(s.Thinned, "point"))
	}
	if s.Spikes.Dropped > 0 {
		parts = append(parts, "spikes: "+count(s.Spikes.Dropped, "point"))
	}
	f := s.Filtered
	for _, reason := range []struct {
		amount Amount
		text   string
	}{{f.ByValue, "by column value"}, {f.TooShort, "too short"}, {f.Still, "not moving"}, {f.TooSlow, "too slow"}, {f.TooFast, "too fast"}, {f.OtherSubgroups, "of other groups"}} {
		if reason.amount.Points > 0 {
			parts = append(parts, reason.text+": "+reason.amount.describe())
		}
	}
	if parts == nil {
		return "nothing"
	}
	return strings.Join(parts, "; ")
}

// count returns "1 track", "2 tracks" and so on.
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
