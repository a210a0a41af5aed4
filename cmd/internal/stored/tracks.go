package stored

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
)

// Tracks returns some columns of the data set's table of tracks, by their names, each
// thinned evenly to at most a number of values. Results that lack the table or a column give none.
func (d DataSet) Tracks(columns []string, most int) (map[string][]float64, error) {
	path, values := filepath.Join(d.Folder, pipeline.PerTrackFile), map[string][]float64{}
	if d.Folder == "" {
		return values, nil
	}
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return values, nil
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	table := csv.NewReader(file)
	header, err := table.Read()
	for err == nil {
		var row []string
		row, err = table.Read()
		for i := 0; err == nil && i < len(row); i++ {
			if v, notNumber := strconv.ParseFloat(row[i], 64); notNumber == nil && slices.Contains(columns, header[i]) {
				values[header[i]] = append(values[header[i]], v)
			}
		}
	}
	if !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%s: %w; run the analysis again", path, err)
	}
	for column, all := range values {
		kept := make([]float64, min(most, len(all)))
		for i := range kept {
			kept[i] = all[i*len(all)/len(kept)]
		}
		values[column] = kept
	}
	return values, nil
}
