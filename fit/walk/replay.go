package walk

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
)

// A population holds the running sums from which a measured walk's runs are drawn.
type population struct {
	*Measured
	// times and draws sum the individuals' runs: by duration, and by how often each is drawn.
	// A long run is drawn just so often that the tail takes up its time.
	times, draws [][]float64
	// allTimes and visits sum the individuals: by duration, and by how often each is visited.
	allTimes, visits []float64
}

func newPopulation(m *Measured) *population {
	p := &population{Measured: m}
	for _, runs := range m.Individuals {
		times, draws := make([]float64, len(runs)), make([]float64, len(runs))
		for i, r := range runs {
			times[i] = r.end().Time
			draws[i] = 1
			if r.Long {
				draws[i] = times[i] * m.TailAlpha / (m.TailFrom * (1 + m.TailAlpha))
			}
		}
		p.allTimes = append(p.allTimes, floats.Sum(times))
		p.visits = append(p.visits, min(1, floats.Sum(draws)))
		p.times = append(p.times, floats.CumSum(times, times))
		p.draws = append(p.draws, floats.CumSum(draws, draws))
	}
	floats.CumSum(p.allTimes, p.allTimes)
	floats.CumSum(p.visits, p.visits)
	return p
}

// A replay makes the path of one walker of a measured walk. An individual is known only for as
// long as it was tracked, so after about that time the walker goes on as another.
type replay struct {
	*population
	dim    int
	random stream
	drawn  uint64
	// who is the present individual, and pinned says that it stays so.
	who    int
	pinned bool

	// axes are those of the present run, which began at start and has reached from.
	axes  [3]r3.Vec
	start r3.Vec
	from  Waypoint
	// ahead holds the waypoints that are left of it, and turn its closing turn.
	ahead []Waypoint
	turn  float64
	long  [1]Waypoint

	time float64
	legs [batch]leg
}

func (r *replay) uniform() float64 {
	r.drawn++
	return uniform(r.random.at(r.drawn))
}

// pick draws an index from running sums.
func (r *replay) pick(sums []float64) int {
	return min(len(sums)-1, sort.SearchFloat64s(sums, r.uniform()*sums[len(sums)-1]))
}

// reset meets a walker at the origin, at a random moment or as a run begins. It is the given individual, counted from 1, or any.
func (r *replay) reset(sim *Simulator, track stream, individual int) {
	*r = replay{population: sim.population, dim: sim.model.Dim, random: track.child(streamRunTime), who: individual - 1, pinned: individual > 0}
	r.axes = [3]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}
	if !r.pinned {
		r.who = r.pick(r.allTimes)
	}
	r.aim()
	if sim.model.Start == Fresh {
		r.nextRun()
		return
	}
	run := r.Individuals[r.who][r.pick(r.times[r.who])]
	if run.Long { // what is left of a Pareto run that is met under way
		left := r.TailFrom * math.Pow(r.uniform(), -1/r.TailAlpha)
		if r.uniform() < r.TailAlpha/(1+r.TailAlpha) {
			left = r.TailFrom * r.uniform()
		}
		r.begin(run, left)
		return
	}
	r.begin(run, 0)
	for met := r.uniform() * run.end().Time; r.ahead[0].Time < met; {
		r.from = r.ahead[0]
		r.ahead = r.ahead[1:]
	}
	r.start = r3.Scale(-1, r.place(r.from))
}

// aim gives the walker a heading at random.
func (r *replay) aim() {
	u := r.uniform()
	r.spin()
	switch {
	case r.dim == 3:
		r.steer(math.Acos(2*u - 1))
	case r.Handed:
		r.steer(2 * math.Pi * u)
	default:
		r.steer(math.Pi * u) // spin chose the side
	}
}

// begin starts a run, mirrored or spun at random about its first axis. A long one lasts the given time.
func (r *replay) begin(run MeasuredRun, duration float64) {
	r.spin()
	r.from = Waypoint{}
	r.ahead = run.Path
	r.turn = run.Turn
	if run.Long {
		r.long[0] = Waypoint{duration, [3]float64{duration * run.end().At[0] / run.end().Time}}
		r.ahead = r.long[:]
	}
}

func (r *replay) spin() {
	u := r.uniform()
	if r.dim == 3 {
		cos, sin := direction(uint32(u * wholeTurn))
		r.axes[1], r.axes[2] = rotated(r.axes[1], r.axes[2], cos, sin)
	} else if u < 0.5 && !r.Handed {
		r.axes[1] = r3.Scale(-1, r.axes[1])
	}
}

func (r *replay) steer(angle float64) {
	sin, cos := math.Sincos(angle)
	if r.dim == 1 {
		sin, cos = 0, math.Copysign(1, cos)
	}
	r.axes[0], r.axes[1] = rotated(r.axes[0], r.axes[1], cos, sin)
}

func rotated(a, b r3.Vec, cos, sin float64) (r3.Vec, r3.Vec) {
	return r3.Add(r3.Scale(cos, a), r3.Scale(sin, b)), r3.Sub(r3.Scale(cos, b), r3.Scale(sin, a))
}

// place returns where a waypoint of the present run is.
func (r *replay) place(w Waypoint) r3.Vec {
	return r3.Add(r3.Add(r.start, r3.Scale(w.At[0], r.axes[0])), r3.Add(r3.Scale(w.At[1], r.axes[1]), r3.Scale(w.At[2], r.axes[2])))
}

// next makes the following legs. They are valid until the next call.
func (r *replay) next() []leg {
	from := r.place(r.from)
	for i := range r.legs {
		if len(r.ahead) == 0 {
			r.start = from
			r.nextRun()
		}
		to, duration := r.place(r.ahead[0]), r.ahead[0].Time-r.from.Time
		v := r3.Scale(1/duration, r3.Sub(to, from))
		r.legs[i] = leg{r.time, r.time + duration, [3]float64{from.X, from.Y, from.Z}, [3]float64{v.X, v.Y, v.Z}}
		r.from = r.ahead[0]
		r.ahead = r.ahead[1:]
		r.time += duration
		from = to
	}
	return r.legs[:]
}

func (r *replay) nextRun() {
	if !r.FromHeading {
		r.spin()
	}
	r.steer(r.turn)
	draws := r.draws[r.who]
	if !r.pinned && r.uniform()*draws[len(draws)-1] < 1 {
		r.who = r.pick(r.visits)
	}
	run := r.Individuals[r.who][r.pick(r.draws[r.who])]
	var duration float64
	if run.Long {
		duration = r.TailFrom * math.Pow(r.uniform(), -1/(1+r.TailAlpha))
	}
	r.begin(run, duration)
}
