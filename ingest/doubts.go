package ingest

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/ingest/internal/points"
	"github.com/levyfit/levyfit/ingest/internal/table"
	"github.com/levyfit/levyfit/ingest/internal/text"
	"github.com/levyfit/levyfit/internal/warning"
)

// blocksOf returns the blocks of a table that was read, if they could be tracks or
// files that were joined, and the user has not said what they are.
func blocksOf(t table.Table, l *dialect.Layout, o Options) *text.Blocks {
	lines, ok := t.(interface{ Blocks() text.Blocks })
	if !ok || strings.EqualFold(o.Columns.Track, "none") || slices.ContainsFunc(l.IDs, func(c *dialect.Column) bool { return c.Block }) {
		return nil
	}
	// Blocks of one row are double spacing.
	if b := lines.Blocks(); b.Count > 1 && (b.Header > 0 || l.IDs == nil && b.Rows >= 2*b.Count) {
		return &b
	}
	return nil
}

// blockAdvice says where the blocks are, and how to keep them apart.
func blockAdvice(l *dialect.Layout, b *text.Blocks) string {
	track := dialect.ByBlock
	for _, id := range l.IDs {
		track += "+" + strconv.Itoa(id.Index+1)
	}
	where := fmt.Sprintf("empty lines or comments divide the rows into %d blocks, the second from line %d", b.Count, b.Second)
	if b.Header > 0 {
		where = fmt.Sprintf("the header is repeated on line %d, as when files are joined", b.Header)
	}
	return where + ": if each part has its own individuals, give --columns track=" + track
}

func (s *source) doubtBlocks(c *collector, b *text.Blocks) {
	switch l := c.layout; {
	case b == nil:
	case c.countsLines():
		warning.Add(&s.warnings, warning.BlocksJoined, "%s; they were joined, with the lines between them as lost frames, which track=none confirms", blockAdvice(l, b))
	case l.IDs == nil:
		warning.Add(&s.warnings, warning.BlocksJoined, "%s; they were joined, which track=none confirms", blockAdvice(l, b))
	default:
		warning.Add(&s.warnings, warning.BlocksJoined, "%s; rows with the same id were joined", blockAdvice(l, b))
	}
}

// leaveOut spells the setting that leaves out the rows with a value in a column.
func leaveOut(c *dialect.Column, value any) string {
	return fmt.Sprintf("--set 'input.filter.rows=%d!=%v'", c.Index+1, value)
}

// doubtUntracked warns of an id such as -1.
func (s *source) doubtUntracked(l *dialect.Layout, store *points.Store) {
	if store.Untracked > 0 {
		warning.Add(&s.warnings, warning.UntrackedID, "the id %s is in several places at once, so it was taken to mark spots in no track, which were skipped", store.NoTrackID)
	} else if store.NoTrackID != "" && l.IDs != nil {
		warning.Add(&s.warnings, warning.UntrackedID, "the id %s often marks spots in no track, but was kept as a track; leave it out with %s",
			store.NoTrackID, leaveOut(l.IDs[len(l.IDs)-1], store.NoTrackID))
	}
}

// doubtBox warns where the two individuals of x1,y1,x2,y2 could be the corners of a
// bounding box, since they never pass each other along either axis.
func (s *source) doubtBox(l *dialect.Layout, o Options) {
	if o.Wide || len(l.Bodies) != 2 || len(s.tracks) != 2 || strings.Trim(l.Bodies[0].ID, "0123456789") != "" {
		return
	}
	a, b := s.tracks[0], s.tracks[1]
	for axis := range 2 {
		low, high := 0.0, 0.0
		for i, t := range a.T {
			if k, found := slices.BinarySearch(b.T, t); found {
				side := b.Pos[axis][k] - a.Pos[axis][i]
				low, high = math.Min(low, side), math.Max(high, side)
			}
		}
		if low < 0 && high > 0 {
			return
		}
	}
	corner := l.Bodies[0].Axes
	warning.Add(&s.warnings, warning.MaybeBox, "the two pairs of x and y were read as two individuals, but could be the corners of one bounding box; "+
		"follow one corner with --columns x=%d,y=%d, or confirm two individuals with --set input.wide=true", corner[0].Index+1, corner[1].Index+1)
}
