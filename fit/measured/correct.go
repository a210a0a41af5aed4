package measured

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// A twin is a simple walk that is made to look like the data to the segmenter. Its time is in
// frames, and its speed 1.
type twin struct {
	dim int
	// sharp is the number of sharp turns in the data, which says how far their rates can be trusted.
	sharp float64
	// rates holds the turns a frame, by their size.
	rates [angleBins]float64
	// The run times follow Burr's law. Heaviness is its 1/(1+α), and hump its shape, which takes brief runs away.
	heaviness, hump                float64
	pauseShare, wobble, noise, lag float64
}

// A correction takes what is seen to what is there. It is the twin's truth against what is seen of it.
type correction struct {
	// turns, loss and speed are factors: on the number of sharp turns, on the sum of 1 − cos θ, and on the speed.
	turns, loss, speed float64
	// leastTurns and leastLoss are the first two if no run is too brief to be seen.
	leastTurns, leastLoss float64
	// scatter is the relative error that the twin's own chance leaves in turns.
	scatter float64
	// The others are what the segmenter makes up: a share of time, a variance, and a rate.
	pauseShare, speedVariance, headingLoss float64
}

// correct finds the twin by indirect inference (Gouriéroux, Monfort and Renault 1993). Each
// parameter answers to one number, so it is moved in proportion to that number's miss.
func correct(ctx context.Context, seen tally, data *ingest.Dataset, scale *segment.Scale, o Options) (correction, error) {
	// The first rounds find the twin. Each later one moves it with new random numbers, and gives
	// a correction. Their mean is far steadier than any one (Polyak and Juditsky 1992).
	const finding, averaging = 6, 6
	var mean correction
	var logTurns []float64
	frame := data.FrameInterval
	want := seen.inFrames(frame)
	w := twin{dim: data.Dim, sharp: seen.sharp(), heaviness: 0.2, hump: 1, noise: scale.Sway * float64(scale.Frames) / 4}
	w.pauseShare = want.pauseShare / 2
	copy(w.rates[:], want.rates[:])
	w.extrapolate()
	leastTurns := floats.Sum(w.rates[:]) / floats.Sum(w.rates[gentleBins:])
	leastLoss := leastTurns * (1 - w.model().Turn.Persistence(w.dim)) / seen.lossPerSharp()
	o.Segmenting.ChordFrames = scale.Frames
	for round := range finding + averaging {
		o.Seed += 1 << 40
		filmed, sway, err := w.film(ctx, o, map[bool]int{true: 60, false: 170}[round < finding])
		if err != nil {
			return correction{}, err
		}
		if filmed[turns] < fewestTurns || filmed[timed] == 0 {
			return correction{turns: 1, loss: 1, speed: 1, leastTurns: 1, leastLoss: 1}, nil // runs of thousands of frames hide no turns between them
		}
		got := filmed.inFrames(1)
		if round >= finding {
			c := w.correction(filmed, got, frame)
			mean.add(c, 1.0/averaging)
			logTurns = append(logTurns, math.Log(c.turns))
		}
		for bin := gentleBins; bin < angleBins; bin++ {
			w.rates[bin] *= towards(want.rates[bin], got.rates[bin])
		}
		w.extrapolate()
		w.heaviness = max(0.01, min(0.75, w.heaviness+math.Log(towards(want.shortShare, got.shortShare))))
		// Brief runs are the most sensitive to what the twin lacks, so to lack up to a third of them is no hump.
		w.hump = max(1, min(4, w.hump*towards(got.briefShare, 1.45*want.briefShare)))
		if miss := got.tightness - want.tightness; !math.IsNaN(miss) {
			w.lag = max(0, min(2, w.lag/float64(scale.Frames)+1.5*miss)) * float64(scale.Frames)
		}
		w.pauseShare = max(0, min(0.5, w.pauseShare+want.pauseShare-got.pauseShare))
		w.noise *= towards(scale.Sway, sway)
		if w.dim > 1 {
			w.wobble = max(0, min(0.1, w.wobble+(want.headingLoss-got.headingLoss)/float64(w.dim-1)))
		}
	}
	mean.leastTurns, mean.leastLoss = min(leastTurns, mean.turns), min(leastLoss, mean.loss)
	mean.scatter = stat.StdDev(logTurns, nil) // each round builds on the last, so their mean is not taken to be surer
	return mean, nil
}

