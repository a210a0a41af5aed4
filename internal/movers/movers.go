// Package movers makes tracks whose long-time behaviour is known in closed form, to try
// levyfit on. Most are of kinds that its own simulator cannot make, and none shares
// code with it.
//
// A frame lasts 0.1 s, a typical run 1 s, and a typical step is 1 µm.
package movers

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/ingest"
)

const (
	frame = 0.1
	// Motion is worked out in ticks, several to a frame.
	ticksPerFrame = 4
	tick          = frame / ticksPerFrame
	speed         = 10.0
	noise         = 0.05
)

// Truth is what a mover does in free space. A number that does not apply is 0.
type Truth struct {
	// Kind is "levy", "truncated", "diffusive", "superdiffusive", "subdiffusive", "confined", "ageing", "in parts"
	// for movers that change or fall into groups, or "mimic" for a finite memory that outlasts the tracks.
	Kind    string  `json:"kind"`
	Alpha   float64 `json:"alpha"`
	D1Alpha float64 `json:"d_1_alpha"`
	D       float64 `json:"d_eff"`
	// Mu and Psi are the mean run time and the mean cosine of a turn.
	Mu  float64 `json:"mu"`
	Psi float64 `json:"psi"`
	// Turns lists the turns of the movers that run, by track. It is of no use with a view.
	Turns [][]Turn `json:"-"`
	// Survival returns the chance that a walker met at random in a run does not end it for some
	// time. It is nil but for Lévy walks.
	Survival func(time float64) float64 `json:"-"`
	// Flow is the speed of a drift along x, which the other numbers leave out.
	Flow float64 `json:"-"`
}

// A Turn is the end of a run.
type Turn struct{ Time, Angle float64 }

// Film describes one recording.
type Film struct {
	// Case is a mover and any textures, joined by "+".
	Case           string
	Dim            int
	Tracks, Frames int
	// Alpha is that of the Lévy walks, and of the movers that imitate one.
	Alpha float64
	// Cutoff is the time at which truncation, or the texture "curving", ends a Lévy walk.
	Cutoff float64
	// View is the side of a cube that movers enter and leave, and Arena that of one
	// with reflecting walls. Either may be 0.
	View, Arena float64
	Seed        uint64
}

// New returns the usual film of a case: 300 tracks of 1000 frames in the plane, with α = ½ and any end at 30 s.
func New(name string, seed uint64) Film {
	return Film{Case: name, Dim: 2, Tracks: 300, Frames: 1000, Alpha: 0.5, Cutoff: 30, Seed: seed}
}

// A source draws random numbers and vectors for a film.
type source struct {
	*rand.Rand
	dim           int
	alpha, cutoff float64
	// duration is that of the film.
	duration float64
	// log holds the present mover's time and turns.
	log *log
}

type log struct {
	time  float64
	turns []Turn
}

// turned notes a turn, some time into the present tick.
func (s source) turned(into float64, from, to r3.Vec) {
	s.log.turns = append(s.log.turns, Turn{s.log.time + into, math.Acos(max(-1, min(1, r3.Cos(from, to))))})
}

// normal returns a vector with a standard normal on each axis.
func (s source) normal() r3.Vec {
	var v [3]float64
	for axis := range s.dim {
		v[axis] = s.NormFloat64()
	}
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}
}

func (s source) direction() r3.Vec { return r3.Unit(s.normal()) }

// wander returns a stationary Ornstein–Uhlenbeck process of unit variance on each axis, a tick at a call.
func (s source) wander(time float64) func() r3.Vec {
	keep, at := math.Exp(-tick/time), s.normal()
	fresh := math.Sqrt(1 - keep*keep)
	return func() r3.Vec {
		at = r3.Add(r3.Scale(keep, at), r3.Scale(fresh, s.normal()))
		return at
	}
}

// A walker returns its mean velocity over the next tick.
type walker func() r3.Vec

// Record returns the tracks of a film, and their truth.
func (f Film) Record() (*ingest.Dataset, Truth, error) {
	names := strings.Split(f.Case, "+")
	mover, known := catalogue[names[0]]
	if !known {
		return nil, Truth{}, fmt.Errorf("there is no mover %q", names[0])
	}
	s := source{rand.New(rand.NewPCG(f.Seed, 0x6d6f76657273)), f.Dim, f.Alpha, f.Cutoff, float64(f.Frames) * frame, &log{}}
	truth, newWalker := mover(s)
	for _, name := range names[1:] {
		t, known := textures[name]
		if !known {
			return nil, Truth{}, fmt.Errorf("there is no texture %q", name)
		}
		if t.amend != nil {
			t.amend(&truth)
		}
		plain := newWalker
		newWalker = func() walker { return t.apply(s, plain()) }
	}
	var tracks []ingest.Track
	for range f.Tracks {
		*s.log = log{time: -frame} // the first position is recorded after one frame
		tracks = append(tracks, f.follow(s, adding(newWalker(), func() r3.Vec { return r3.Vec{X: truth.Flow} }))...)
		truth.Turns = append(truth.Turns, s.log.turns)
	}
	data, err := ingest.NewDataset(tracks, ingest.Units{Length: "µm", Time: "s"})
	return data, truth, err
}

// follow films one walker. Space is tiled with views, and a new track begins in each that it enters.
func (f Film) follow(s source, next walker) (tracks []ingest.Track) {
	side := max(f.View, f.Arena)
	at := r3.Scale(side, r3.Vec{X: s.Float64(), Y: s.Float64(), Z: s.Float64()})
	var tile [3]float64
	for i := range f.Frames {
		for range ticksPerFrame {
			at = r3.Add(at, r3.Scale(tick, next()))
			s.log.time += tick
		}
		seen := r3.Add(at, r3.Scale(noise, s.normal()))
		x, before := [3]float64{seen.X, seen.Y, seen.Z}, tile
		for axis := range f.Dim {
			if f.Arena > 0 {
				x[axis] = math.Abs(math.Remainder(x[axis], 2*side))
			} else if f.View > 0 {
				tile[axis] = math.Floor(x[axis] / side)
				x[axis] -= side * tile[axis]
			}
		}
		if i == 0 || tile != before {
			tracks = append(tracks, ingest.Track{Pos: make([][]float64, f.Dim)})
		}
		t := &tracks[len(tracks)-1]
		t.T = append(t.T, float64(i)*frame)
		for axis := range t.Pos {
			t.Pos[axis] = append(t.Pos[axis], x[axis])
		}
	}
	return tracks
}
