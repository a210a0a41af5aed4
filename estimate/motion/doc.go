// Package motion measures how tracks spread. It simulates nothing and draws no random numbers.
//
// It looks at long times only, where what bodies and trackers do over a few frames no
// longer matters. The running diffusion coefficient D(t) names the kind of motion, and needs
// no model of the movers. A Lévy walk is told from other superdiffusion by its straight
// stretches, whose share also gives α and D₁₊α. Those two do rest on a model: straight runs
// between turns, and the corrections in coefficients.go, which were set on simulated walks.
// Intervals come from the scatter between tracks, or between blocks where tracks are few.
//
// # Words
//
// Within the package time is in frames, and length in the data's unit.
//
//   - A film is a data set on an even grid of frames.
//   - A group is an individual, several individuals or a block of one. Groups are taken to be independent.
//   - A chord is the straight line between two points of a track, some frames apart.
//   - A stretch is one or more consecutive chords of equal duration; three unless said otherwise.
//   - A scale is one duration of chord, with what the stretches of such chords show.
//   - A share is the part of the velocity autocorrelation that some stretches give, over the
//     value that it would have if nobody ever turned.
//   - The survival R(t) is the chance that a mover met at random does not turn for a time t.
//     In a Lévy walk it falls as t^(−α) in its tail. The body is what comes before that.
//   - A fresh start is one in which each track begins as a run does, and not in mid-run.
//   - A stage is a window in which the tracks spread in one way. A simple crossover is the bend from
//     straight lines to diffusion that one or two exponential memories of direction give.
//   - A window is a span of lags, and the reach is the longest lag of which anything is known.
//
// # From tracks to a Motion
//
// Each step makes values that no later step changes.
//
//  1. film.go, filmed.go and groups.go lay out the tracks, without the shake or flow that internal/comoving
//     finds. drift.go finds a drift, and region.go a view or walls, by views.go, axes.go and outline.go.
//  2. path.go, tally.go and straight.go sum over stretches.
//  3. curves.go and scale.go turn the sums into D(t) and into shares, with their errors (statistic.go).
//  4. plateau.go, trend.go, superdiffusion.go, crossover.go and slower.go read D(t). survival.go,
//     tailfit.go, fresh.go, cutoff.go and rivals.go fit R(t), by decay.go and scores.go, and
//     tailevidence.go examines that fit.
//  5. evidence.go gathers all this, and stages.go puts the parts of D(t) in order.
//  6. verdict.go holds the one ordered list that makes it an answer about a Lévy walk.
//  7. assemble.go builds the Motion, with tail.go, needs.go, plain.go, persistence.go and shared.go.
//  8. course.go, change.go and fromstart.go follow the movers through the film. parts.go measures its periods and
//     its groups of individuals, and outliers.go the rest if a few tracks carry most of the spreading.
//  9. excerpts.go, exponent.go, lagfit.go and rayleigh.go add what comparisons and protocols need.
//
// # Constants
//
// A constant's comment gives its derivation, its source or its error rate. Where it only says
// what the value trades off, the value was chosen by judgement. docs/accuracy.md has how they do together.
package motion
