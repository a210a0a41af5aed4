package motion

import (
	"cmp"
	"slices"

	"github.com/levyfit/levyfit/internal/numeric"
)

func (p part) length() int { return p.to - p.from }

// deal sets the film's groups, the longest first, and its reach.
func (f *film) deal() {
	var frames float64
	for _, t := range f.tracks {
		frames += duration(t.Track) / f.frame
	}
	units := f.units(max(shortestBlock, int(frames/blockCount)))
	longest := func(unit []part) int {
		return slices.MaxFunc(unit, func(a, b part) int { return cmp.Compare(a.length(), b.length()) }).length()
	}
	slices.SortStableFunc(units, func(a, b []part) int { return cmp.Compare(longest(b), longest(a)) })
	f.groups = make([][]part, min(mostGroups, len(units)))
	lengths := make([]int, len(units))
	for i, unit := range units {
		f.groups[i%len(f.groups)] = append(f.groups[i%len(f.groups)], unit...)
		lengths[i] = longest(unit)
	}
	f.reach = reachOf(lengths)
	if f.shared.Field != nil {
		// The fit of a flow takes in some of the movers' own net moves, which lowers D at lags near the length of a track.
		f.reach = (f.reach + 1) / 2
	}
}

// reachOf returns the longest stretch that enough parts hold, given their lengths from the longest on.
func reachOf(lengths []int) (reach int) {
	var all, covered float64
	for _, length := range lengths {
		all += float64(length - 1)
	}
	for i := 0; i < len(lengths) && (i < fewestGroups || covered < leastShare*all); i++ {
		reach = lengths[i] - 1
		covered += float64(lengths[i])
	}
	return reach
}

// unitOf returns the independent unit of something that an individual does in one of some cells of time, for
// sums that need no grid. It is the individual, or where those are few, that cell of it.
func (f *film) unitOf(mover, cell, cells int) int {
	if f.blocks {
		return (mover*cells + min(cell, cells-1)) % mostGroups
	}
	return mover % mostGroups
}

// unitCount returns the number of such units.
func (f *film) unitCount(cells int) int {
	if f.blocks {
		return min(mostGroups, len(f.individuals)*cells)
	}
	return min(mostGroups, len(f.individuals))
}

// units returns the parts of each individual or, where those are few, of each block of about so many frames.
func (f *film) units(block int) (units [][]part) {
	held := 0
	for _, t := range f.tracks {
		frames := framesIn(t.Track, f.frame)
		count := 1
		if f.blocks {
			count = max(1, (frames+block/2)/block)
		}
		for i := range count {
			p := part{track: t, from: i * frames / count, to: (i + 1) * frames / count, frames: frames}
			if t.isFirst && i == 0 || f.blocks && (i > 0 || held+p.length()/2 > block) {
				units = append(units, nil)
				held = 0
			}
			units[len(units)-1] = append(units[len(units)-1], p)
			held += p.length()
		}
	}
	return units
}

// blockPoints returns the number of points in a block of a track with so many, for measures that need no grid.
func (f *film) blockPoints(points int) int {
	return max(shortestBlock, points*len(f.individuals)/blockCount)
}

// fewestMovers is the number of individuals from which their differences enter an interval. With two, it would
// be six times as wide as their difference.
const fewestMovers = 3

// amongIndividuals returns a statistic of blocks with the error that the differences between
// their individuals give, if that is the larger. moverOf gives the individual of a block.
func (f *film) amongIndividuals(s statistic, moverOf func(block int) int) statistic {
	if !f.blocks || len(f.individuals) < fewestMovers {
		return s
	}
	among := statistic{value: s.value, influence: make([]float64, len(f.individuals))}
	for block, influence := range s.influence {
		among.influence[moverOf(block)] += influence
	}
	if among.margin(numeric.Z95) > s.margin(numeric.Z95) {
		return among
	}
	return s
}

func (f *film) moverOfGroup(group int) int { return f.groups[group][0].track.mover }
