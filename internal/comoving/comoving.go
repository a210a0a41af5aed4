// Package comoving finds the motion that tracks share beyond a uniform drift, and takes it out of them:
// the shake of a stage, and a flow that varies from place to place.
package comoving

import (
	"cmp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/ingest"
)

// fewestMovers is the number that must be seen together for what they share to be told from what each does.
const fewestMovers = 3

// Shared is the motion that the tracks of a data set share.
type Shared struct {
	// Shake and Field are nil if no film has one, and otherwise those of the first film that has.
	Shake *Shake
	Field *Field
	// Steady holds the tracks without either. It is the data set itself if there is neither.
	Steady *ingest.Dataset
}

// Find looks for shared motion in each film of a data set, which it does not change.
func Find(data *ingest.Dataset) Shared {
	s := Shared{Steady: data}
	var tracks []ingest.Track
	for _, film := range films(data) {
		if shake := findShake(film); shake != nil {
			film = shake.subtract(film)
			s.Shake = cmp.Or(s.Shake, shake)
		}
		if field := findField(film); field != nil {
			film = field.subtract(film)
			s.Field = cmp.Or(s.Field, field)
		}
		tracks = append(tracks, film.Tracks...)
	}
	if s.Shake != nil || s.Field != nil {
		s.Steady = withTracks(data, tracks)
	}
	return s
}

func withTracks(data *ingest.Dataset, tracks []ingest.Track) *ingest.Dataset {
	out := *data
	out.Tracks = tracks
	return &out
}

// films returns the tracks of each file, since each recording has its own shake and flow. Where a
// tracker writes a file for each mover, the files are one film.
func films(data *ingest.Dataset) []*ingest.Dataset {
	files := data.Summary.Files
	if len(files) < 2 || data.Summary.Tracks < fewestMovers*len(files) {
		return []*ingest.Dataset{data}
	}
	var films []*ingest.Dataset
	tracks := data.Tracks
	for _, file := range files {
		end := slices.IndexFunc(tracks, func(t ingest.Track) bool { return !strings.HasPrefix(t.ID, file.Name+":") })
		if end < 0 {
			end = len(tracks)
		}
		if end > 0 {
			films = append(films, withTracks(data, tracks[:end]))
		}
		tracks = tracks[end:]
	}
	if len(tracks) > 0 { // their ids name no file
		films = append(films, withTracks(data, tracks))
	}
	return films
}

// point returns a track's position, with 0 on the axes that it lacks.
func point(t ingest.Track, i int) r3.Vec {
	var v [3]float64
	for axis, x := range t.Pos {
		v[axis] = x[i]
	}
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}
}

// Subtract returns a copy of the tracks, as they are seen from a point that follows a path through time.
func Subtract(data *ingest.Dataset, path func(time float64) r3.Vec) *ingest.Dataset {
	tracks := make([]ingest.Track, len(data.Tracks))
	for k, t := range data.Tracks {
		tracks[k] = shifted(t, func(i int) r3.Vec { return path(t.T[i]) })
	}
	return withTracks(data, tracks)
}

// shifted returns a copy of a track with an offset taken from each point. It asks for them in order of time.
func shifted(t ingest.Track, offset func(i int) r3.Vec) ingest.Track {
	out := ingest.Track{ID: t.ID, T: t.T, Pos: make([][]float64, len(t.Pos))}
	for axis := range out.Pos {
		out.Pos[axis] = make([]float64, len(t.T))
	}
	for i := range t.T {
		v := offset(i)
		components := [3]float64{v.X, v.Y, v.Z}
		for axis, x := range t.Pos {
			out.Pos[axis][i] = x[i] - components[axis]
		}
	}
	return out
}
