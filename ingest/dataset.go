package ingest

import "errors"

// NewDataset makes a Dataset of tracks held in memory.
func NewDataset(tracks []Track, units Units) (*Dataset, error) {
	if len(tracks) == 0 || len(tracks[0].T) < 2 {
		return nil, errors.New("no track has two points")
	}
	first := tracks[0]
	return &Dataset{Tracks: tracks, Dim: len(first.Pos), FrameInterval: first.T[1] - first.T[0], Units: units}, nil
}
