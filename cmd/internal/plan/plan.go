// Package plan says what experiments of several designs would show. It films a walk many times in each
// design, and gives every film the same analysis as real tracks.
package plan

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/cmd/internal/owned"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/parallel"
)

// Plan is what each design would show of one walk.
type Plan struct {
	// Levy says whether that walk is a Lévy walk, and so which answer is the right one.
	Levy  bool         `json:"levy"`
	Units ingest.Units `json:"units"`
	// Noise is the localisation error of all films.
	Noise   float64   `json:"noise"`
	Designs []Outcome `json:"designs"`
	// Smallest is the design with the fewest points among those that work, or nil if none does.
	Smallest *Outcome         `json:"smallest"`
	Warnings []ingest.Warning `json:"warnings"`
	// Files lists what was written beside plan.json, which a later plan may therefore replace.
	Files []owned.Record `json:"files,omitempty"`
}

// Request holds all that a plan rests on.
type Request struct {
	Subject
	Designs []Design
	// Films is the number of films of each design.
	Films int
	// Analysis also gives the seed and the workers. Its Progress is told of whole films.
	Analysis analysis.Options
}

// Make films and analyses every design. The plan does not depend on the number of workers.
func Make(ctx context.Context, r Request) (*Plan, error) {
	sim, err := walk.New(r.Model, r.Camera)
	if err != nil {
		return nil, err
	}
	answers := make([]answer, len(r.Designs)*r.Films)
	var mutex sync.Mutex
	done := 0
	// The designs take turns, so that the progress is even.
	err = parallel.For(ctx, r.Analysis.Workers, len(answers), func(job int) (err error) {
		design, film := job%len(r.Designs), job/len(r.Designs)
		answers[design*r.Films+film], err = r.answer(ctx, sim, r.Designs[design], film)
		mutex.Lock()
		defer mutex.Unlock()
		if done++; r.Analysis.Progress != nil {
			r.Analysis.Progress("plan", float64(done)/float64(len(answers)))
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	p := &Plan{Levy: r.Levy, Units: r.Units, Noise: r.Camera.Noise, Warnings: append([]ingest.Warning{}, r.Warnings...)}
	for own := range slices.Chunk(answers, r.Films) {
		p.Designs = append(p.Designs, summarise(r.Designs[len(p.Designs)], own, r.Levy))
	}
	for i, o := range p.Designs {
		if o.Works && (p.Smallest == nil || o.points() < p.Smallest.points()) {
			p.Smallest = &p.Designs[i]
		}
	}
	return p, nil
}

// answer makes one film of a design, and analyses it. Its seed depends on the film's number alone, so a design
// gives the same figures whatever others are tried beside it.
func (r Request) answer(ctx context.Context, sim *walk.Simulator, d Design, film int) (answer, error) {
	o := r.Analysis
	o.Seed = r.Analysis.Seed*mostFilms + uint64(film)
	o.Workers, o.Progress = 1, nil
	tracks, err := d.film(ctx, sim, o.Seed)
	if err != nil {
		return answer{}, err
	}
	if len(tracks) == 0 {
		return answer{levy: motion.LevyOpen}, nil // no mover stayed in view for two frames
	}
	data, err := ingest.NewDataset(tracks, r.Units)
	if err != nil {
		return answer{}, fmt.Errorf("a film of %s: %w", d.describe(r.Units), err)
	}
	result, err := analysis.Answer(ctx, data, o)
	if err != nil {
		return answer{}, fmt.Errorf("a film of %s: %w", d.describe(r.Units), err)
	}
	return answerOf(result, r.Levy), nil
}
