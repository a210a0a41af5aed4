package summary

import (
	"context"

	"github.com/levyfit/levyfit/fit/calibrate/internal/moments"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/internal/parallel"
)

// SampleOf returns a sample of about the given number of points. Above the size
// of the data it is a whole number of copies of them.
func (d *Design) SampleOf(points int, seed uint64) moments.Sample {
	if points >= d.Points {
		return moments.Sample{Units: (points + d.Points/2) / d.Points * len(d.units), Seed: seed}
	}
	s := moments.Sample{Seed: seed}
	for ; points > 0; s.Units++ {
		points -= d.units[s.Units].points
	}
	return s
}

// Pool returns the fewest whole copies of the data that hold some twenty units for each summary,
// enough to estimate their covariance.
func (d *Design) Pool(seed uint64) moments.Sample {
	const units = 2 * mostUnits
	return moments.Sample{Units: (units + len(d.units) - 1) / len(d.units) * len(d.units), Seed: seed}
}

// Simulate films walks at the data's time stamps. They are in frames and steps, and any drift is
// along x. It returns tallies for each job: one a unit if byUnit, and otherwise some that only add up to the total.
func (d *Design) Simulate(ctx context.Context, workers int, jobs []moments.Job[*walk.Simulator], byUnit bool) ([][]moments.Tally, error) {
	// The work is cut into tasks by its size alone, so that sums do not depend on the workers.
	const taskPoints = 30000
	unitsPerTask := max(1, taskPoints*len(d.units)/d.Points)
	type task struct{ job, from, to int }
	var tasks []task
	for i, j := range jobs {
		for from := 0; from < j.Units; from += unitsPerTask {
			tasks = append(tasks, task{i, from, min(from+unitsPerTask, j.Units)})
		}
	}
	done := make([][]moments.Tally, len(tasks))
	err := parallel.ForWith(ctx, workers, len(tasks), d.newSummariser, func(s *summariser, i int) error {
		t := tasks[i]
		recorder := jobs[t.job].Point.Recorder()
		recorder.Stratified = true
		for u := t.from; u < t.to; u++ {
			if byUnit || u == t.from {
				done[i] = append(done[i], moments.NewTally(d.size()))
			}
			for k, p := range d.units[u%len(d.units)].pieces {
				// The first unit holds the most pieces, so no two pieces share an index.
				pos, err := recorder.Record(ctx, jobs[t.job].Seed, u*len(d.units[0].pieces)+k, p.times)
				if err != nil {
					return err
				}
				s.summarise(done[i][len(done[i])-1], p, pos, 1)
			}
		}
		return nil
	})
	tallies := make([][]moments.Tally, len(jobs))
	for i, t := range tasks {
		tallies[t.job] = append(tallies[t.job], done[i]...)
	}
	return tallies, err
}

func (d *Design) newSummariser() *summariser { return &summariser{Design: d, along: []float64{1}} }

// Uncut returns the summaries of whole recordings whose long tracks were simulated before they
// were cut, or nil if none is cut. Their pieces are not independent, since one run or one
// individual may span many.
func (d *Design) Uncut(ctx context.Context, workers int, sim *walk.Simulator, seed uint64) ([][]float64, error) {
	if d.stretches == nil {
		return nil, nil
	}
	const recordings = 20 // which give a standard error to a sixth
	replicates := make([][]float64, recordings)
	err := parallel.ForWith(ctx, workers, len(replicates), sim.Recorder, func(r *walk.Recorder, i int) error {
		total := moments.NewTally(d.size())
		s := d.newSummariser()
		for k, long := range d.stretches {
			pos, err := r.Record(ctx, seed, i*len(d.stretches)+k, long.times)
			if err != nil {
				return err
			}
			from := 0
			for _, p := range long.pieces {
				part := make([][]float64, len(pos))
				for axis, x := range pos {
					part[axis] = x[from : from+len(p.times)]
				}
				s.summarise(total, p, part, 1)
				from += len(p.times)
			}
		}
		replicates[i] = total.Means()
		return nil
	})
	return replicates, err
}
