package ingest

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// Options says how to read track files. The zero value is the default.
type Options struct {
	FrameInterval float64   `json:"frame_interval" help:"Seconds a frame (or time_unit, if set), so that time comes from the frame number; 0 keeps the file's own time."`
	PixelSize     float64   `json:"pixel_size" help:"Micrometres a pixel (or length_unit, if set), by which every coordinate is multiplied; 0 keeps the file's own lengths."`
	ZSize         float64   `json:"z_size" help:"Distance between slices, in the same unit, by which z is multiplied in place of pixel_size; 0 treats z like x and y."`
	LengthUnit    string    `json:"length_unit" help:"Name of the unit of pixel_size, or else of the file's coordinates; it converts nothing."`
	TimeUnit      string    `json:"time_unit" help:"Name of the unit of frame_interval, or else of the file's time column; it converts nothing."`
	Columns       Columns   `json:"columns" help:"Columns by name or by position from 1; one left empty is found by its usual names, and none leaves it out."`
	MaxGap        float64   `json:"max_gap" help:"Longest step kept within a track, in frame intervals (1 splits at every missing frame); 0 means 5, or more where sampling is irregular."`
	Conflicts     string    `json:"conflicts" enum:"error,drop" help:"What two positions for one track and time lead to: an error that names both lines, or the loss of both rows."`
	BadCells      string    `json:"bad_cells" enum:"error,skip" help:"What a time or position that cannot be read leads to: an error that quotes it, or the loss of its row, which is counted."`
	Placeholders  string    `json:"placeholders" enum:"auto,keep" help:"Whether a position such as 0,0 or -1,-1 that tracks leap to is taken for a lost frame, or kept."`
	Parts         string    `json:"parts" enum:"auto,join,separate" help:"Whether several files are the parts of one table, whose ids run on; auto goes by names such as part-00000.parquet."`
	JumpSpeed     float64   `json:"jump_speed" help:"Speed that no individual reaches: tracks are cut at faster steps; 0 only warns of steps that look like tracking errors."`
	Spikes        string    `json:"spikes" enum:"warn,drop,keep" help:"What is done about points that leap out of a track and straight back: a warning, their removal without cutting the track, or nothing."`
	Resample      float64   `json:"resample" help:"Time between the points that are kept, in the unit of the results; tracks are only thinned, and 0 keeps every point."`
	Box           []float64 `json:"box" help:"Sides of a periodic box to unwrap the tracks from, one for all axes or one for each, with 0 for an axis that is not periodic; empty finds a box unaided."`
	FlatZ         string    `json:"flat_z" enum:"auto,keep" help:"Whether a z that only jitters is left out, so that the tracks are 2D, or kept."`
	From          string    `json:"from" help:"Earliest time to analyse: a number in the unit of the results, or a date such as 2024-03-31 13:05; empty starts with the tracks."`
	To            string    `json:"to" help:"Latest time to analyse, likewise; a date alone takes in the whole of that day."`
	Filter        Filter    `json:"filter" help:"Rows and tracks to leave out; limits are in the units of the results, and all that is left out is counted."`

	BodyPart      string  `json:"body_part" help:"Body part to follow in a DeepLabCut or SLEAP file; empty takes the most central one."`
	MinLikelihood float64 `json:"min_likelihood" help:"Least likelihood or score of a position; 0 means 0.6 for DeepLabCut and no cut-off otherwise, and -1 keeps every position."`
	Wide          bool    `json:"wide" help:"Take each pair of x and y columns for an individual, whatever their names."`

	Separator string `json:"separator" enum:"auto,comma,semicolon,tab,space,pipe" help:"What separates the cells of a text file; space means any run of spaces and tabs."`
	Decimal   string `json:"decimal" enum:"auto,point,comma" help:"Decimal mark of numbers written as text; once it is set, the other mark may separate thousands."`
	Encoding  string `json:"encoding" help:"Encoding of text without a byte-order mark, such as windows-1251 or shift_jis; empty means UTF-8, or else Windows-1252."`
	SkipLines int    `json:"skip_lines" help:"Lines to pass over at the top of a text file or sheet; titles and comments are usually found unaided."`
	Sheet     string `json:"sheet" help:"Sheet of an xlsx workbook, by name or by position from 1, or all to pool them; empty takes the one that holds tracks."`

	DateOrder   string `json:"date_order" enum:"auto,dmy,mdy,ymd" help:"Order of day, month and year in dates such as 01/02/2020."`
	DateColumn  string `json:"date_column" help:"Column of the dates that go with a column of clock times; empty finds it unaided, and none leaves it out."`
	TimeZone    string `json:"time_zone" help:"Zone of dates that state none, such as Europe/Berlin, so that daylight saving is undone; empty takes them as written."`
	ShortClock  string `json:"short_clock" enum:"auto,h:m,m:s" help:"Whether a time such as 12:30 is hours and minutes, or minutes and seconds."`
	Coordinates string `json:"coordinates" enum:"auto,degrees,plane" help:"Whether x and y are longitude and latitude, to be projected to metres; auto goes by their names."`

	// Convert names the units that the tracks are converted to, and so those of the results. An empty one stays as it is.
	Convert Units `json:"-"`
	// Workers limits the goroutines that parse; 0 uses all cores. Results do
	// not depend on it.
	Workers int `json:"-"`
	// Stdin is read for the path "-".
	Stdin io.Reader `json:"-"`
}

