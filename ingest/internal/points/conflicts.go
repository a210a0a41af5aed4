package points

import (
	"errors"
	"slices"
	"strconv"
	"strings"
)

// ErrConflict is within the error for two positions of one track at one time.
var ErrConflict = errors.New("two positions")

func lastPart(id string) string { return id[strings.LastIndexByte(id, '/')+1:] }

// noTrackID returns the only negative id among others, or "".
func noTrackID(tracks []Track) (id string) {
	others := false
	for _, t := range tracks {
		part := lastPart(t.ID)
		if !strings.HasPrefix(part, "-") {
			others = true
		} else if _, err := strconv.ParseFloat(part, 64); err != nil || id != "" && id != part {
			return ""
		} else {
			id = part
		}
	}
	if !others {
		return ""
	}
	return id
}

// dropUntracked empties the tracks with an id such as -1, if one of them is in two
// places at once, and so cannot be an individual.
func (s *Store) dropUntracked(tracks []Track) {
	if s.NoTrackID = noTrackID(tracks); s.NoTrackID == "" {
		return
	}
	suspect := func(t Track) bool { return lastPart(t.ID) == s.NoTrackID }
	if !slices.ContainsFunc(tracks, func(t Track) bool { return suspect(t) && t.hasConflict() }) {
		return
	}
	for k, t := range tracks {
		if suspect(t) {
			s.Untracked += len(t.T)
			tracks[k] = t.Slice(0, 0)
		}
	}
}

func (t Track) hasConflict() bool {
	for i := 1; i < len(t.T); i++ {
		if t.T[i] == t.T[i-1] && slices.ContainsFunc(t.Pos, func(x []float64) bool { return x[i] != x[i-1] }) {
			return true
		}
	}
	return false
}

// dropConflicts removes every point at a time for which the track has two
// positions, since nothing says which is right, and returns their number.
func (t *Track) dropConflicts() int {
	kept := 0
	for from, end := 0, 0; from < len(t.T); from = end {
		agree := true
		for end = from + 1; end < len(t.T) && t.T[end] == t.T[from]; end++ {
			agree = agree && !slices.ContainsFunc(t.Pos, func(x []float64) bool { return x[end] != x[from] })
		}
		if !agree {
			continue
		}
		copy(t.T[kept:], t.T[from:end])
		for _, x := range t.Pos {
			copy(x[kept:], x[from:end])
		}
		kept += end - from
	}
	dropped := len(t.T) - kept
	*t = t.Slice(0, kept)
	return dropped
}
