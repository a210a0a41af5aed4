package batch

import (
	"fmt"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/warning"
)

// labelColumns are the columns of a sample sheet that are no settings.
var labelColumns = []string{"file", "name", "condition", "replicate"}

// A sheet is a sample sheet whose header has been understood.
type sheet struct {
	*ingest.List
	file *dataSet
	// keys has for each column one of labelColumns, the key of a setting, or "".
	keys []string
	// loaded holds the settings of each distinct set of overrides.
	loaded map[string]*config.Config
}

func (p *Plan) addSheet(r Request, file *dataSet, list *ingest.List) error {
	s := &sheet{List: list, file: file, loaded: map[string]*config.Config{}}
	for _, w := range list.Warnings {
		warning.Add(&p.Warnings, warning.Code(w.Code), "%s: %s", file.File, strings.Replace(w.Message, "set input.encoding", "save the sheet as UTF-8", 1))
	}
	var unused []string
	for i, name := range list.Names {
		key, err := columnKey(name)
		if err != nil {
			return fmt.Errorf("%s: column %q %w", file.File, name, err)
		}
		if key != "" && slices.Contains(s.keys, key) && kindOf(key) != reflect.Slice {
			return fmt.Errorf("%s: two columns give %s; remove one", file.File, key)
		}
		filled := slices.ContainsFunc(list.Rows, func(row []string) bool { return row[i] != "" })
		if key == "" && filled && !isNote(name) {
			unused = append(unused, fmt.Sprintf("%q", name))
		}
		s.keys = append(s.keys, key)
	}
	if len(unused) > 0 {
		warning.Add(&p.Warnings, warning.UnusedColumns, "%s: these columns are no settings, and are ignored: %s", file.File, strings.Join(unused, ", "))
	}
	if len(list.Rows) == 0 {
		return fmt.Errorf("%s: the sample sheet has no rows; add one for each track file", file.File)
	}
	for i, row := range list.Rows {
		d, err := s.dataSet(r, row, fmt.Sprintf("%s:%d", file.File, list.Lines[i]))
		if err != nil {
			return err
		}
		p.sets = append(p.sets, d)
	}
	return nil
}

var (
	// formulaError matches what a spreadsheet shows for a formula that failed.
	formulaError = regexp.MustCompile(`^#(N/A|NV|[A-Z/0]+[!?])$`)
	// grouped matches numbers whose mark may separate thousands.
	grouped = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
)

func (s *sheet) dataSet(r Request, row []string, origin string) (*dataSet, error) {
	d := &dataSet{origin: origin}
	labels := map[string]*string{"file": &d.File, "name": &d.Name, "condition": &d.Condition, "replicate": &d.Replicate}
	var overrides []config.Override
	var spelled strings.Builder
	for i, value := range row {
		switch key := s.keys[i]; {
		case key == "" || value == "":
		case formulaError.MatchString(value):
			return nil, fmt.Errorf("%s: column %q holds %s; mend the formula, or empty the cell", origin, s.Names[i], value)
		case labels[key] != nil:
			*labels[key] = value
		default:
			value, ok := s.plain(key, value)
			if !ok {
				return nil, fmt.Errorf("%s: %s is %q, where the mark could start the decimals or separate thousands; write it without, or add a decimal", origin, key, value)
			}
			overrides = append(overrides, config.Override{Key: key, Value: value, Origin: origin})
			fmt.Fprintf(&spelled, "%s=%q", key, value)
		}
	}
	if d.File == "" {
		return nil, fmt.Errorf("%s: the row names no file; fill it in, or start the row with #", origin)
	}
	s.locate(d)
	if d.settings = s.loaded[spelled.String()]; d.settings != nil {
		return d, nil
	}
	// The flags are given again, or else variables would now beat them.
	c, err := config.Load(r.Config, "", slices.Concat(r.Flags, overrides))
	if err != nil && !strings.HasPrefix(err.Error(), origin) {
		err = fmt.Errorf("%s: %w", origin, err)
	}
	d.settings, s.loaded[spelled.String()] = &c, &c
	return d, err
}

// plain gives a number a decimal point. It is not ok if it can be read in two ways.
func (s *sheet) plain(key, value string) (_ string, ok bool) {
	switch kind := kindOf(key); {
	case kind != reflect.Float64 && kind != reflect.Int:
		return value, true
	case grouped.MatchString(value) && (kind == reflect.Int || strings.Contains(value, ",") && !s.Semicolons):
		return value, false
	case strings.Count(value, ",") == 1 && !strings.Contains(value, "."):
		return strings.Replace(value, ",", ".", 1), true
	}
	return value, true
}

