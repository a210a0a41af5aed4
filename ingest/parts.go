package ingest

import (
	"cmp"
	"io/fs"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/points"
)

// An origin is where one table is: in a file, in one of its sheets, or in several parts.
type origin struct {
	paths []string
	// root is the folder of a table in parts, or empty.
	root  string
	sheet string
}

func (in origin) name() string { return cmp.Or(in.root, in.paths[0]) }

var (
	// partName matches the files of Spark, Dask and pyarrow, and looseName also those of DuckDB and
	// polars, which are parts only in a folder that is marked as one table.
	partName  = regexp.MustCompile(`^part[-.]\d+\b.*\.parquet$|^part-\d{5}|^[0-9a-f]{32}-\d+\.parquet$`)
	looseName = regexp.MustCompile(`^(data_)?[0-9a-f]+(\.part)?\.parquet$`)
	// marker matches what such programs leave beside the parts.
	marker = regexp.MustCompile(`^(_SUCCESS|_metadata|_common_metadata|_committed.*|_started.*|\..*\.crc)$`)
)

// tableOf returns the folder of the table that a file is a part of, by its name, or "".
func tableOf(path string) string {
	root := filepath.Dir(path)
	marked := strings.HasSuffix(root, ".parquet")
	for strings.Contains(filepath.Base(root), "=") {
		root, marked = filepath.Dir(root), true
	}
	if name := filepath.Base(path); partName.MatchString(name) || marked && looseName.MatchString(name) {
		return root
	}
	return ""
}

// Parts returns the files of a table that is stored in parts, as Spark, Dask or DuckDB write one,
// also in folders named key=value. It is nil unless dir is a folder that holds just that.
func Parts(dir string) (paths []string) {
	err := filepath.WalkDir(dir+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && filepath.Clean(path) != filepath.Clean(dir) && !strings.Contains(entry.Name(), "="):
			return fs.ErrInvalid
		case entry.IsDir() || marker.MatchString(entry.Name()) || strings.HasPrefix(entry.Name(), "."):
		case tableOf(path) == "":
			return fs.ErrInvalid
		default:
			paths = append(paths, path)
		}
		return nil
	})
	if err != nil {
		return nil
	}
	return paths
}

// origins sorts paths into tables.
func origins(paths []string, o Options) (all []origin, err error) {
	var files []string
	for _, path := range paths {
		if parts := Parts(path); parts != nil {
			files = append(files, parts...)
		} else if len(paths) == 1 || !marker.MatchString(filepath.Base(path)) {
			files = append(files, path)
		}
	}
	if err := checkPaths(files); err != nil {
		return nil, err
	}
	for _, path := range files {
		root := tableOf(path)
		if o.Parts == "join" && path != stdinPath {
			root = filepath.Dir(slices.Min(files))
		} else if o.Parts == "separate" {
			root = ""
		}
		if i := slices.IndexFunc(all, func(in origin) bool { return in.root == root }); root != "" && i >= 0 {
			all[i].paths = append(all[i].paths, path)
		} else {
			all = append(all, origin{paths: []string{path}, root: root})
		}
	}
	for i, in := range all {
		if slices.SortFunc(in.paths, points.Compare); len(in.paths) == 1 && folderKeys(in.root, in.paths[0]) == nil {
			all[i].root = ""
		}
	}
	return all, nil
}

// folderKeys returns the keys and values of the folders between a table's own and one of its parts.
func folderKeys(root, path string) (keys [][2]string) {
	between, _ := filepath.Rel(root, filepath.Dir(path))
	for folder := range strings.SplitSeq(filepath.ToSlash(between), "/") {
		if key, value, ok := strings.Cut(folder, "="); ok && root != "" {
			if plain, err := url.PathUnescape(value); err == nil {
				value = strings.TrimPrefix(plain, "__HIVE_DEFAULT_PARTITION__")
			}
			keys = append(keys, [2]string{key, value})
		}
	}
	return keys
}
