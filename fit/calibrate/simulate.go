package calibrate

import (
	"context"

	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/internal/parallel"
)

// A sample says how much to simulate, and with which random numbers. Candidates
// that are simulated with the same sample differ by little but their parameters.
type sample struct {
	// units counts through the design's units, and starts again after the last.
	units int
	seed  uint64
}

// sampleOf returns a sample of about the given number of points. Above the size
// of the data it is a whole number of copies of them.
func (d *design) sampleOf(points int, seed uint64) sample {
	if points >= d.points {
		return sample{(points + d.points/2) / d.points * len(d.units), seed}
	}
	s := sample{seed: seed}
	for ; points > 0; s.units++ {
		points -= d.units[s.units].points
	}
	return s
}

func (s sample) times(n int) sample { return sample{n * s.units, s.seed} }

// noise returns the variance of a sample's summaries over that of the data's.
func (d *design) noise(s sample) float64 { return float64(len(d.units)) / float64(s.units) }

// A job is one candidate to simulate with one sample.
type job struct {
	candidate
	sample
}

// simulate returns tallies for each job: one a unit if byUnit, and otherwise some
// that only add up to the total.
func (f *fitter) simulate(ctx context.Context, jobs []job, byUnit bool) ([][]tally, error) {
	sims := make([]*walk.Simulator, len(jobs))
	err := parallel.For(ctx, f.workers, len(jobs), func(i int) (err error) {
		sims[i], err = walk.New(f.walkOf(jobs[i].candidate))
		return err
	})
	if err != nil {
		return nil, err
	}

	// The work is cut into tasks by its size alone, so that sums do not depend on the workers.
	const taskPoints = 30000
	unitsPerTask := max(1, taskPoints*len(f.units)/f.points)
	type task struct{ job, from, to int }
	var tasks []task
	for i, j := range jobs {
		for from := 0; from < j.units; from += unitsPerTask {
			tasks = append(tasks, task{i, from, min(from+unitsPerTask, j.units)})
		}
	}
	done := make([][]tally, len(tasks))
	err = parallel.ForWith(ctx, f.workers, len(tasks), f.newSummariser, func(s *summariser, i int) error {
		t := tasks[i]
		recorder := sims[t.job].Recorder()
		recorder.Stratified = true
		for u := t.from; u < t.to; u++ {
			if byUnit || u == t.from {
				done[i] = append(done[i], f.newTally())
			}
			// The first unit holds the most pieces, so no two pieces share an index.
			if err := s.record(ctx, done[i][len(done[i])-1], recorder, f.units[u%len(f.units)].pieces, jobs[t.job].seed, u*len(f.units[0].pieces)); err != nil {
				return err
			}
		}
		return nil
	})
	tallies := make([][]tally, len(jobs))
	for i, t := range tasks {
		tallies[t.job] = append(tallies[t.job], done[i]...)
	}
	return tallies, err
}

func (d *design) newSummariser() *summariser { return &summariser{design: d, along: []float64{1}} }

// record simulates the pieces as the walkers numbered from first on, and adds them to a tally.
func (s *summariser) record(ctx context.Context, into tally, r *walk.Recorder, pieces []piece, seed uint64, first int) error {
	for i, p := range pieces {
		pos, err := r.Record(ctx, seed, first+i, p.times)
		if err != nil {
			return err
		}
		s.summarise(into, p, pos, 1)
	}
	return nil
}

// predict returns the mean summaries of each job.
func (f *fitter) predict(ctx context.Context, jobs ...job) ([][]float64, error) {
	tallies, err := f.simulate(ctx, jobs, false)
	if err != nil {
		return nil, err
	}
	means := make([][]float64, len(jobs))
	for i := range means {
		means[i] = f.total(tallies[i]).means()
	}
	return means, nil
}
