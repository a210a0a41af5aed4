package ingest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/ingest/internal/text"
	"github.com/levyfit/levyfit/internal/warning"
)

// A conflict is the error for two positions of one track at one time, with the ids that might resolve it.
type conflict struct {
	error
	// others are the columns that might, and base is the present id as Columns.Track has it.
	others []*dialect.Column
	base   []string
	// advice is for when none does.
	advice string
}

func (c *conflict) Unwrap() error { return c.error }

func newConflict(err error, l *dialect.Layout, blocks *text.Blocks, o Options) *conflict {
	const mostTrials = 6
	c := &conflict{error: err, others: l.OtherIDs[:min(mostTrials, len(l.OtherIDs))],
		advice: "if these are different individuals, name what tells them apart with --columns track=NAME or track=NAME+NAME"}
	for _, id := range slices.Concat(l.Scopes, l.IDs) {
		c.base = append(c.base, position(id))
	}
	if blocks != nil {
		c.others = slices.Insert(slices.Clone(c.others), 0, &dialect.Column{Column: table.Column{Name: dialect.ByBlock, Block: true}})
	}
	line, _ := errors.AsType[*table.LineError](err)
	message := strings.ReplaceAll(line.Err.Error(), `\x1f`, "/")
	switch {
	case l.Dialect == "trackmate" && blocks == nil:
		c.others, c.advice = nil, "the track divides or merges, and TrackMate's table of spots does not say which spot follows which: "+
			"give levyfit the XML file that TrackMate's Save button writes, or track again without splitting and merging"
	case blocks != nil:
		c.advice = blockAdvice(l, blocks)
	case c.base == nil && l.Bodies[0].ID == "" && o.Columns.Track == "":
		message = strings.Replace(message, `track "1" has`, "there are", 1)
		c.advice = "no column tells them apart, so the detections are not linked into tracks; link them first, as trackpy.link or TrackMate's trackers do"
	}
	c.error = table.Errorf(line.Line, "%s", message)
	return c
}

func position(c *dialect.Column) string {
	if c.Block {
		return dialect.ByBlock
	}
	return strconv.Itoa(c.Index + 1)
}

// readTrying reads an input. Where its columns do not make tracks, it reads it again with other
// choices, so that what is inferred or advised has been seen to work.
func readTrying(ctx context.Context, in origin, o Options) (*source, error) {
	replay := replayable(&o, in)
	try := func(columns Columns) *source {
		trial := o
		if trial.Columns = columns; !replay(&trial) {
			return nil
		}
		if s, err := readFile(ctx, in, trial, nil); err == nil && leaps(s.tracks) < 1 {
			return s
		}
		return nil
	}
	s, err := readFile(ctx, in, o, nil)
	if c, ok := errors.AsType[*conflict](err); ok {
		return resolve(c, err, o, try)
	}
	if u, ok := errors.AsType[*dialect.Unrecognised](err); ok {
		best, least := "", math.Inf(1)
		for _, g := range u.Guesses {
			columns := Columns{g[0], g[1], g[2], g[3], g[4], g[5]}
			if s := try(columns); s != nil && leaps(s.tracks) < least {
				best, least = strings.ReplaceAll(columns.describe(), ", ", ","), leaps(s.tracks)
			}
		}
		if best != "" {
			return nil, fmt.Errorf("%w; --columns %s gives tracks with short steps (a guess: check it)", err, best)
		}
		return nil, fmt.Errorf("%w; say which is which, by name or position, as --columns track=…,t=…,x=…,y=…; frame=row counts rows", err)
	}
	return s, err
}

// resolve adds to the id the first column that makes (id, time) unique and steps short.
func resolve(c *conflict, err error, o Options, try func(Columns) *source) (*source, error) {
	for _, other := range c.others {
		columns := o.Columns
		columns.Track = strings.Join(append([]string{position(other)}, c.base...), "+")
		switch s := try(columns); {
		case s == nil:
		case moveTogether(s.tracks):
			return nil, fmt.Errorf("%w; column %.40q tells them apart, but they move together like parts of one animal: follow one with --set 'input.filter.rows=%s=VALUE', "+
				"or give --columns track=%s if they are individuals", err, other.Name, position(other), columns.Track)
		case o.Columns.Track != "":
			return nil, fmt.Errorf("%w; --columns track=%s tells them apart", err, columns.Track)
		default:
			warning.Add(&s.warnings, warning.ColumnsGuessed, "only with %.40q in the id does each track have one position at a time, so it was added; --columns track=%s confirms that", other.Name, columns.Track)
			return s, nil
		}
	}
	return nil, fmt.Errorf("%w; %s; or leave such times out with --set input.conflicts=drop", err, c.advice)
}

// replayable keeps the start of standard input. It returns a function that rewinds a copy of
// the options, and reports whether the input can be read again.
func replayable(o *Options, in origin) func(*Options) bool {
	const most = 64 << 20
	if in.paths[0] != stdinPath || o.Stdin == nil {
		return func(*Options) bool { return true }
	}
	kept, stdin := &bytes.Buffer{}, o.Stdin
	start := io.TeeReader(io.LimitReader(stdin, most), kept)
	o.Stdin = io.MultiReader(start, stdin)
	return func(trial *Options) bool {
		_, err := io.Copy(io.Discard, start)
		trial.Stdin = bytes.NewReader(kept.Bytes())
		return err == nil && kept.Len() < most
	}
}

// leaps is under 1 if points make plausible tracks: few stand alone, and steps are short beside
// the spread of all points. Points joined at random have steps of 1.25 times that spread.
func leaps(tracks []Track) float64 {
	var n, length float64
	var sums, squares [3]float64
	for _, t := range tracks {
		for i := range t.T {
			if n++; i > 0 {
				length += t.Distance(i-1, i)
			}
			for axis, x := range t.Pos {
				v := x[i] - tracks[0].Pos[axis][0]
				sums[axis], squares[axis] = sums[axis]+v, squares[axis]+v*v
			}
		}
	}
	var variance float64
	for axis := range sums {
		variance += squares[axis]/n - sums[axis]*sums[axis]/(n*n)
	}
	// A random walk of k points spreads over √(k/6) steps.
	steps, each := n-float64(len(tracks)), n/float64(len(tracks))
	switch {
	case each < 2 || length == 0:
		return math.Inf(1)
	case n <= 6:
		return 0 // too few to tell
	}
	return length / steps / math.Sqrt(variance) / max(0.35, min(0.9, 3/math.Sqrt(each)))
}

// moveTogether reports whether the first track has a companion that stays within a few steps of it, and turns as it does.
func moveTogether(tracks []Track) bool {
	a := tracks[0]
	return slices.ContainsFunc(tracks[1:], func(b Track) bool {
		var apart, length float64
		var own, other []float64
		for i := 1; i < min(len(a.T), 200); i++ {
			if k, found := slices.BinarySearch(b.T, a.T[i]); found && k > 0 {
				own, other = append(own, a.Pos[0][i]-a.Pos[0][i-1]), append(other, b.Pos[0][k]-b.Pos[0][k-1])
				length += a.Distance(i-1, i)
				for axis := range a.Pos {
					apart += math.Abs(a.Pos[axis][i] - b.Pos[axis][k])
				}
			}
		}
		return len(own) > 5 && apart < 10*length && stat.StdDev(own, nil) > 1e-6*length && stat.Correlation(own, other, nil) > 0.8
	})
}