// Columns names the columns of a table. Each is a header name, a position
// counted from 1, "none" to do without it, or empty to find it unaided.
type Columns struct {
	Track string `json:"track" help:"Column of the track id, or several joined by +, where NAME+none keeps arenas and wells out of it; without one, each file is one track."`
	T     string `json:"t" help:"Column of the time."`
	Frame string `json:"frame" help:"Column of the frame number, or row to count the rows of each track."`
	X     string `json:"x" help:"Column of the first coordinate."`
	Y     string `json:"y" help:"Column of the second coordinate."`
	Z     string `json:"z" help:"Column of the third coordinate."`
}

// ParseColumns reads a list such as "track=2,t=3,x=4,y=5,z=6".
func ParseColumns(spec string) (Columns, error) {
	var c Columns
	fields := map[string]*string{"track": &c.Track, "t": &c.T, "frame": &c.Frame, "x": &c.X, "y": &c.Y, "z": &c.Z}
	for item := range strings.SplitSeq(spec, ",") {
		if strings.TrimSpace(item) == "" {
			continue
		}
		key, value, _ := strings.Cut(item, "=")
		key, value = strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(value)
		field, known := fields[key]
		switch {
		case value == "":
			return Columns{}, fmt.Errorf("columns: %q is not role=column, as in track=2,t=3,x=4,y=5", item)
		case !known:
			return Columns{}, fmt.Errorf("columns: unknown role %q; the roles are track, t, frame, x, y and z", key)
		case *field != "":
			return Columns{}, fmt.Errorf("columns: %s is given twice", key)
		}
		*field = value
	}
	return c, c.validate()
}

func (c Columns) validate() error {
	for _, column := range []string{c.Track, c.T, c.Frame, c.X, c.Y, c.Z} {
		if n, err := strconv.Atoi(column); err == nil && n < 1 {
			return fmt.Errorf("columns: there is no column %d; positions count from 1", n)
		}
	}
	return nil
}

// limit is a setting that must be finite and not negative.
type limit struct {
	name  string
	value float64
}

func checkLimits(limits ...limit) error {
	for _, l := range limits {
		if !(l.value >= 0) || math.IsInf(l.value, 0) {
			return fmt.Errorf("%s must be a positive number, not %g", l.name, l.value)
		}
	}
	return nil
}

// Validate reports the first setting that is out of range.
func (o Options) Validate() error {
	if err := checkLimits(
		limit{"frame_interval (--frame-interval)", o.FrameInterval}, limit{"pixel_size (--pixel-size)", o.PixelSize},
		limit{"max_gap", o.MaxGap}, limit{"jump_speed", o.JumpSpeed},
		limit{"z_size (--z-size)", o.ZSize}, limit{"resample", o.Resample},
	); err != nil {
		return err
	}
	if len(o.Box) > 3 {
		return fmt.Errorf("box has %d sides; give one for all axes, or one for each", len(o.Box))
	}
	for _, side := range o.Box {
		if err := checkLimits(limit{"box", side}); err != nil {
			return err
		}
	}
	if v := o.MinLikelihood; v != -1 && (!(v >= 0) || math.IsInf(v, 0)) {
		return fmt.Errorf("min_likelihood must be a positive number, or -1 for no cut-off, not %g", v)
	}
	if err := cmp.Or(o.validateWindow(), o.Convert.ValidateAsTarget()); err != nil {
		return err
	}
	if err := o.validateChoices(); err != nil {
		return err
	}
	if o.Conflicts != "" && o.Conflicts != "error" && o.Conflicts != "drop" {
		return fmt.Errorf("conflicts must be error or drop, not %q", o.Conflicts)
	}
	if err := o.Filter.validate(); err != nil {
		return err
	}
	if o.MaxGap > 0 && o.MaxGap < 1 {
		return fmt.Errorf("max_gap counts frame intervals and must be at least 1, not %g", o.MaxGap)
	}
	if err := o.text().Validate(); err != nil {
		return err
	}
	if o.Workers < 0 {
		return errors.New("workers must not be negative")
	}
	return o.Columns.validate()
}
