package measured

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// angleBins divides turns by their size, 15° each. The first gentleBins are mostly unseen.
const angleBins, gentleBins = 12, 2

// A tally holds sums over runs.
type tally [sumCount]float64

const (
	runTime = iota
	// pauseTime sums the first four chords of each pause, and stopTime what comes after.
	pauseTime
	stopTime
	turns
	cosines
	// brief and short count the whole runs that are as brief as can be seen, and the others up to four chords.
	brief
	short
	// tight and wide sum 1 − cos θ over the turns between long runs, for the chords next to
	// the turn and for those a chord away from it.
	tight
	wide
	// timed counts the runs, those under four chords only in part, since their speeds are noisy. speeds
	// sums those, squares their squares, and between the products of two runs of one individual.
	timed
	speeds
	squares
	between
	// windows counts the stretches of five chords within a run. near sums the cosine from
	// the first chord to the third, and far to the fifth, over two chords' time in apart.
	windows
	near
	far
	apart
	// spreading sums each individual's diffusion coefficient times its time.
	spreading
	byAngle
	sumCount = byAngle + angleBins
)

func (t *tally) add(other *tally, weight float64) {
	floats.AddScaled(t[:], weight, other[:])
}

// sharp counts the turns that are not gentle.
func (t tally) sharp() float64 { return floats.Sum(t[byAngle+gentleBins:]) }

// lossPerSharp returns the sum of 1 − cos θ over all turns, for each sharp one.
func (t tally) lossPerSharp() float64 { return (t[turns] - t[cosines]) / t.sharp() }

func (t tally) time() float64 { return t[runTime] + t[pauseTime] + t[stopTime] }

// meanRun is the time spent running for each turn seen, which allows for the runs that tracks cut short.
func (t tally) meanRun() float64     { return t[runTime] / t[turns] }
func (t tally) persistence() float64 { return t[cosines] / t[turns] }
func (t tally) restShare() float64   { return 1 - t[runTime]/t.time() }
func (t tally) diffusion() float64   { return t[spreading] / t.time() }
func (t tally) meanSpeed() float64   { return t[speeds] / t[timed] }

// speedVariance is relative to the squared mean.
func (t tally) speedVariance() float64 { return t[squares]*t[timed]/(t[speeds]*t[speeds]) - 1 }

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

// tallyGroups deals the tracks into groups, or blocks of their runs where they are few.
func tallyGroups(data *ingest.Dataset, runs *segment.Result) groups {
	const fewestTracks, blocks, mostGroups = 8, 16, 200
	var count int
	for _, own := range runs.Tracks {
		count += len(own)
	}
	block := max(1, count)
	if len(data.Tracks) < fewestTracks {
		block = max(10, count/blocks)
	}
	var g groups
	var parts int
	for i, t := range data.Tracks {
		for part := range slices.Chunk(runs.Tracks[i], block) {
			if len(g) < mostGroups {
				g = append(g, tally{})
			}
			own := tallyRuns(t, part, runs.Scale.Frames)
			g[parts%mostGroups].add(&own, 1)
			parts++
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
func tallyRuns(t ingest.Track, runs []segment.Run, chord int) (s tally) {
	var before segment.Run
	var ownProducts, ownWeights float64
	for _, r := range runs {
		frames := int(r.Last - r.First)
		if r.Rest {
			early := r.Duration * min(1, float64(4*chord)/float64(frames))
			s[pauseTime], s[stopTime] = s[pauseTime]+early, s[stopTime]+r.Duration-early
			continue
		}
		if s[runTime] += r.Duration; !math.IsNaN(r.Turn) {
			s[turns], s[cosines] = s[turns]+1, s[cosines]+math.Cos(r.Turn)
			s[byAngle+min(angleBins-1, int(math.Abs(r.Turn)/math.Pi*angleBins))]++
		}
		if whole := !r.CutStart && !r.CutEnd; whole && frames <= (chord+3)/2 {
			s[brief]++
		} else if whole && frames <= 4*chord {
			s[short]++
		}
		if a, b := int(before.Last), int(r.First); frames >= 3*chord && a-int(before.First) >= 3*chord {
			s[tight] += 1 - cosine(move(t, a-chord, a), move(t, b, b+chord))
			s[wide] += 1 - cosine(move(t, a-3*chord, a-chord), move(t, b+chord, b+3*chord))
		}
		before = r
		weight := min(1, float64(frames*frames)/float64(16*chord*chord))
		s[timed], s[speeds], s[squares] = s[timed]+weight, s[speeds]+weight*r.Speed(), s[squares]+weight*r.Speed()*r.Speed()
		ownProducts, ownWeights = ownProducts+weight*weight*r.Speed()*r.Speed(), ownWeights+weight*weight
		for i := int(r.First); i+5*chord <= int(r.Last); i += chord {
			first := move(t, i, i+chord)
			s[near], s[far] = s[near]+cosine(first, move(t, i+2*chord, i+3*chord)), s[far]+cosine(first, move(t, i+4*chord, i+5*chord))
			s[windows], s[apart] = s[windows]+1, s[apart]+t.T[i+4*chord]-t.T[i+2*chord]
		}
	}
	if s[between] = s[squares]; s[timed]*s[timed] > 1.01*ownWeights {
		s[between] = s[timed] * (s[speeds]*s[speeds] - ownProducts) / (s[timed]*s[timed] - ownWeights)
	}
	s[spreading] = spreadingOf(t, cyclesOf(runs, 0))
	return s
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
