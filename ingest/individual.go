package ingest

import (
	"fmt"
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/points"
)

// An Individual is one mover. Its track is in several pieces if it has long gaps.
type Individual struct {
	// ID is that of its track, as read.
	ID string
	// Pieces is the part of Dataset.Tracks that is this mover's, in order of time.
	Pieces []Track
}

// Individuals returns the movers, in the order of their tracks. If Tracks has been reordered, a piece
// that no longer comes straight after an earlier one of its mover counts as another mover.
func (d *Dataset) Individuals() []Individual {
	individuals := make([]Individual, 0, len(d.Tracks))
	for from := 0; from < len(d.Tracks); {
		id, isPiece := d.individualOf[d.Tracks[from].ID]
		if !isPiece {
			id = d.Tracks[from].ID
		}
		end := from + 1
		for isPiece && end < len(d.Tracks) && d.individualOf[d.Tracks[end].ID] == id && d.Tracks[end].follows(d.Tracks[end-1]) {
			end++
		}
		individuals = append(individuals, Individual{ID: id, Pieces: d.Tracks[from:end:end]})
		from = end
	}
	return individuals
}

// follows reports whether a track begins after another has ended.
func (t Track) follows(earlier Track) bool {
	return len(t.T) > 0 && len(earlier.T) > 0 && t.T[0] > earlier.T[len(earlier.T)-1]
}

// ByIndividual takes one list for each of the data's tracks, and joins those of each individual.
func ByIndividual[T any](individuals []Individual, byTrack [][]T) [][]T {
	joined := make([][]T, len(individuals))
	for i, mover := range individuals {
		joined[i] = byTrack[0]
		if len(mover.Pieces) > 1 {
			joined[i] = slices.Concat(byTrack[:len(mover.Pieces)]...)
		}
		byTrack = byTrack[len(mover.Pieces):]
	}
	return joined
}

// Whole returns all the mover's points as one track, in which each gap is a long step.
func (m Individual) Whole() Track {
	if len(m.Pieces) == 1 {
		return Track{ID: m.ID, T: m.Pieces[0].T, Pos: m.Pieces[0].Pos}
	}
	whole := Track{ID: m.ID, Pos: make([][]float64, len(m.Pieces[0].Pos))}
	for _, piece := range m.Pieces {
		whole.T = append(whole.T, piece.T...)
		for axis, x := range piece.Pos {
			whole.Pos[axis] = append(whole.Pos[axis], x...)
		}
	}
	return whole
}

// Watched returns the time that the pieces cover, which leaves out the gaps between them.
func (m Individual) Watched() (time float64) {
	for _, piece := range m.Pieces {
		time += piece.duration()
	}
	return time
}

// Duration returns the time from the mover's first point to its last.
func (m Individual) Duration() float64 {
	last := m.Pieces[len(m.Pieces)-1]
	return last.T[len(last.T)-1] - m.Pieces[0].T[0]
}

func (t Track) duration() float64 { return t.T[len(t.T)-1] - t.T[0] }

// slice returns the points from..end-1, in the same memory.
func (t Track) slice(from, end int) Track { return Track(points.Track(t).Slice(from, end)) }

// keeping returns a copy with only the points at some places.
func (t Track) keeping(places []int) Track {
	pick := func(values []float64) []float64 {
		picked := make([]float64, len(places))
		for k, i := range places {
			picked[k] = values[i]
		}
		return picked
	}
	kept := Track{ID: t.ID, T: pick(t.T)}
	for _, x := range t.Pos {
		kept.Pos = append(kept.Pos, pick(x))
	}
	return kept
}

// numberPieces calls the pieces of track 7 "7#1", "7#2" and so on, if there are several.
func numberPieces(pieces []Track) {
	if len(pieces) == 1 {
		return
	}
	for k := range pieces {
		pieces[k].ID = fmt.Sprintf("%s#%d", pieces[k].ID, k+1)
	}
}

// withoutLonePoints leaves out the pieces of one point, and the individuals that have no other.
func (d *Dataset) withoutLonePoints(individuals []Individual) []Individual {
	for i := range individuals {
		pieces := &individuals[i].Pieces
		d.Summary.LonePoints += len(*pieces)
		*pieces = slices.DeleteFunc(*pieces, func(t Track) bool { return len(t.T) < 2 })
		d.Summary.LonePoints -= len(*pieces)
	}
	return slices.DeleteFunc(individuals, func(m Individual) bool { return len(m.Pieces) == 0 })
}

// setTracks makes the individuals' pieces the data's tracks, with ids that are unique.
func (d *Dataset) setTracks(individuals []Individual) {
	d.Tracks = make([]Track, 0, len(individuals))
	d.individualOf = map[string]string{}
	moverIDs := make(uniqueNames, len(individuals))
	pieceIDs := make(uniqueNames, len(individuals))
	for _, mover := range individuals {
		id := moverIDs.claim(mover.ID)
		for _, piece := range mover.Pieces {
			piece.ID = pieceIDs.claim(piece.ID)
			if piece.ID != id || len(mover.Pieces) > 1 {
				d.individualOf[piece.ID] = id
			}
			d.Tracks = append(d.Tracks, piece)
		}
	}
}