func (c *correction) add(d correction, weight float64) {
	c.turns, c.loss, c.speed = c.turns+weight*d.turns, c.loss+weight*d.loss, c.speed+weight*d.speed
	c.pauseShare, c.speedVariance, c.headingLoss = c.pauseShare+weight*d.pauseShare, c.speedVariance+weight*d.speedVariance, c.headingLoss+weight*d.headingLoss
}

// towards returns the factor from one number to another, within what a round may move.
func towards(want, got float64) float64 {
	if !(got > 0) {
		return 1
	}
	return max(0.6, min(1/0.6, want/got))
}

// A look holds the numbers that a twin is matched on. Long stops are never missed, and are left out.
type look struct {
	rates                                                      [angleBins]float64
	briefShare, shortShare, tightness, pauseShare, headingLoss float64
}

func (t tally) inFrames(frame float64) look {
	active := t[runTime] + t[pauseTime]
	l := look{briefShare: t[brief] / (t[brief] + t[short]), shortShare: (t[brief] + t[short]) / t[turns], tightness: t[tight] / t[wide], pauseShare: t[pauseTime] / active}
	floats.ScaleTo(l.rates[:], frame/active, t[byAngle:])
	if loss := t.headingLoss(); !math.IsNaN(loss) && !math.IsInf(loss, 0) {
		l.headingLoss = loss * frame
	}
	return l
}

// extrapolate sets the rates of the gentle turns from those of up to 120°. The logarithm of their
// density is continued as a parabola in the cosine: a straight line for a von Mises law, and
// a hump for tumbles that favour one angle. A parabola that opens upwards is not trusted.
func (w *twin) extrapolate() {
	if w.dim == 1 {
		return // on a line, every turn that counts is a reversal
	}
	const fitted = 6
	at := func(bin int) (cos, measure float64) {
		sin, cos := math.Sincos((float64(bin) + 0.5) * math.Pi / angleBins)
		return cos, math.Pow(sin, float64(w.dim-2))
	}
	total := floats.Sum(w.rates[gentleBins:])
	// Two further rows hold the slope to 1 ± 1 and the curvature to 0 ± 1, which matters only for a few hundred turns.
	powers, logs := mat.NewDense(fitted+2, 3, nil), mat.NewVecDense(fitted+2, nil)
	powers.Set(fitted, 1, 1)
	logs.SetVec(fitted, 1)
	powers.Set(fitted+1, 2, 1)
	for k := range fitted {
		cos, measure := at(gentleBins + k)
		rate := w.rates[gentleBins+k] + 0.5*total/w.sharp
		weight := math.Sqrt(rate / total * w.sharp) // that of a Poisson count's logarithm
		powers.SetRow(k, []float64{weight, weight * cos, weight * cos * cos})
		logs.SetVec(k, weight*math.Log(rate/measure))
	}
	var c mat.VecDense
	if err := c.SolveVec(powers, logs); err != nil || c.AtVec(2) > 0 {
		c.Reset()
		_ = c.SolveVec(powers.Slice(0, fitted+2, 0, 2), logs) // the cosines differ, so a line can be fitted
	}
	for bin := range gentleBins {
		cos, measure := at(bin)
		var log float64
		for k := range c.Len() {
			log += c.AtVec(k) * math.Pow(cos, float64(k))
		}
		w.rates[bin] = min(measure*math.Exp(log), 5*w.rates[gentleBins])
	}
}

func (w *twin) model() walk.Model {
	const angles = 1200
	rate := floats.Sum(w.rates[:])
	cycle := max(1, 1/rate)
	runTime := law.Burr{Alpha: 1/w.heaviness - 1, Scale: 1, Shape: w.hump}
	runTime.Scale = cycle * (1 - w.pauseShare) / runTime.Mean()
	m := walk.Model{
		Dim: w.dim, RunTime: runTime, Rest: cycle * w.pauseShare,
		Speed: walk.Speed{Mean: 1}, Wobble: w.wobble,
	}
	for bin, own := range w.rates {
		n := math.Round(angles * own / rate)
		for k := 0.5; k < n; k++ {
			m.Turn.Measured = append(m.Turn.Measured, (float64(bin)+k/n)*math.Pi/angleBins)
		}
	}
	return m
}

