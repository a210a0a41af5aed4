package check

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/internal/quantity"
	"github.com/levyfit/levyfit/internal/warning"
)

// ReadExpectations reads a YAML or JSON file. Whatever would leave something
// unchecked is an error: an unknown or repeated key, or an empty one.
func ReadExpectations(path string) (*Expectations, error) {
	content, err := config.ReadText(path)
	if err != nil {
		return nil, err
	}
	var document, second yaml.Node
	decoder := yaml.NewDecoder(bytes.NewReader(content))
	if err = decoder.Decode(&document); errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%s: the file expects nothing; add a line such as `verdict: pass`", path)
	} else if err != nil {
		return nil, fmt.Errorf("%s: not valid YAML or JSON: %s", path, strings.TrimPrefix(err.Error(), "yaml: "))
	}
	if !errors.Is(decoder.Decode(&second), io.EOF) {
		return nil, fmt.Errorf("%s: the file holds a second YAML document; remove the --- between them", path)
	}
	e := &Expectations{byName: map[string][]rule{}}
	p := &reader{path: path, byName: e.byName}
	if err := p.readRules(document.Content[0], "the file"); err != nil {
		return nil, err
	}
	e.common = p.rules
	return e, nil
}

// A reader collects the rules of a file, or of one data set in it.
type reader struct {
	path  string
	rules []rule
	// byName is nil within a data set.
	byName map[string][]rule
}

func (p *reader) errorf(at *yaml.Node, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", p.path, at.Line, fmt.Errorf(format, args...))
}

func (p *reader) add(at *yaml.Node, r rule) error {
	if slices.ContainsFunc(p.rules, func(other rule) bool { return other.name == r.name }) {
		return p.errorf(at, "%s is given twice; remove one", r.name)
	}
	p.rules = append(p.rules, r)
	return nil
}

