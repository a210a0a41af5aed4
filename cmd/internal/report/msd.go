package report

import (
	"math"

	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/ingest"
)

// A tally is a sum over pairs of points, with their number.
type tally struct{ sum, count float64 }

// A moment holds the tallies of the tracks that have pairs at one lag.
type moment []tally

func (m moment) total() (all tally) {
	for _, t := range m {
		all.sum, all.count = all.sum+t.sum, all.count+t.count
	}
	return all
}

func (m moment) mean() float64 {
	all := m.total()
	return all.sum / all.count
}

// scatter returns the standard deviation of the difference between m's mean and
// that of like tracks with so many pairs. Only whole tracks are independent.
func (m moment) scatter(pairs float64) float64 {
	all, mean := m.total(), m.mean()
	var squares float64
	for _, t := range m {
		squares += (t.sum - mean*t.count) * (t.sum - mean*t.count)
	}
	n := float64(len(m))
	return math.Sqrt(squares * n / (n - 1) / all.count * (1/pairs + 1/all.count))
}

// moments returns the squared displacement, and the product of one-step velocities,
// over a number of frames. Pairs start a quarter of a lag apart, and end on the
// point nearest in time.
func (f *film) moments(frames int, frame float64) (squares, products moment) {
	lag := float64(frames) * frame
	slack := max(0.499*frame, 0.05*lag)
	for _, t := range f.tracks {
		var square, product tally
		for i, j := 0, 0; i < len(t.T) && t.T[i]+lag <= t.T[len(t.T)-1]+0.499*frame; i += max(1, frames/4) {
			end := t.T[i] + lag
			for j+1 < len(t.T) && t.T[j+1]-end < end-t.T[j] {
				j++
			}
			if math.Abs(t.T[j]-end) > slack {
				continue
			}
			square.sum, square.count = square.sum+dot(t, i, j, i, j), square.count+1
			if j+1 < len(t.T) {
				product.sum += dot(t, i, i+1, j, j+1) / ((t.T[i+1] - t.T[i]) * (t.T[j+1] - t.T[j]))
				product.count++
			}
		}
		if square.count > 0 {
			squares = append(squares, square)
		}
		if product.count > 0 {
			products = append(products, product)
		}
	}
	return squares, products
}

// dot returns the scalar product of the moves from point a to b and from c to d.
func dot(t ingest.Track, a, b, c, d int) (sum float64) {
	for _, x := range t.Pos {
		sum += (x[b] - x[a]) * (x[d] - x[c])
	}
	return sum
}

// A lagPlot gathers one moment at each lag.
type lagPlot struct {
	observed, fitted, band figure.Series
	// positive keeps the band above zero, by making it even in the logarithm.
	positive bool
}

func (p *lagPlot) add(lag float64, observed, fitted moment) {
	if len(observed) == 0 {
		return
	}
	p.observed.Add(lag, observed.mean())
	if len(fitted) < 2 {
		return
	}
	mean, reach := fitted.mean(), 1.96*fitted.scatter(observed.total().count)
	p.fitted.Add(lag, mean)
	if p.positive {
		p.band.AddRange(lag, mean, mean*math.Exp(-reach/mean), mean*math.Exp(reach/mean))
	} else {
		p.band.AddRange(lag, mean, mean-reach, mean+reach)
	}
}

func (p *lagPlot) series() []figure.Series {
	p.band.Name, p.band.Kind, p.band.Color = "95% band of the fitted walk", figure.Band, figure.Tint(figure.Blue)
	p.fitted.Name, p.fitted.Style = "fitted walk", fittedStyle
	p.observed.Name, p.observed.Kind, p.observed.Style = "observed", figure.Dots, observedStyle
	return []figure.Series{p.band, p.fitted, p.observed}
}

func (s *subject) msd() figure.Figure {
	frame, longest := s.Dataset.FrameInterval, 0.0
	for _, t := range s.observed.tracks {
		longest = max(longest, t.T[len(t.T)-1]-t.T[0])
	}
	msd, vacf := lagPlot{positive: true}, lagPlot{}
	pairs := figure.Series{Name: "pairs of points", Kind: figure.Rings, Style: observedStyle}
	tracks := figure.Series{Name: "tracks", Kind: figure.Squares, Style: figure.Style{Color: figure.Grey}}
	for frames := 1; frames <= longestTrack && float64(frames) <= max(2.1, longest/frame/2); frames = max(frames+1, frames*3/2) {
		squares, products := s.observed.moments(frames, frame)
		if len(squares) == 0 {
			continue
		}
		var fittedSquares, fittedProducts moment
		if s.fitted != nil {
			fittedSquares, fittedProducts = s.fitted.moments(frames, frame)
		}
		lag := float64(frames) * frame
		msd.add(lag, squares, fittedSquares)
		vacf.add(lag, products, fittedProducts)
		pairs.Add(lag, squares.total().count)
		tracks.Add(lag, float64(len(squares)))
	}
	if len(pairs.X) < 2 {
		return figure.Figure{}
	}
	lag, squared := logarithmic("lag", s.units.Time), s.units.Length+"²"
	f := figure.Figure{
		Title:   "Mean squared displacement and velocity autocorrelation",
		Caption: "Velocities are taken over one frame. Pairs of points overlap, so neighbouring lags stray together, and the last lags rest on the longest tracks alone.",
		Rows: []figure.Row{{Height: 215, Panels: []figure.Panel{
			{Title: "mean squared displacement", X: lag, Y: logarithmic("MSD", squared), Series: msd.series()},
			{Title: "velocity autocorrelation", X: lag, Y: labelled("mean of v(t)·v(t + lag)", squared+"/"+s.units.Time+"²"),
				Series: append(vacf.series(), figure.Series{Name: "zero", Unlisted: true, Kind: figure.Horizontal, Style: guideStyle, Y: []float64{0}})},
			{Title: "data at each lag", X: lag, Y: logarithmic("count", ""), Series: []figure.Series{pairs, tracks}},
		}}},
	}
	if s.fitted != nil {
		f.Caption += " The band is where about 95% of recordings like this one would fall at each lag, if they came from the fitted walk."
	}
	f.Caption += s.excerptNote()
	return f
}
