// Package unpack takes the compression off a stream, within limits, and names the
// containers that are not read.
package unpack

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
)

const (
	// Tracks shrink 3 to 20 times. Beyond freeSize, a stream may expand maxRatio
	// times, which keeps the work proportional to the size of the file.
	freeSize = 64 << 20
	maxRatio = 200

	maxInMemory = 2 << 30
)

// Gzip returns the content of r, which is r itself unless it is compressed.
func Gzip(r *bufio.Reader) (content *bufio.Reader, compressed bool, err error) {
	magic, err := r.Peek(2)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, false, err
	}
	if string(magic) != "\x1f\x8b" {
		return r, false, nil
	}
	packed := &counter{r: r}
	z, err := gzip.NewReader(packed)
	if err != nil {
		return nil, true, damaged(err)
	}
	return bufio.NewReader(&expander{packed: packed, plain: counter{r: z}}), true, nil
}

func damaged(err error) error {
	return fmt.Errorf("the gzip data are damaged or cut short (%w); copy the file again", err)
}

type counter struct {
	r     io.Reader
	bytes int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.bytes += int64(n)
	return n, err
}

type expander struct {
	packed *counter
	plain  counter
}

func (e *expander) Read(p []byte) (int, error) {
	n, err := e.plain.Read(p)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return n, damaged(err)
	case e.plain.bytes > max(freeSize, maxRatio*e.packed.bytes):
		return 0, fmt.Errorf("the gzip data expand past the limit of %d times their size; if they really are tracks, unpack the file first", maxRatio)
	}
	return n, err
}

// Room returns how far an archive of a size may expand in memory.
func Room(packed int64) int64 { return min(maxInMemory, max(freeSize, maxRatio*packed)) }

// InMemory limits a stream that has to be held whole.
func InMemory(r io.Reader) io.Reader { return &held{counter{r: r}} }

type held struct{ counter }

func (h *held) Read(p []byte) (int, error) {
	if h.bytes > maxInMemory {
		return 0, fmt.Errorf("more than the limit of %d GiB would be held in memory; give an uncompressed CSV or Parquet file by its name", maxInMemory>>30)
	}
	return h.counter.Read(p)
}

const (
	export   = "export the tracks as CSV"
	fromHDF5 = "export CSV: in SLEAP, File > Export Analysis CSV; for DeepLabCut, deeplabcut.analyze_videos_converth5_to_csv(FOLDER); " +
		"for idtracker.ai, `idtrackerai_csv SESSION_FOLDER`; for a pandas table, pandas.read_hdf(FILE).to_csv('tracks.csv')"
	fromMATLAB = "in MATLAB, load it and run writetable(table(id(:), t(:), x(:), y(:), 'VariableNames', {'track_id', 't', 'x', 'y'}), 'tracks.csv') with the names of your variables"
	fromRda    = `in R, run write.csv(as.data.frame(get(load("FILE"))), "tracks.csv", row.names = FALSE)`
	expand     = "unpack it, or compress it with gzip"
)

var foreign = []struct{ magic, what, remedy string }{
	{"\xD0\xCF\x11\xE0", "an old (.xls) or password-protected Excel workbook", "in Excel choose File > Save As, and xlsx without a password or CSV; or run `soffice --convert-to xlsx FILE`"},
	{"\x89HDF", "an HDF5 file", fromHDF5},
	{"MATLAB 5.0 MAT", "a MATLAB file", fromMATLAB},
	{"MATLAB 7.3 MAT", "a MATLAB file", fromMATLAB},
	{"RDX2\n", "an R workspace", fromRda},
	{"RDX3\n", "an R workspace", fromRda},
	{"X\n\x00\x00\x00", "an R object (.rds)", `in R, run write.csv(readRDS("FILE"), "tracks.csv", row.names = FALSE)`},
	{"ARROW1", "an Arrow or Feather file", "write it as Parquet or CSV"},
	{"II*\x00", "a TIFF image", "track it first, and " + export},
	{"MM\x00*", "a TIFF image", "track it first, and " + export},
	{"BZh91AY", "compressed with bzip2", expand + "; if it is R's .rda, then " + fromRda},
	{"\xFD7zXZ", "compressed with xz", expand + "; if it is R's .rda, then " + fromRda},
	{"\x28\xB5\x2F\xFD", "compressed with zstd", expand},
	{"\x1f\x8b", "compressed twice", "unpack it once"},
	{"version https://git-lfs", "a Git LFS pointer, not the data", "fetch them with git lfs pull"},
}

// Foreign returns an error if start is that of a well-known format that is not read.
func Foreign(start []byte) error {
	if lammpsStart.Match(start) {
		return fmt.Errorf("the file is a LAMMPS dump; %s", fromLAMMPS(string(start)))
	}
	for _, f := range foreign {
		if bytes.HasPrefix(start, []byte(f.magic)) {
			return fmt.Errorf("the file is %s; %s", f.what, f.remedy)
		}
	}
	return nil
}