func resolved(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

// each visits the members of a mapping. With nil keys, any key will do.
func (p *reader) each(n *yaml.Node, name string, keys []string, visit func(key string, value *yaml.Node) error) error {
	if n.Kind != yaml.MappingNode || len(n.Content) == 0 {
		example := "NAME"
		if keys != nil {
			example = keys[0]
		}
		return p.errorf(n, "%s expects nothing; it needs `key: value` pairs, with keys such as %s", name, example)
	}
	seen := map[string]bool{}
	for pair := range slices.Chunk(n.Content, 2) {
		key := pair[0].Value
		if keys != nil {
			if err := known("key", key, keys); err != nil {
				return p.errorf(pair[0], "%w", err)
			}
		}
		if seen[key] {
			return p.errorf(pair[0], "%s is given twice; remove one", key)
		}
		seen[key] = true
		if err := visit(key, resolved(pair[1])); err != nil {
			return err
		}
	}
	return nil
}

func (p *reader) readRules(n *yaml.Node, name string) error {
	keys := append([]string{"regime", "levy", "reason_code", "verdict", "law", "estimates", "segmented", "motion", "runs", "data", "formulas", "warnings"}, estimateKeys...)
	if p.byName != nil {
		keys = append(keys, "data_sets")
	}
	return p.each(n, name, keys, func(key string, value *yaml.Node) error {
		switch key {
		case "regime", "levy", "reason_code", "verdict", "law":
			return p.readChoice(value, key)
		case "estimates", "segmented", "runs":
			return p.readSection(value, key, quantity.Names(quantity.Section(key)))
		case "motion":
			return p.readSection(value, key, append([]string{"kind", "levy"}, quantity.Names(quantity.Motion)...))
		case "data":
			return p.readSection(value, key, dataKeys)
		case "formulas":
			return p.each(value, key, estimateKeys, p.readFormula)
		case "warnings":
			return p.each(value, key, []string{"present", absent, "only"}, p.readWarnings)
		case "data_sets":
			return p.each(value, key, nil, p.readDataSet)
		}
		return p.readNumber(value, "estimates", key)
	})
}

func (p *reader) readDataSet(name string, n *yaml.Node) error {
	own := &reader{path: p.path}
	err := own.readRules(n, name)
	p.byName[name] = own.rules
	return err
}

func (p *reader) readSection(n *yaml.Node, section string, keys []string) error {
	return p.each(n, section, keys, func(key string, value *yaml.Node) error {
		if choices[section+"."+key] != nil {
			return p.readChoice(value, section+"."+key)
		}
		return p.readNumber(value, section, key)
	})
}

func (p *reader) readChoice(n *yaml.Node, key string) error {
	allowed, err := p.readWords(n, key, choices[key], 1)
	if err != nil {
		return err
	}
	return p.add(n, wordRule(key, allowed))
}

func (p *reader) readFormula(key string, n *yaml.Node) error {
	r, err := formulaRule(key, n.Value)
	if err != nil {
		return p.errorf(n, "%s: %w", key, err)
	}
	return p.add(n, r)
}

// readWords reads one word, or a list of at least fewest.
func (p *reader) readWords(n *yaml.Node, kind string, choices []string, fewest int) (list []string, err error) {
	items := []*yaml.Node{n}
	if n.Kind == yaml.SequenceNode {
		items = n.Content
	}
	if len(items) < fewest || n.Kind != yaml.SequenceNode && n.Value == "" {
		return nil, p.errorf(n, "no %s is named; give one, such as %s, or a list", kind, choices[0])
	}
	for _, item := range items {
		if err := known(kind, resolved(item).Value, choices); err != nil {
			return nil, p.errorf(item, "%w", err)
		}
		list = append(list, resolved(item).Value)
	}
	return list, nil
}

func (p *reader) readWarnings(key string, n *yaml.Node) error {
	if key == "only" {
		codes, err := p.readWords(n, "warning code", warning.InResults(), 0)
		if err != nil {
			return err
		}
		return p.add(n, onlyWarningsRule(codes))
	}
	codes, err := p.readWords(n, "warning code", warning.InResults(), 1)
	for _, code := range codes {
		if err := p.add(n, warningRule(code, key)); err != nil {
			return err
		}
	}
	return err
}

func (p *reader) readNumber(n *yaml.Node, section, key string) (err error) {
	b := bound{low: math.Inf(-1), high: math.Inf(1)}
	switch {
	case n.Kind == yaml.MappingNode:
		err = p.readBound(n, key, &b)
	case n.Kind == yaml.SequenceNode && len(n.Content) == 2:
		if b.low, err = p.number(n.Content[0]); err == nil {
			b.high, err = p.number(n.Content[1])
		}
	case n.Value == "present":
	case n.Value == absent || n.Value == open:
		b.state = n.Value
	case n.Value != "" && section == "data":
		b.low, err = p.number(n)
		b.high = b.low
	default:
		err = p.errorf(n, "%s needs a range, as [0.4, 0.6], {min: 0.4} or {value: 0.5, tolerance: 0.1}; or the word present, absent or open", key)
	}
	if err != nil {
		return err
	}
	if b.low > b.high {
		return p.errorf(n, "the range of %s runs from %g down to %g; put the smaller first", key, b.low, b.high)
	}
	return p.add(n, numberRule(section, key, b))
}

func (p *reader) readBound(n *yaml.Node, name string, b *bound) error {
	given, percent := map[string]float64{}, false
	err := p.each(n, name, []string{"min", "max", "value", "tolerance", "unit"}, func(key string, value *yaml.Node) (err error) {
		if key == "unit" {
			if b.unit = value.Value; b.unit == "" {
				return p.errorf(value, "the unit of %s is empty; name it, or remove the key", name)
			}
			return nil
		}
		bare := *value
		if key == "tolerance" {
			bare.Value, percent = strings.CutSuffix(value.Value, "%")
		}
		given[key], err = p.number(&bare)
		return err
	})
	value, hasValue := given["value"]
	tolerance, hasTolerance := given["tolerance"]
	switch {
	case err != nil:
		return err
	case hasValue != hasTolerance || hasValue && len(given) > 2:
		return p.errorf(n, "%s needs either value with tolerance, or min and max", name)
	case tolerance < 0:
		return p.errorf(n, "the tolerance of %s is negative; it must be 0 or more", name)
	case percent:
		tolerance *= math.Abs(value) / 100
	}
	if hasValue {
		b.low, b.high = value-tolerance, value+tolerance
	}
	if low, ok := given["min"]; ok {
		b.low = low
	}
	if high, ok := given["max"]; ok {
		b.high = high
	}
	return nil
}

func (p *reader) number(n *yaml.Node) (float64, error) {
	v, err := strconv.ParseFloat(strings.TrimSpace(resolved(n).Value), 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, p.errorf(n, "%q is not a finite number; write one such as 0.5, or give only min or max for an open range", resolved(n).Value)
	}
	return v, nil
}
