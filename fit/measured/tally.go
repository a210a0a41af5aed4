package measured

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// A tally holds sums over runs.
type tally [sumCount]float64

const (
	runTime = iota
	// slowStepTime sums the pauses of one step, pauseTime the others up to a chord, and stopTime the longer ones.
	slowStepTime
	pauseTime
	stopTime
	// turns counts the turns, and cosines sums their cosines.
	turns
	cosines
	// These count the turns in each of the bands, in their order.
	gentleTurns
	middleTurns
	wideTurns
	// turnsAtStops counts the gentle and middle turns that are made during a stop.
	turnsAtStops
	// earlyEnds counts the runs that end after one to three chords, and earlyTime sums the time that runs spend at that age.
	earlyEnds
	earlyTime
	// timed counts the runs, those under four chords only in part, since their speeds are noisy. speeds
	// sums those, squares their squares, and speedPairs the products of two runs of one individual.
	timed
	speeds
	squares
	speedPairs
	// windows counts the stretches of five chords within a run. near sums the cosine from
	// the first chord to the third, and far to the fifth, over two chords' time in apart.
	// midSpeeds sums the speed of the third.
	windows
	near
	far
	apart
	midSpeeds
	// spreading sums each individual's diffusion coefficient times its time.
	spreading
	sumCount
)

func (t *tally) add(other *tally, weight float64) {
	floats.AddScaled(t[:], weight, other[:])
}

// sharp counts the turns that are not gentle.
func (t tally) sharp() float64 { return t[turns] - t[gentleTurns] }

// earlyRate is the rate at which runs of one to three chords end.
func (t tally) earlyRate() float64 { return t[earlyEnds] / t[earlyTime] }

// movingShare is the share of the gentle and middle turns that are made without a stop, or 1 if
// there are none. Sharper turns are left out, since any mover with inertia brakes for those.
func (t tally) movingShare() float64 {
	if t[turnsAtStops] == 0 {
		return 1
	}
	return 1 - t[turnsAtStops]/(t[gentleTurns]+t[middleTurns])
}

func (t tally) time() float64 { return t[runTime] + t[slowStepTime] + t[pauseTime] + t[stopTime] }

// meanRun is the time spent running for each turn seen, which allows for the runs that tracks cut short.
func (t tally) meanRun() float64     { return t[runTime] / t[turns] }
func (t tally) persistence() float64 { return t[cosines] / t[turns] }
func (t tally) restShare() float64   { return 1 - t[runTime]/t.time() }
func (t tally) diffusion() float64   { return t[spreading] / t.time() }
func (t tally) meanSpeed() float64   { return t[speeds] / t[timed] }

// speedVariance is relative to the squared mean.
func (t tally) speedVariance() float64 {
	return max(0, t[squares]*t[timed]/(t[speeds]*t[speeds])-1)
}

// sharedSpeedVariance is the part of speedVariance that lies between individuals.
func (t tally) sharedSpeedVariance() float64 {
	shared := t[speedPairs]*t[timed]/(t[speeds]*t[speeds]) - 1
	return max(0, min(t.speedVariance(), shared))
}

// headingLoss is the rate at which a run forgets its heading. Noise lowers both cosines alike.
func (t tally) headingLoss() float64 { return math.Log(t[near]/t[far]) * t[windows] / t[apart] }

// groups holds the tallies of independent parts of the data.
type groups []tally

func (g groups) total() (sum tally) {
	for i := range g {
		sum.add(&g[i], 1)
	}
	return sum
}

// tallyGroups deals the individuals into groups, or blocks of their runs where they are few.
func tallyGroups(data *ingest.Dataset, runs *segment.Result, b bands) groups {
	const fewestTracks, blocks, mostGroups = 8, 16, 200
	var count int
	for _, own := range runs.Tracks {
		count += len(own)
	}
	block := max(1, count)
	individuals := data.Individuals()
	if len(individuals) < fewestTracks {
		block = max(10, count/blocks)
	}
	var g groups
	unit := -1
	byTrack := runs.Tracks
	for _, mover := range individuals {
		held := block // so that each individual begins a unit
		for _, t := range mover.Pieces {
			for part := range slices.Chunk(byTrack[0], block) {
				if held+len(part) > block {
					unit++
					held = 0
				}
				if unit == len(g) && unit < mostGroups {
					g = append(g, tally{})
				}
				own := tallyRuns(t, part, runs.Scale.Frames, b)
				g[unit%mostGroups].add(&own, 1)
				held += len(part)
			}
			byTrack = byTrack[1:]
		}
	}
	return g
}

// move returns the displacement between two points of a track.
func move[Index int | int32](t ingest.Track, from, to Index) r3.Vec {
	var v [3]float64
	for axis, x := range t.Pos {
		v[axis] = x[to] - x[from]
	}
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}
}

// cosine is 0 where either move is.
func cosine(a, b r3.Vec) float64 {
	if size := math.Sqrt(r3.Norm2(a) * r3.Norm2(b)); size > 0 {
		return max(-1, min(1, r3.Dot(a, b)/size))
	}
	return 0
}

