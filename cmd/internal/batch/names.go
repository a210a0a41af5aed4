package batch

import (
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"
)

func (d *dataSet) setRoot(root string) {
	rel, err := filepath.Rel(root, d.path)
	if err != nil { // on another drive
		rel = filepath.Base(d.path)
	}
	d.root, d.File = root, norm.NFC.String(strings.ToValidUTF8(filepath.ToSlash(rel), "\uFFFD"))
}

// nameAll gives each data set a name and a folder of its own.
func nameAll(sets []*dataSet) error {
	separate(sets)
	stems := map[string]int{}
	for _, d := range sets {
		stems[stem(d.File)]++
		stems[d.Name]++
	}
	folders, names := map[string]*dataSet{}, map[string]*dataSet{}
	for _, d := range sets {
		switch {
		case d.Name == "":
			d.Name, d.Folder = stem(d.File), folderFor(path.Base(stem(d.File)), d.File)
			if stems[d.Name] > 1 {
				d.Name = d.File
			}
		case plainName.MatchString(d.Name) && !reservedName.MatchString(d.Name):
			d.Folder = d.Name
		default:
			d.Folder = folderFor(d.Name, d.Name)
		}
		for _, other := range []*dataSet{names[d.Name], folders[strings.ToLower(d.Folder)]} {
			if other != nil {
				return fmt.Errorf("%s: %q is already the name of %s; remove the row, or give each its own in a column called name",
					d.place(), d.Name, other.place())
			}
		}
		names[d.Name], folders[strings.ToLower(d.Folder)] = d, d
	}
	return nil
}

func (d *dataSet) place() string {
	if d.origin != "" {
		return d.origin
	}
	return d.File
}

// separate adds parent folders to the File of different files until it differs.
func separate(sets []*dataSet) {
	for moved := true; moved; {
		moved = false
		first, shared := map[string]string{}, map[string]bool{}
		for _, d := range sets {
			if other, ok := first[d.File]; ok && other != d.path {
				shared[d.File] = true
			}
			first[d.File] = d.path
		}
		for _, d := range sets {
			if parent := filepath.Dir(d.root); shared[d.File] && parent != d.root {
				d.setRoot(parent)
				moved = true
			}
		}
	}
}

// stem returns a file's path without its extension.
func stem(file string) string {
	short := strings.TrimSuffix(file, ".gz")
	if short = strings.TrimSuffix(short, path.Ext(short)); short == "" || strings.HasSuffix(short, "/") {
		return file
	}
	return short
}

var (
	plainName = regexp.MustCompile(`^\w[\w-]{0,63}$`)
	// reservedName matches the devices of Windows.
	reservedName = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)$`)
	unsafeRun    = regexp.MustCompile(`[^A-Za-z0-9_]+`)
)

// folderFor returns a name that is valid on any disk. It reads like hint, and
// its end is set by identity alone.
func folderFor(hint, identity string) string {
	hint = unsafeRun.ReplaceAllString(hint, "-")
	return strings.TrimLeft(strings.Trim(hint[:min(len(hint), 40)], "-")+"-"+digest(identity)[:10], "-")
}
