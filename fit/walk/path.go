package walk

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// batch is the number of runs made at a time. Each property of a batch is filled
// by a short loop of its own, which is several times faster than a loop that
// makes whole runs.
const batch = 64

// A leg is a straight piece of the path.
type leg struct {
	start, end float64
	// from is the position at start.
	from, velocity [3]float64
}

// A path makes the true path of one walker, a batch of legs at a time.
type path struct {
	sim                                                       *Simulator
	runTimes, turns, sides, paces, reversals, rests, memories stream
	// made counts the runs so far.
	made uint64
	// firstRun replaces the duration of the first run, unless it is negative.
	firstRun float64
	// timeFactor and speedFactor are this individual's traits.
	timeFactor, speedFactor float64

	// The walker's state after the last leg made.
	time, lastSpeed float64
	position        [3]float64
	heading         uint32        // in 1D and 2D
	frame           [3][3]float64 // in 3D: the heading and two directions across it

	duration, turn, speed [batch]float64
	// legs holds the runs, and has room for a rest after each.
	legs [2 * batch]leg
}

// ranks holds random words that place a walker among all others: by its first
// run, by its run times, by its speed, and by whether it moves.
type ranks [4]uint64

// reset starts a new walker at the origin, heading in a uniformly random direction.
func (p *path) reset(track stream, own ranks) {
	m, start := &p.sim.model, track.child(streamStart)
	p.runTimes = track.child(streamRunTime)
	p.turns = track.child(streamTurn)
	p.sides = track.child(streamSide)
	p.paces = track.child(streamSpeed)
	p.reversals = track.child(streamReversal)
	p.rests = track.child(streamRest)
	p.memories = track.child(streamMemory)
	p.made = 0
	p.time = 0
	p.position = [3]float64{}
	p.firstRun = -1

	p.timeFactor, p.speedFactor = 1, 1
	if m.RunTimeSpread > 0 || m.Speed.Spread > 0 {
		variance := math.Log1p(m.Speed.Spread * m.Speed.Spread)
		p.timeFactor = math.Exp(m.RunTimeSpread * float64(normals()[own[1]>>48]))
		p.speedFactor = math.Exp(math.Sqrt(variance)*float64(normals()[own[2]>>48]) - variance/2)
	}
	if uniform(own[3]) < m.Still {
		p.speedFactor = 0
	}
	if left := p.sim.remainder; left != nil {
		// The walkers of the highest ranks are met at rest, as if their first run had just ended.
		running := 1 / (1 + m.Rest/(p.timeFactor*left.beyond[0]))
		p.firstRun = left.inverseSurvival(min(1, uniform(own[0])/running))
	}
	p.heading = uint32(start.at(1))
	if p.sim.model.Dim == 3 {
		cos, sin := direction(p.heading)
		z := 2*uniform(start.at(2)) - 1
		r := math.Sqrt(1 - z*z)
		p.frame = [3][3]float64{{r * cos, r * sin, z}, {z * cos, z * sin, -r}, {-sin, cos, 0}}
	}
	for i := range p.speed {
		p.speed[i] = m.Speed.Mean * p.speedFactor
	}
}

// next makes the following legs. They are valid until the next call.
func (p *path) next() []leg {
	p.sim.runTime.fill(&p.duration, p.runTimes, p.made)
	if p.made == 0 && p.firstRun >= 0 {
		p.duration[0] = p.firstRun
	}
	if p.timeFactor != 1 {
		floats.Scale(p.timeFactor, p.duration[:])
	}
	p.sim.turn.fill(&p.turn, p.turns, p.made)
	if p.sim.reversing != nil {
		p.mixReversals()
	}
	if p.sim.speed != nil {
		p.drawSpeeds()
	}
	switch p.sim.model.Dim {
	case 1:
		p.steerOnLine()
	case 2:
		p.heading = steer(&p.legs, &p.turn, &p.speed, p.heading, p.sides.at(p.made))
	default:
		p.steerInSpace()
	}
	legs := p.legs[:batch]
	if p.sim.rest != nil {
		legs = p.advanceWithRests()
	} else {
		p.advance()
	}
	p.made += batch
	return legs
}