// locate finds the file of a row, which may have been written on Windows.
func (s *sheet) locate(d *dataSet) {
	dir := filepath.Dir(s.file.path)
	root := dir
	for _, spelling := range []string{d.File, strings.ReplaceAll(d.File, `\`, "/")} {
		if d.path = filepath.Join(dir, spelling); filepath.IsAbs(spelling) {
			if d.path = filepath.Clean(spelling); !within(dir, d.path) {
				root = filepath.Dir(filepath.Dir(d.path))
			}
		}
		if exists(d.path) {
			break
		}
	}
	d.setRoot(root)
}

func kindOf(key string) reflect.Kind {
	setting, _ := new(config.Config).Find(key)
	return setting.Value.Kind()
}

// overridable lists the keys of the settings that may differ between data sets.
func overridable() (keys []string) {
	for _, s := range new(config.Config).Settings() {
		section, _, _ := strings.Cut(s.Key, ".")
		if !s.IsSection() && !slices.Contains([]string{"version", "inputs", "out", "workers", "walk", "recording"}, section) {
			keys = append(keys, s.Key)
		}
	}
	return keys
}

// shortName is the end of a key. A bare x or t says too little, so those keep their section.
func shortName(key string) string {
	// A lab's own column may be called box or subgroup, and a bare length_unit is the input's.
	if slices.Contains([]string{"input.box", "input.spikes", "input.filter.subgroup", "output.length_unit", "output.time_unit"}, key) {
		return key
	}
	if strings.HasPrefix(key, "input.columns.") {
		return strings.TrimPrefix(key, "input.")
	}
	return key[strings.LastIndex(key, ".")+1:]
}

func isNote(column string) bool { return strings.HasPrefix(strings.ToLower(column), "note") }

var wordBreaks = regexp.MustCompile(`[\s_-]+`)

// columnKey returns what a column gives, or "" if it is the lab's own affair.
func columnKey(column string) (string, error) {
	name := strings.Trim(wordBreaks.ReplaceAllString(strings.ToLower(column), "_"), "_")
	if slices.Contains(labelColumns, name) {
		return name, nil
	}
	matches := slices.DeleteFunc(overridable(), func(key string) bool {
		return name != key && name != shortName(key) && (!strings.Contains(name, ".") || !strings.HasSuffix(key, "."+name))
	})
	const escape = "or start its name with note_ to have it ignored"
	switch {
	case slices.Contains(matches, name):
		return name, nil
	case len(matches) == 1:
		return matches[0], nil
	case len(matches) > 1:
		return "", fmt.Errorf("could be %s; write the whole key, %s", strings.Join(matches, " or "), escape)
	case isNote(name):
		return "", nil
	}
	if meant := resembled(name); meant != "" {
		return "", fmt.Errorf("is no setting of a data set; did you mean %q? Rename it, with values in that setting's unit, %s", meant, escape)
	}
	if section, _, dotted := strings.Cut(name, "."); dotted && kindOf(section) == reflect.Struct {
		return "", fmt.Errorf("is no setting of a data set; choose one that `levyfit init` lists, %s", escape)
	}
	return "", nil
}

var (
	notAlphanumeric = regexp.MustCompile(`\(.*\)|\[.*\]|[^a-z0-9]`)
	// synonyms are other names for the two settings that scale every result.
	synonyms = map[string]*regexp.Regexp{
		"frame_interval": regexp.MustCompile(`^(dt|deltat|fps|framerate|frametime|timestep|(time)?interval)(s|ms|sec|min|hz)?$`),
		"pixel_size":     regexp.MustCompile(`^((u|n|micro)?m(icrons?)?(per)?(px|pixel)|(px|pixel)(size|width)?(um|nm)?)$`),
	}
)

// resembled returns the column that name was probably meant to be, or "".
func resembled(name string) string {
	bare := func(s string) string { return notAlphanumeric.ReplaceAllString(s, "") }
	letters := bare(name)
	for setting, pattern := range synonyms {
		if pattern.MatchString(letters) {
			return setting
		}
	}
	var names, spellings []string
	for _, key := range slices.Concat(labelColumns[2:], overridable()) {
		if short := shortName(key); strings.Contains(short, "_") && strings.Contains(letters, bare(short)) {
			return short // as in frame_interval_ms
		}
		names, spellings = append(names, shortName(key), key), append(spellings, bare(shortName(key)), bare(key))
	}
	// Short words are near each other by chance.
	meant, distance := words.Nearest(letters, spellings)
	if n := len(meant); distance > min(2, (n-1)/4) || distance > 0 && n <= 5 || len(letters) < n-2 {
		return ""
	}
	return names[slices.Index(spellings, meant)]
}
