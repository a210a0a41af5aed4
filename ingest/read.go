// Package ingest reads track files into a Dataset.
package ingest

import (
	"context"
	"errors"
)

// Read reads and pools the tracks of the files at paths.
func Read(_ context.Context, _ []string, _ Options) (*Dataset, error) {
	return nil, errors.ErrUnsupported
}
