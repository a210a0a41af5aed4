package viewer

import (
	"encoding/json"
	"math"
	"slices"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// These limits keep the page under 10 MB. A point in 3D takes 33⅓ bytes of it, so all points take 8 MB.
// The tracks' table takes 0.75 MB, their ids 0.6 MB, the outlines 0.45 MB, and all else under 0.2 MB.
const (
	mostPoints = 210_000
	// Tracks that a warning names may have mostNamedPoints more, so they are seldom thinned.
	mostNamedPoints = 20_000
	mostSpikes      = 10_000
	mostTracks      = 20_000
	mostIDBytes     = 600_000
	// mostSides holds the outlines of a plate of 96 wells.
	mostSides = 2_000
)

// A mover is an individual on the page, with what is shown of it.
type mover struct {
	ingest.Individual
	// runs holds those of each piece, and is nil if the tracks show no runs.
	runs   [][]segment.Run
	spikes ingest.Track
	group  int
	named  bool
	stride stride
}

func (m mover) runsOf(piece int) []segment.Run {
	if m.runs == nil {
		return nil
	}
	return m.runs[piece]
}

// A stride says that one piece in so many is kept, and one point in so many of those.
type stride struct{ pieces, points int }

// A choice is the part of the data that the page holds.
type choice struct {
	movers []mover
	// outOf is the number of individuals in the data.
	outOf int
	// stride is that of the movers that no warning names, and spikeStride that of all their spikes.
	stride      stride
	spikeStride int
}

func choose(r *analysis.Result, mentions []Mention) choice {
	individuals := r.Recorded.Individuals()
	c := choice{outOf: len(individuals)}
	named := idsOf(mentions)
	taken := takeTracks(individuals)
	firstPiece := 0
	for i, individual := range individuals {
		if taken[i] || named[individual.ID] {
			m := mover{Individual: individual, spikes: r.Recorded.SpikesOf(individual.ID), group: r.Motion.SubgroupOf(i), named: named[individual.ID]}
			if showsRuns(r) {
				m.runs = r.Segments.Tracks[firstPiece:][:len(m.Pieces)]
			}
			c.movers = append(c.movers, m)
		}
		firstPiece += len(individual.Pieces)
	}
	c.setStrides()
	return c
}

// showsRuns reports whether the cuts are the ends of runs. Otherwise the report marks none either.
func showsRuns(r *analysis.Result) bool { return r.Runs != nil && r.Runs.Found }

// takeTracks says of each individual whether there is room for it. Steps of the golden ratio spread
// those that are taken over all the data, and cannot fall in with a pattern in its order.
func takeTracks(individuals []ingest.Individual) []bool {
	// retreat makes the next try a little smaller than the last suggests, so that it is seldom needed twice.
	const retreat = 0.95
	taken := make([]bool, len(individuals))
	share := mostTracks / float64(len(individuals))
	for {
		tracks, idBytes := 0, 0
		for i, individual := range individuals {
			_, place := math.Modf(float64(float64(i) * math.Phi))
			taken[i] = place < share && tracks < mostTracks
			if taken[i] {
				spelt, _ := json.Marshal(label(individual.ID)) // a string always can be
				idBytes += len(spelt) + len(",")
				tracks++
			}
		}
		if idBytes <= mostIDBytes {
			return taken
		}
		share = min(1, share) * retreat * mostIDBytes / float64(idBytes)
	}
}

func (c *choice) setStrides() {
	c.stride = strideFor(c.movers, mostPoints)
	named := slices.DeleteFunc(slices.Clone(c.movers), func(m mover) bool { return !m.named })
	ofNamed := strideFor(named, mostNamedPoints)
	if ofNamed.pieces*ofNamed.points > c.stride.pieces*c.stride.points {
		ofNamed = c.stride
	}
	spikes := 0
	for i := range c.movers {
		m := &c.movers[i]
		m.stride = c.stride
		if m.named {
			m.stride = ofNamed
		}
		spikes += len(m.spikes.T)
	}
	c.spikeStride = oneIn(spikes, mostSpikes)
}

// strideFor returns a stride at which some movers fit in the room for so many points.
func strideFor(movers []mover, room int) stride {
	// Both ends of a piece are kept, so with a piece for every four points half the room is left for the rest.
	const pointsPerPiece = 4
	pieces, points := count(movers, 1)
	if points <= room {
		return stride{1, 1}
	}
	s := stride{pieces: oneIn(pieces-len(movers), room/pointsPerPiece), points: 1}
	if pieces, points = count(movers, s.pieces); points > room {
		s.points = oneIn(points-2*pieces, room-2*pieces)
	}
	return s
}

// count returns how many pieces and points some movers have, in their first piece and one in so many after it.
func count(movers []mover, every int) (pieces, points int) {
	for _, m := range movers {
		for k := 0; k < len(m.Pieces); k += every {
			pieces++
			points += len(m.Pieces[k].T)
		}
	}
	return pieces, points
}

// oneIn returns the least stride at which so many things fit in some room.
func oneIn(things, room int) int { return max(1, (things+room-1)/room) }
