package viewer

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/levyfit/levyfit/ingest"
)

// A row describes one track. Its points follow those of the track before it in the columns, and its spikes follow its points.
// js/data.js reads the fields in this order.
type row struct {
	// KeptPoints and KeptSpikes count what the columns hold. The other counts are from before thinning.
	KeptPoints, KeptSpikes       uint32
	Points, Spikes, Turns, Rests uint32
	Group                        uint32
}

// columns holds the kept points of all tracks, as little-endian numbers.
type columns struct {
	// origin is taken from every position, so that 32 bits still resolve a step far from zero.
	origin [3]float64
	rows   []row
	// times has 64 bits for each point, positions and speeds have 32, and marks has 8.
	times, speeds, marks []byte
	positions            [][]byte
}

func newColumns(chosen choice, dim int) *columns {
	c := &columns{origin: middleOf(chosen.movers, dim), positions: make([][]byte, dim)}
	var marked []marks
	spikesSeen := 0
	for _, m := range chosen.movers {
		r := rowOf(m)
		for k := 0; k < len(m.Pieces); k += m.stride.pieces {
			piece := m.Pieces[k]
			marked = markRuns(marked, len(piece.T), m.runsOf(k))
			thin(piece, marked, m.stride.points, func(s step) {
				c.add(piece, s)
				r.KeptPoints++
			})
		}
		for i := range m.spikes.T {
			// The first spike of a named track may be the one that the warning gives.
			if spikesSeen%chosen.spikeStride == 0 || m.named && i == 0 {
				c.add(m.spikes, step{to: i})
				r.KeptSpikes++
			}
			spikesSeen++
		}
		c.rows = append(c.rows, r)
	}
	return c
}

// middleOf returns the median of the places where some movers begin.
func middleOf(movers []mover, dim int) (middle [3]float64) {
	starts := make([]float64, len(movers))
	for axis := range dim {
		for i, m := range movers {
			starts[i] = m.Pieces[0].Pos[axis][0]
		}
		slices.Sort(starts)
		middle[axis] = starts[len(starts)/2]
	}
	return middle
}

// rowOf counts all that a mover has.
func rowOf(m mover) row {
	r := row{Spikes: uint32(len(m.spikes.T)), Group: uint32(m.group)}
	for k, piece := range m.Pieces {
		r.Points += uint32(len(piece.T))
		for _, run := range m.runsOf(k) {
			if beginsWithTurn(run) {
				r.Turns++
			}
			if run.Rest {
				r.Rests++
			}
		}
	}
	return r
}

func (c *columns) add(t ingest.Track, s step) {
	c.times = binary.LittleEndian.AppendUint64(c.times, math.Float64bits(t.T[s.to]))
	for axis, x := range t.Pos {
		c.positions[axis] = binary.LittleEndian.AppendUint32(c.positions[axis], math.Float32bits(narrow(x[s.to]-c.origin[axis])))
	}
	c.speeds = binary.LittleEndian.AppendUint32(c.speeds, math.Float32bits(narrow(s.speed)))
	c.marks = append(c.marks, byte(s.marks))
}

// narrow returns the nearest finite number of 32 bits.
func narrow(x float64) float32 { return float32(max(-math.MaxFloat32, min(x, math.MaxFloat32))) }

// bytes returns the columns end to end. The widest numbers come first, so that each is aligned for a typed array.
func (c *columns) bytes() []byte {
	table, _ := binary.Append(nil, binary.LittleEndian, c.rows) // rows are of a fixed size, so it cannot fail
	return slices.Concat(c.times, slices.Concat(c.positions...), c.speeds, table, c.marks)
}