// film records the twin and segments it. It returns the tally and the sway.
func (w *twin) film(ctx context.Context, o Options, tracks int) (tally, float64, error) {
	const frames = 1000
	sim, err := walk.New(w.model(), walk.Camera{Noise: w.noise, Lag: w.lag})
	if err != nil {
		return tally{}, 0, err
	}
	recorder, times := sim.Recorder(), walk.Frames(frames, 1)
	recorder.Stratified = true
	data := &ingest.Dataset{Dim: w.dim, FrameInterval: 1}
	for i := range tracks {
		t, err := recorder.Track(ctx, o.Seed+1<<62, i, times)
		if err != nil {
			return tally{}, 0, err
		}
		data.Tracks = append(data.Tracks, t)
	}
	runs, err := segment.Split(ctx, data, o.Segmenting)
	if err != nil {
		return tally{}, 0, err
	}
	return tallyGroups(data, runs).total(), runs.Scale.Sway, nil
}

func (w *twin) correction(filmed tally, got look, frame float64) correction {
	m := w.model()
	factor := 1 / (m.RunTime.Mean() + m.Rest) / floats.Sum(got.rates[gentleBins:])
	return correction{
		turns: factor, loss: factor * (1 - m.Turn.Persistence(w.dim)) / filmed.lossPerSharp(), speed: 1 / filmed.meanSpeed(),
		pauseShare: got.pauseShare - w.pauseShare, speedVariance: filmed.speedVariance(),
		headingLoss: (got.headingLoss - m.HeadingLoss()) / frame,
	}
}

// A doubt holds standard normal numbers for what a correction cannot know: how many runs are
// too brief to be seen, how many turns too gentle, and how far the twin is off in all else.
type doubt struct{ brief, gentle, other float64 }

// apply returns the parameters behind a tally. Whether brief runs exist can only be guessed from
// those just long enough to be seen, so the interval reaches to where there are none. The other
// doubts are of the size that makes the intervals hold on the movers of docs/accuracy.md.
func (c correction) apply(seen tally, dim int, d doubt) estimate.Parameters {
	weight, y := d.brief/1.7, d.other
	if weight > 0 {
		weight /= 2
	}
	weight = max(-1, weight)
	gentle := math.Hypot(0.04+0.2*math.Log(max(1, c.leastTurns))+2/math.Sqrt(seen.sharp()), c.scatter) * d.gentle
	count := seen.sharp() * c.turns * math.Pow(c.turns/c.leastTurns, weight) * math.Exp(gentle)
	// Gentle turns add little to the sum of 1 − cos θ.
	loss := (seen[turns] - seen[cosines]) * c.loss * math.Pow(c.loss/c.leastLoss, weight) * math.Exp(0.4*gentle+0.04*y)
	active := seen[runTime] + seen[pauseTime]
	paused := max(0, seen[pauseTime]-max(-seen[runTime]/2, c.pauseShare*active*math.Exp(0.3*y)))
	speed, variance := seen.meanSpeed()*c.speed*math.Exp((0.01+math.Abs(math.Log(c.speed))/2)*y), max(0, seen.speedVariance()-c.speedVariance)
	shared := max(0, min(variance, seen[between]*seen[timed]/(seen[speeds]*seen[speeds])-1))
	var wobble float64
	if loss := seen.headingLoss() - c.headingLoss*math.Exp(0.3*y); dim > 1 && loss > 0 && !math.IsInf(loss, 1) {
		wobble = loss / float64(dim-1)
	}
	nan, mu := math.NaN(), (active-paused)/count
	return estimate.Parameters{
		Dim: dim, Alpha: nan, Variance: nan, Gamma: nan, SpeedMoment1Alpha: nan,
		RunTime: law.Exponential{Scale: mu}, Mu: mu, Rest: (paused + seen[stopTime]) / count, Psi: max(-1, 1-loss/count),
		SpeedMean: speed, SpeedMoment2: speed * speed * (1 + variance), SpeedFloor: speed * speed * (1 + shared), Wobble: wobble,
	}
}
