package viewer

import (
	"fmt"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/cmd/internal/words"
)

// notes returns a sentence for each way in which the page differs from the recording.
func notes(r *analysis.Result, c choice) (said []string) {
	var kept []string
	keptIf := func(is bool, format string, a, b int) {
		if is {
			kept = append(kept, fmt.Sprintf(format, words.Grouped(a), words.Grouped(b)))
		}
	}
	outlines := len(drawnOutlines(r.Motion))
	keptIf(len(c.movers) < c.outOf, "%s of the %s tracks", len(c.movers), c.outOf)
	keptIf(c.stride.pieces > 1, "%s in %s of the pieces between gaps", 1, c.stride.pieces)
	keptIf(c.stride.points > 1, "about %s point in %s", 1, c.stride.points)
	keptIf(c.spikeStride > 1, "%s spike in %s", 1, c.spikeStride)
	keptIf(outlines < len(r.Motion.Outlines()), "%s of the %s outlines", outlines, len(r.Motion.Outlines()))
	if kept != nil {
		said = append(said, "This page is thinned to stay small and smooth: it holds "+words.Listed(kept)+". The analysis used everything.")
	}
	if r.DriftSubtracted != nil || r.ShakeSubtracted || r.FlowSubtracted {
		said = append(said, "The motion that the tracks share was subtracted (drift.subtract), so they are not where they were recorded. Marks of spikes still are.")
	}
	return said
}
