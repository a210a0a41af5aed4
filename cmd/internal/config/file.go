package config

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const largestFile = 4 << 20

// A file is a YAML, TOML or JSON file of settings.
type file struct {
	path, format string
	text         []byte
}

// ReadText returns the contents of a small text file as UTF-8 with plain line
// ends, whichever byte-order mark it has.
func ReadText(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	content, err := io.ReadAll(transform.NewReader(io.LimitReader(f, largestFile+1), unicode.BOMOverride(encoding.Nop.NewDecoder())))
	if err != nil {
		return nil, err
	}
	if len(content) > largestFile {
		return nil, fmt.Errorf("%s: the file is over %d MB, too large for settings; is it the right file?", path, largestFile>>20)
	}
	content = bytes.ReplaceAll(bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	for i, line := range bytes.Split(content, []byte("\n")) {
		if !utf8.Valid(line) || bytes.IndexByte(line, 0) >= 0 {
			return nil, fmt.Errorf("%s:%d: the text is not UTF-8; save the file as UTF-8", path, i+1)
		}
	}
	return content, nil
}

func readFile(path string) (*file, error) {
	content, err := ReadText(path)
	if err != nil {
		return nil, err
	}
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if format != "toml" && format != "json" {
		format = "yaml"
	}
	return &file{path, format, content}, nil
}

// load gives the file to viper, after checking its keys. The check is made on
// the decoder's own output, since viper drops unknown keys that are empty.
func (f *file) load(v *viper.Viper, settings []Setting) error {
	decoder, err := viper.NewCodecRegistry().Decoder(f.format)
	if err != nil {
		return err
	}
	decoded := map[string]any{}
	if err := decoder.Decode(f.text, decoded); err != nil {
		return f.syntaxError(err)
	}
	if err := f.checkWhole(); err != nil {
		return err
	}
	if err := f.checkKeys(decoded, "", settings, map[string]bool{}); err != nil {
		return err
	}
	return v.MergeConfigMap(decoded)
}

var (
	yamlLine   = regexp.MustCompile(`(?s)^yaml:.*?line (\d+): (.*)`)
	yamlRepeat = regexp.MustCompile(`already defined`)
)

func (f *file) syntaxError(err error) error {
	place, message := f.path, err.Error()
	var jsonErr *json.SyntaxError
	var tomlErr *toml.DecodeError
	switch m := yamlLine.FindStringSubmatch(message); {
	case errors.As(err, &jsonErr):
		place = fmt.Sprintf("%s:%d", f.path, f.line(int(jsonErr.Offset)))
	case errors.As(err, &tomlErr):
		line, _ := tomlErr.Position()
		place = fmt.Sprintf("%s:%d", f.path, line)
	case m != nil:
		place, message = f.path+":"+m[1], m[2]
	}
	return fmt.Errorf("%s: not valid %s: %s; %s", place, strings.ToUpper(f.format), message, f.advice())
}

// slips are the faults of typed or pasted settings that the decoders' messages do not name.
var slips = []struct {
	formats string
	pattern *regexp.Regexp
	advice  string
}{
	{"yaml toml json", regexp.MustCompile("(?m)^```"), "remove the ``` fence"},
	{"yaml toml json", regexp.MustCompile(`(?m)^[^#\n]*\x{A0}`), "replace the no-break space with a plain one"},
	{"yaml toml json", regexp.MustCompile(`"[A-Za-z]:\\[^\\]`), "write the path with / for each \\"},
	{"yaml", regexp.MustCompile(`(?m)^ *\t+[^#\s]`), "indent with spaces, not the tab"},
	{"json", regexp.MustCompile(`,\s*[}\]]`), "remove the last comma"},
	{"json", regexp.MustCompile(`(?m)^[ \t]*(//|#)`), "remove the comment"},
}

// advice says how a file that does not parse might be mended.
func (f *file) advice() string {
	const general = "compare with the output of `levyfit init`"
	for _, slip := range slips {
		if at := slip.pattern.FindIndex(f.text); at != nil && strings.Contains(slip.formats, f.format) {
			return fmt.Sprintf("%s on line %d, or %s", slip.advice, f.line(at[0]), general)
		}
	}
	return general
}

func (f *file) line(offset int) int { return 1 + bytes.Count(f.text[:offset], []byte("\n")) }

// checkWhole refuses what the decoders pass over in silence: a second YAML
// document, and a key that JSON repeats.
func (f *file) checkWhole() error {
	if f.format == "toml" {
		return nil
	}
	decoder := yaml.NewDecoder(bytes.NewReader(f.text))
	var first, second any
	if err := decoder.Decode(&first); err != nil && yamlRepeat.MatchString(err.Error()) {
		return f.syntaxError(err)
	}
	if err := decoder.Decode(&second); err == nil && second != nil {
		return fmt.Errorf("%s: the file holds a second YAML document; remove the --- between them", f.path)
	}
	return nil
}

func (f *file) checkKeys(members map[string]any, section string, settings []Setting, seen map[string]bool) error {
	for _, name := range slices.Sorted(maps.Keys(members)) {
		key := joinKey(section, strings.ToLower(name))
		i := slices.IndexFunc(settings, func(s Setting) bool { return s.Key == key })
		inner, isSection := members[name].(map[string]any)
		var err error
		switch {
		case key == "$schema":
		case i < 0:
			err = unknownKey(key, settings)
		case seen[key]:
			err = fmt.Errorf("%s is given twice; remove one", key)
		case settings[i].IsSection() && isSection:
			if err := f.checkKeys(inner, key, settings, seen); err != nil {
				return err
			}
		case settings[i].IsSection() && members[name] != nil:
			err = fmt.Errorf("%s is a section; put settings such as %s under it", key, settings[i+1].Key)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", f.place(key), err)
		}
		seen[key] = true
	}
	return nil
}

// place returns "file:line" for a key, found by looking for each of its parts in turn.
func (f *file) place(key string) string {
	var offset int
	for part := range strings.SplitSeq(key, ".") {
		name := regexp.MustCompile(`(?im)^(?:[^#\n]*?[\s{,\[."'])??` + regexp.QuoteMeta(part) + `["']?[ \t]*[:=\].]`)
		found := name.FindIndex(f.text[offset:])
		if found == nil {
			return f.path
		}
		offset += found[1]
	}
	return fmt.Sprintf("%s:%d", f.path, f.line(offset))
}

// resolve makes a path from the file relative to the file's own folder.
func (f *file) resolve(path string) string {
	if path == "" || path == "-" || filepath.IsAbs(path) {
		return path
	}
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return filepath.Join(filepath.Dir(f.path), path)
}
