package report

import (
	"context"
	"fmt"
	"slices"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/cmd/internal/viewer"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/parallel"
	"github.com/levyfit/levyfit/internal/text"
)

// PageFile is the name of the report within the result folder.
const PageFile = "report.html"

// A subject is an analysis with what its figures need besides.
type subject struct {
	*pipeline.Results
	// truth is nil unless the tracks were simulated.
	truth *fit.Estimates
	units ingest.Units
	films
	// spread is nil without a walk.
	spread *spread
	// mentions holds the tracks that the warnings name.
	mentions []viewer.Mention
}

// figures lists every figure by the name of its files. One without rows does not apply.
var figures = []struct {
	name string
	make func(*subject) figure.Figure
}{
	{"spreading", (*subject).spreading},
	{"curves", (*subject).curves},
	{"over_time", (*subject).overTime},
	{"overview", (*subject).overview},
	{"sample_tracks", (*subject).sampleTracks},
	{"run_law", (*subject).runLaw},
	{"run_times", (*subject).runTimes},
	{"turns_speeds", (*subject).turnsAndSpeeds},
	{"msd", (*subject).msd},
	{"density_lags", (*subject).densityAtLags},
	{"density_maps", (*subject).densityMaps},
	{"onset", (*subject).onset},
	{"sensitivity", (*subject).sensitivity},
}

func figurePath(name, format string) string { return "figures/" + name + "." + format }

func formatsOf(settings config.Report) []string {
	return append([]string{"svg", "csv"}, slices.Compact(slices.Sorted(slices.Values(settings.Formats)))...)
}

// Paths lists every file that a report with these settings may have, from the result folder.
func Paths(settings config.Report) (paths []string) {
	if !settings.Enabled {
		return nil
	}
	for _, f := range figures {
		for _, format := range formatsOf(settings) {
			paths = append(paths, figurePath(f.name, format))
		}
	}
	return append([]string{PageFile, viewer.PageFile}, paths...)
}

// Files returns the report, its figures and the page of tracks, with paths relative
// to the result folder, or nothing if the settings turn the report off.
// Truth, if not nil, is shown beside the estimates. The work is bounded, however large the data.
func Files(ctx context.Context, a *pipeline.Results, truth *fit.Estimates) ([]atomicfile.File, error) {
	settings := a.Provenance.Config
	if !settings.Report.Enabled {
		return nil, nil
	}
	a = asFound(a)
	s := &subject{Results: a, truth: truth, units: a.Data.Units, mentions: viewer.Mentions(&a.Result)}
	var tracksPage []byte
	err := parallel.For(ctx, settings.Workers, 3, func(i int) (err error) {
		switch i {
		case 0:
			s.films, err = newFilms(ctx, a)
		case 1:
			s.spread, err = newSpread(ctx, a)
		case 2:
			tracksPage, err = viewer.Page(&a.Result, s.mentions, text.Printable(title(a.Data.Files)), PageFile)
		}
		return err
	})
	if err != nil {
		return nil, err
	}

	formats := formatsOf(settings.Report)
	drawn, files := make([]*picture, len(figures)), make([][]atomicfile.File, len(figures))
	err = parallel.For(ctx, settings.Workers, len(figures), func(i int) (err error) {
		if f := figures[i].make(s); len(f.Rows) > 0 {
			f.Name = figures[i].name
			drawn[i], files[i], err = render(f, formats)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	page, err := s.page(drawn)
	if err != nil {
		return nil, err
	}
	return append(slices.Concat(files...), atomicfile.Holding(viewer.PageFile, tracksPage), atomicfile.Holding(PageFile, page)), nil
}

// asFound returns the results with the motion's own window, D and exponent, which any plain fits have replaced.
func asFound(r *pipeline.Results) *pipeline.Results {
	found := *r
	found.Motion = r.Motion.AsFound()
	return &found
}

func render(f figure.Figure, formats []string) (p *picture, files []atomicfile.File, err error) {
	for _, format := range formats {
		content, err := f.Render(format)
		if err != nil {
			return nil, nil, fmt.Errorf("figure %s: %w", f.Name, err)
		}
		if format == "svg" {
			p = &picture{f, figure.Inline(content, f.Title)}
		}
		files = append(files, atomicfile.Holding(figurePath(f.Name, format), content))
	}
	return p, files, nil
}
