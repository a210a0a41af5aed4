package estimate

import (
	"cmp"
	"math"
	"slices"

	"github.com/levyfit/levyfit/ingest/segment"
)

// fewestBlocks is the number of units that resampling aims for. Fewer tracks
// than this are cut into blocks of consecutive runs.
const fewestBlocks = 30

// sums are the totals of a block that add up under resampling.
type sums [sumCount]float64

const (
	sumRuns = iota
	sumSpeed
	sumSpeedSquared
	sumTurns
	sumCosine
	sumPairs         // of consecutive runs
	sumSpeedChange   // squared, within those pairs
	sumRestTime      // of rests whose start was seen
	sumSpeedPower    // s^power, for the sample's power
	sumSpeedPowerLog // s^power·ln s
	sumSpeedPowerLogSquared
	sumCount
)

// mostBlocks bounds the work of resampling; more tracks than this share blocks.
const mostBlocks = 1000

// A block is the unit of resampling: some tracks, one, or a part of one.
type block struct {
	runs [][]segment.Run
	sums sums
	// counts holds the number of runs in each of the sample's duration classes, as far as it has any.
	counts []float64
}

// A sample holds runs in the form that makes a resampled estimate cheap.
type sample struct {
	dim    int
	counts Counts
	blocks []block
	// frame is the unit in which durations are whole numbers.
	frame   float64
	classes []durationClass
	order   []int
	power   float64
}

// newSample cuts the tracks into blocks if they are fewer than blocks.
func newSample(runs *segment.Result, blocks int) *sample {
	s := &sample{dim: runs.Dim, frame: runs.Resolution}
	var total int
	for _, track := range runs.Tracks {
		total += len(track)
	}
	size := max(total, 1)
	if len(runs.Tracks) < blocks {
		size = max(total/blocks, 1)
	}
	if s.frame == 0 {
		s.frame = medianDuration(runs) / 1e4
	}
	index := map[durationClass]int{}
	var parts int
	for _, track := range runs.Tracks {
		for part := range slices.Chunk(track, size) {
			if parts < mostBlocks {
				s.blocks = append(s.blocks, block{})
			}
			s.add(&s.blocks[parts%mostBlocks], part, index)
			parts++
		}
	}
	// Censored classes go last, and the others in order of duration.
	rank := func(i int) float64 {
		if c := s.classes[i]; !c.cutStart && !c.cutEnd {
			return c.low
		}
		return math.Inf(1)
	}
	for i := range s.classes {
		s.order = append(s.order, i)
	}
	slices.SortStableFunc(s.order, func(a, b int) int { return cmp.Compare(rank(a), rank(b)) })
	return s
}

func medianDuration(runs *segment.Result) float64 {
	var durations []float64
	for _, track := range runs.Tracks {
		for _, r := range track {
			durations = append(durations, r.Duration)
		}
	}
	if len(durations) == 0 {
		return 1
	}
	slices.Sort(durations)
	return durations[len(durations)/2]
}

func (s *sample) add(b *block, runs []segment.Run, index map[durationClass]int) {
	b.runs = append(b.runs, runs)
	previous := math.NaN()
	for _, r := range runs {
		censored := r.CutStart || r.CutEnd
		switch {
		case r.Rest:
			s.counts.Rests++
			if !r.CutStart {
				b.sums[sumRestTime] += r.Duration
			}
			continue
		case censored:
			s.counts.Censored++
		default:
			s.counts.Whole++
		}
		class := classify(r, s.frame)
		at, seen := index[class]
		if !seen {
			at = len(s.classes)
			index[class] = at
			s.classes = append(s.classes, class)
		}
		if at >= len(b.counts) {
			b.counts = append(b.counts, make([]float64, at+1-len(b.counts))...)
		}
		b.counts[at]++

		speed := r.Speed()
		b.sums[sumRuns]++
		b.sums[sumSpeed] += speed
		b.sums[sumSpeedSquared] += speed * speed
		if !math.IsNaN(r.Turn) {
			b.sums[sumTurns]++
			b.sums[sumCosine] += math.Cos(r.Turn)
			if !math.IsNaN(previous) {
				b.sums[sumPairs]++
				b.sums[sumSpeedChange] += (speed - previous) * (speed - previous)
			}
		}
		previous = speed
	}
}

// setSpeedPower adds the sums from which E[s^p] follows for p near power.
func (s *sample) setSpeedPower(power float64) {
	s.power = power
	for i := range s.blocks {
		b := &s.blocks[i]
		for _, r := range slices.Concat(b.runs...) {
			if !r.Rest && r.Length > 0 {
				log := math.Log(r.Speed())
				raised := math.Exp(power * log)
				b.sums[sumSpeedPower] += raised
				b.sums[sumSpeedPowerLog] += raised * log
				b.sums[sumSpeedPowerLogSquared] += raised * log * log
			}
		}
	}
}

// parameters returns the estimates when block i counts weights[i] times.
func (s *sample) parameters(weights []float64, fitted *tailFit) Parameters {
	var t sums
	for i := range s.blocks {
		for k, v := range &s.blocks[i].sums {
			t[k] += weights[i] * v
		}
	}
	nan := math.NaN()
	p := Parameters{
		Dim: s.dim, Alpha: nan, Mu: nan, Variance: nan, Gamma: nan, SpeedMoment1Alpha: nan,
		Psi: t[sumCosine] / t[sumTurns], Rest: t[sumRestTime] / t[sumTurns],
		SpeedMean: t[sumSpeed] / t[sumRuns], SpeedMoment2: t[sumSpeedSquared] / t[sumRuns],
	}

	// The correlation between speeds is taken to fall geometrically from run to run.
	p.SpeedFloor = p.SpeedMean * p.SpeedMean
	if variance := p.SpeedMoment2 - p.SpeedFloor; variance > 1e-12*p.SpeedMoment2 && t[sumPairs] > 0 {
		p.SpeedMemory = max(0, 1-t[sumSpeedChange]/t[sumPairs]/(2*variance))
	}

	if fitted != nil {
		p.SetRunTime(fitted.law(s.frame))
		// ln E[s^p] is expanded to second order about the sample's power.
		shift, mean := 1+min(p.Alpha, 2)-s.power, t[sumSpeedPowerLog]/t[sumSpeedPower]
		spread := t[sumSpeedPowerLogSquared]/t[sumSpeedPower] - mean*mean
		p.SpeedMoment1Alpha = t[sumSpeedPower] / t[sumRuns] * math.Exp(shift*mean+shift*shift*spread/2)
	}
	return p
}