func (p *path) drawSpeeds() {
	p.sim.speed.fill(&p.speed, p.paces, p.made)
	floats.Scale(p.speedFactor, p.speed[:])
	memory := p.sim.model.Speed.Memory
	if memory == 0 {
		return
	}
	for i := range p.speed {
		if n := p.made + uint64(i); n > 0 && uniform(p.memories.at(n)) < memory {
			p.speed[i] = p.lastSpeed
		}
		p.lastSpeed = p.speed[i]
	}
}

// mixReversals replaces some of the turns by reversals.
func (p *path) mixReversals() {
	var reversals [batch]float64
	p.sim.reversing.fill(&reversals, p.turns, p.made)
	for i, reversal := range &reversals {
		if uniform(p.reversals.at(p.made+uint64(i))) < p.sim.model.Turn.ReversalShare {
			p.turn[i] = reversal
		}
	}
}

func (p *path) steerOnLine() {
	for i, u := range &p.turn {
		if u < p.sim.reversal {
			p.heading++
		}
		p.legs[i].velocity[0] = p.speed[i] * float64(1-2*int32(p.heading&1))
	}
}

// steerInSpace spins the frame about the heading by a uniform angle, and then
// tilts the heading towards the frame's second direction.
func (p *path) steerInSpace() {
	var spin [batch]unitVector
	var cos, sin [batch]float64
	for i, w := range &p.turn {
		spin[i] = circle[p.sides.at(p.made+uint64(i))%circlePoints]
		cos[i], sin[i] = 1-w, math.Sqrt(math.Abs(w*(2-w)))
	}
	for axis := range 3 {
		u, a, b := p.frame[0][axis], p.frame[1][axis], p.frame[2][axis]
		for i := range batch {
			a, b = spin[i].cos*a+spin[i].sin*b, spin[i].cos*b-spin[i].sin*a
			u, a = cos[i]*u+sin[i]*a, cos[i]*a-sin[i]*u
			p.legs[i].velocity[axis] = p.speed[i] * u
		}
		p.frame[0][axis], p.frame[1][axis], p.frame[2][axis] = u, a, b
	}
}

// advance lays the legs end to end.
func (p *path) advance() {
	t, x, y, z := p.time, p.position[0], p.position[1], p.position[2]
	for i := range batch {
		l, d := &p.legs[i], p.duration[i]
		l.start, l.from[0], l.from[1], l.from[2] = t, x, y, z
		t, x, y, z = t+d, x+d*l.velocity[0], y+d*l.velocity[1], z+d*l.velocity[2]
		l.end = t
	}
	p.time = t
	p.position = [3]float64{x, y, z}
}

// advanceWithRests lays the runs end to end with a rest after each.
func (p *path) advanceWithRests() []leg {
	var pause [batch]float64
	p.sim.rest.fill(&pause, p.rests, p.made)
	if restless := p.sim.model.Restless; restless > 0 {
		skips := p.rests.child(1)
		for i := range pause {
			metAtRest := p.made == 0 && i == 0 && p.firstRun == 0
			if uniform(skips.at(p.made+uint64(i))) < restless && !metAtRest {
				pause[i] = 0
			}
		}
	}
	p.advance()
	rested := floats.Sum(pause[:])
	p.time += rested
	end, to := p.time, p.position
	for i := batch - 1; i >= 0; i-- {
		run := p.legs[i]
		rested -= pause[i]
		run.start, run.end = run.start+rested, run.end+rested
		p.legs[2*i] = run
		p.legs[2*i+1] = leg{start: run.end, end: end, from: to}
		end = run.start
		to = run.from
	}
	return p.legs[:]
}
