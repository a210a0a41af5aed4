package viewer

import (
	"net/url"
	"slices"
	"strconv"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/internal/warning"
)

// A Mention is a track that a warning names.
type Mention struct {
	// Code is the warning's.
	Code string
	id   string
	// time is nil if the warning is about the whole track.
	time *float64
}

// mostOutliers is more than their warning spells out, and few enough for a line or two of links.
const mostOutliers = 20

// Mentions returns the tracks that the warnings name, apart from any that a filter then left out.
func Mentions(r *analysis.Result) (mentions []Mention) {
	if s := r.Data.Spikes; s.Suspected > 0 {
		mentions = append(mentions, Mention{string(warning.Spikes), s.FirstTrack, &s.FirstTime})
	}
	if j := r.Data.Jumps; j.Suspected > 0 {
		mentions = append(mentions, Mention{string(warning.Jumps), j.WorstTrack, &j.WorstTime})
	}
	if o := r.Motion.Outliers; o != nil {
		for _, id := range o.Tracks[:min(mostOutliers, len(o.Tracks))] {
			mentions = append(mentions, Mention{Code: string(warning.OutlierTrack), id: id})
		}
	}
	if mentions == nil {
		return nil
	}
	analysed := map[string]bool{}
	named := idsOf(mentions)
	for _, m := range r.Recorded.Individuals() {
		if named[m.ID] {
			analysed[m.ID] = true
		}
	}
	return slices.DeleteFunc(mentions, func(m Mention) bool { return !analysed[m.id] })
}

func idsOf(mentions []Mention) map[string]bool {
	ids := map[string]bool{}
	for _, m := range mentions {
		ids[m.id] = true
	}
	return ids
}

// Label returns the track's id as the page shows it.
func (m Mention) Label() string { return label(m.id) }

// Link returns the address, from the result folder, that opens the page at the track.
func (m Mention) Link() string { return PageFile + m.fragment() }

func (m Mention) fragment() string {
	fragment := "#track=" + url.QueryEscape(m.Label())
	if m.time != nil {
		fragment += "&time=" + url.QueryEscape(strconv.FormatFloat(*m.time, 'g', -1, 64))
	}
	return fragment
}

// label returns an id as valid UTF-8, so that it is spelt alike in a link and in JSON. One that is too long loses its middle.
func label(id string) string {
	// longest holds a file's name and an id within it, and keeps a few ids from filling the page.
	const longest = 300
	letters := []rune(id)
	if len(letters) > longest {
		letters = slices.Concat(letters[:longest/2], []rune("…"), letters[len(letters)-longest/2:])
	}
	return string(letters)
}
