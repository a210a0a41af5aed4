package runlaw

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
)

// Times are counted in bins that each are a factor 2^(1/4) longer than the last. That loses under
// 1% of the information, and makes a change of time scale a shift of the bins.
const binWidth = math.Ln2 / 4

const (
	// startShare is the share of the mean time from which laws are fitted. About half of the times are
	// shorter, and are set by the body of the law and by how it was cut. In the study `ranges`, 0.45 biases α
	// where the tail begins late, and 0.7 leaves too little to tell a cut-off by.
	startShare = 0.55
	// fewestSpans is the least number that is fitted: five for each parameter of the power law.
	fewestSpans = 20
	// fewestReaching is the number of times that must reach a length for the law to count as seen up to it.
	fewestReaching = 5
)

// A class is a bin, and how the spans in it were censored.
type class struct {
	bin                  int
	underWay, unfinished bool
}

// A tally is the number of spans in a class.
type tally struct {
	class
	count float64
}

// A history is the tallies of a track, and the number of tracks that have the same. Short tracks often do.
type history struct {
	tallies []tally
	tracks  float64
}

// A sample holds the spans that are longer than some time. That time is the unit of all that is fitted to it.
type sample struct {
	from float64
	// individuals holds the tallies of each track that has any, and pooled those of all together.
	individuals []history
	pooled      []tally
	// durations holds those of all the spans, in rising order.
	durations []float64
	bins      int
}

// startOf returns the time from which spans are fitted, given the shortest that the cutting leaves alone.
func startOf(spans [][]span, shortest float64) float64 {
	return max(shortest, startShare*meanTime(spans))
}

// begunWithin returns each individual's spans without one that was under way.
func begunWithin(spans [][]span) [][]span {
	begun := slices.Clone(spans)
	for i, own := range begun {
		if len(own) > 0 && own[0].underWay {
			begun[i] = own[1:]
		}
	}
	return begun
}

// censoredAt returns the spans as if none had been watched for longer than a limit.
func censoredAt(spans [][]span, limit float64) [][]span {
	censored := make([][]span, len(spans))
	for i, own := range spans {
		for _, sp := range own {
			if sp.duration > limit {
				sp.duration = limit
				sp.unfinished = true
			}
			censored[i] = append(censored[i], sp)
		}
	}
	return censored
}

// newSample takes each individual's spans, the time from which they are fitted, and the frame interval.
func newSample(spans [][]span, from, frame float64) *sample {
	s := &sample{from: from}
	pooled := map[class]float64{}
	var dither float64
	places := map[string]int{} // of each history in s.individuals
	for _, own := range spans {
		counts := map[class]float64{}
		for _, sp := range own {
			// Durations are whole frames, and bins are not. So each is moved within its frame,
			// by the golden ratio's sequence, which covers that evenly.
			dither = math.Mod(dither+math.Phi, 1)
			duration := sp.duration + (dither-0.5)*frame
			if !(duration > s.from) {
				continue
			}
			c := class{bin: int(math.Log(duration/s.from) / binWidth), underWay: sp.underWay, unfinished: sp.unfinished}
			counts[c]++
			pooled[c]++
			s.bins = max(s.bins, c.bin+1)
			s.durations = append(s.durations, sp.duration)
		}
		if len(counts) == 0 {
			continue
		}
		tallies := talliesOf(counts)
		key := fmt.Sprint(tallies)
		if _, known := places[key]; !known {
			places[key] = len(s.individuals)
			s.individuals = append(s.individuals, history{tallies: tallies})
		}
		s.individuals[places[key]].tracks++
	}
	s.pooled = talliesOf(pooled)
	slices.Sort(s.durations)
	return s
}

// meanTime returns the time watched for each span that was seen to end.
func meanTime(spans [][]span) float64 {
	var watched, ended float64
	for _, own := range spans {
		for _, sp := range own {
			watched += sp.duration
			if !sp.unfinished {
				ended++
			}
		}
	}
	return watched / ended
}

// talliesOf lists counts in a fixed order, so that sums over them are repeatable.
func talliesOf(counts map[class]float64) (tallies []tally) {
	rank := func(c class) int {
		r := 4 * c.bin
		if c.underWay {
			r += 2
		}
		if c.unfinished {
			r++
		}
		return r
	}
	for _, c := range slices.SortedFunc(maps.Keys(counts), func(a, b class) int { return cmp.Compare(rank(a), rank(b)) }) {
		tallies = append(tallies, tally{c, counts[c]})
	}
	return tallies
}

// count returns the number of spans whose class meets a condition.
func (s *sample) count(where func(class) bool) (n float64) {
	for _, t := range s.pooled {
		if where(t.class) {
			n += t.count
		}
	}
	return n
}

// reach returns the longest time that several spans reach.
func (s *sample) reach() float64 { return s.durations[len(s.durations)-fewestReaching] }

// edge returns the time at which a bin begins, in units of from.
func edge(bin int) float64 { return math.Exp(binWidth * float64(bin)) }