// tallyRuns sums the runs of one individual, which were found with chords of so many frames.
func tallyRuns(t ingest.Track, runs []segment.Run, chord int, b bands) (s tally) {
	var stopped bool
	for _, r := range runs {
		if r.Rest {
			kind := kindOfPause(r, chord)
			s[kind] += r.Duration
			stopped = kind == stopTime
			continue
		}
		s[runTime] += r.Duration
		s.addTurn(r.Turn, stopped, b)
		s.addEarlyAge(r, chord)
		s.addWindows(t, r, chord)
		stopped = false
	}
	s.setSpeeds(runs, chord)
	s[spreading] = spreadingOf(t, cyclesOf(runs, 0))
	return s
}

// kindOfPause returns the sum to which a pause belongs.
func kindOfPause(r segment.Run, chord int) int {
	switch frames := int(r.Last - r.First); {
	case frames > chord:
		return stopTime
	case frames > 1:
		return pauseTime
	}
	return slowStepTime
}

// addTurn adds the turn with which a run begins. That of a track's first run is NaN.
func (t *tally) addTurn(turn float64, atStop bool, b bands) {
	if math.IsNaN(turn) {
		return
	}
	t[turns]++
	t[cosines] += math.Cos(turn)
	band := gentleTurns + b.index(turn)
	if band <= wideTurns {
		t[band]++
	}
	if atStop && band <= middleTurns {
		t[turnsAtStops]++
	}
}

// addEarlyAge adds what a run shows of the rate at which runs end after one to three chords.
func (t *tally) addEarlyAge(r segment.Run, chord int) {
	frames := int(r.Last - r.First)
	if r.CutStart || frames < chord {
		return
	}
	atRisk := min(frames, 3*chord) - chord + 1
	t[earlyTime] += r.Duration * float64(atRisk) / float64(frames)
	if frames <= 3*chord && !r.CutEnd {
		t[earlyEnds]++
	}
}

// addWindows adds the stretches of five chords within a run.
func (t *tally) addWindows(track ingest.Track, r segment.Run, chord int) {
	for i := int(r.First); i+5*chord <= int(r.Last); i += chord {
		first := move(track, i, i+chord)
		third := move(track, i+2*chord, i+3*chord)
		t[windows]++
		t[midSpeeds] += r3.Norm(third) / (track.T[i+3*chord] - track.T[i+2*chord])
		t[near] += cosine(first, third)
		t[far] += cosine(first, move(track, i+4*chord, i+5*chord))
		t[apart] += track.T[i+4*chord] - track.T[i+2*chord]
	}
}

// setSpeeds sets the sums of speeds to those of one individual's runs.
func (t *tally) setSpeeds(runs []segment.Run, chord int) {
	// A run paired with itself says nothing of what an individual's runs share.
	var selfProducts, selfWeights float64
	for _, r := range runs {
		if r.Rest {
			continue
		}
		frames := int(r.Last - r.First)
		weight := min(1, float64(frames*frames)/float64(16*chord*chord))
		speed := r.Speed()
		t[timed] += weight
		t[speeds] += weight * speed
		t[squares] += weight * speed * speed
		selfProducts += weight * weight * speed * speed
		selfWeights += weight * weight
	}
	t[speedPairs] = t[squares]
	if t[timed]*t[timed] > 1.01*selfWeights {
		t[speedPairs] = t[timed] * (t[speeds]*t[speeds] - selfProducts) / (t[timed]*t[timed] - selfWeights)
	}
}

// A cycle is a run with the pause after it, by its first point and its last.
type cycle struct {
	first, last int32
	// ran is the point at which the run ended.
	ran int32
}

// cyclesOf joins each pause to the run before it, and so too each run of so many frames or
// fewer. What opens a track is a cycle of its own.
func cyclesOf(runs []segment.Run, briefest int) (cycles []cycle) {
	for _, r := range runs {
		switch n := len(cycles) - 1; {
		case !r.Rest && int(r.Last-r.First) > briefest:
			cycles = append(cycles, cycle{r.First, r.Last, r.Last})
		case n < 0:
			cycles = append(cycles, cycle{r.First, r.Last, r.First})
		default:
			cycles[n].last = r.Last
		}
	}
	return cycles
}

// spreadingOf returns an individual's diffusion coefficient times its time. For runs of
// displacement L and duration τ, each closed by a turn θ with a mean cosine of ψ,
//
//	D = (⟨L²⟩ + 2⟨L cos θ⟩⟨L⟩/(1 − ψ)) / (2n⟨τ⟩).
//
// This is the paper's D_eff, without its assumption that speed, time and turn are independent.
// 1/(1 − ψ) sums the runs that follow, and stops after as many as the track holds.
func spreadingOf(t ingest.Track, cycles []cycle) float64 {
	var lengths, squares, carried, cosines float64
	var before r3.Vec
	for _, c := range cycles {
		run := move(t, c.first, c.last)
		cos := cosine(before, run)
		lengths, squares, carried, cosines = lengths+r3.Norm(run), squares+r3.Norm2(run), carried+r3.Norm(before)*cos, cosines+cos
		before = run
	}
	n := float64(len(cycles))
	if n > 1 {
		psi := min(cosines/(n-1), 1-1e-6)
		squares += 2 * carried / (n - 1) * lengths * (1 - math.Pow(psi, n-1)) / (1 - psi)
	}
	return squares / (2 * float64(len(t.Pos)))
}
