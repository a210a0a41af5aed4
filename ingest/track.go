package ingest

import "math"

// Track is a recorded path of one individual. In a Dataset it has no long gaps.
type Track struct {
	// ID is unique within a Dataset.
	ID string
	// T holds the time of each point, strictly increasing. Short gaps and
	// irregular sampling show as uneven steps; nothing is interpolated.
	T []float64
	// Pos holds one slice an axis: Pos[axis][point].
	Pos [][]float64
}

// Distance returns the distance between points i and j.
func (t Track) Distance(i, j int) float64 {
	var sum float64
	for _, x := range t.Pos {
		d := x[j] - x[i]
		sum += d * d
	}
	return math.Sqrt(sum)
}

// Parts cuts the track into the fewest equal parts of at most so many points. They
// share its memory.
func (t Track) Parts(points int) []Track {
	parts := make([]Track, (len(t.T)+points-1)/points)
	for i := range parts {
		from, to := i*len(t.T)/len(parts), (i+1)*len(t.T)/len(parts)
		parts[i] = Track{ID: t.ID, T: t.T[from:to], Pos: make([][]float64, len(t.Pos))}
		for axis, x := range t.Pos {
			parts[i].Pos[axis] = x[from:to]
		}
	}
	return parts
}

// Units names the units of a Dataset, such as "µm" and "s". They are "px" and
// "frame" for uncalibrated input, and "unit" where a file does not say.
type Units struct {
	Length string `json:"length"`
	Time   string `json:"time"`
}

// Warning is a reason to doubt a result. Code is stable; Message is for people.
type Warning struct {
	Code    string `json:"code"`
	Message string `json:"message"`
}

// Dataset is a set of tracks that are analysed together.
type Dataset struct {
	// Tracks are the pieces left after splitting and filtering, each with at
	// least two points. Individuals says which of them are one mover's.
	Tracks []Track
	// Dim is the number of axes: 1, 2 or 3.
	Dim int
	// FrameInterval is the usual time between a track's consecutive points.
	FrameInterval float64
	Units         Units
	// Summary says what was read and how.
	Summary Summary
	// Warnings are the doubts that arose while reading.
	Warnings []Warning
	// Inputs are the files read, in the order of Summary.Files.
	Inputs []Input

	// individualOf gives the id of the individual for that of each track that is only a piece of one.
	individualOf map[string]string
	// spikesOf holds the dropped or suspected spikes of each individual that has any, by its id.
	spikesOf map[string]Track
}

// Points returns the number of points in the tracks.
func (d *Dataset) Points() (n int) {
	for _, t := range d.Tracks {
		n += len(t.T)
	}
	return n
}

// Sample returns up to about so many points from all over the data, as whole tracks or
// as parts of at most the longest number of points. It shares their memory.
func (d *Dataset) Sample(points, longest int) *Dataset {
	sample, every, n := *d, 1+d.Points()/points, 0
	sample.Tracks = nil
	for _, t := range d.Tracks {
		parts := []Track{t}
		if len(t.T) > longest {
			parts = t.Parts(longest)
		}
		for _, part := range parts {
			if n++; (n-1)%every == 0 {
				sample.Tracks = append(sample.Tracks, part)
			}
		}
	}
	return &sample
}

// Input identifies a file that was read.
type Input struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
	Bytes  int64  `json:"bytes"`
}
