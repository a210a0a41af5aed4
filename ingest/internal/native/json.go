package native

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
)

var (
	jsonStart = regexp.MustCompile(`^(\{\s*(["}]|$)|\[\s*([\[\]{"\d-]|$))`)
	// jsonMark matches a bracket, or a string, in which brackets do not count.
	jsonMark = regexp.MustCompile(`[\[\]{}]|"(?:[^"\\]|\\.)*"?`)
)

// isJSON reports whether the start of a file holds JSON and nothing else. A table may have JSON for a title.
func isJSON(start []byte) bool {
	for jsonStart.Match(start) {
		if start = bytes.TrimSpace(afterValue(start)); len(start) == 0 {
			return true
		}
	}
	return false
}

// afterValue returns what follows the bracket that closes the first, or nil. The JSON need not be sound.
func afterValue(text []byte) []byte {
	depth := 0
	for _, mark := range jsonMark.FindAllIndex(text, -1) {
		switch text[mark[0]] {
		case '{', '[':
			depth++
		case '}', ']':
			depth--
		}
		if depth == 0 {
			return text[mark[1]:]
		}
	}
	return nil
}

// An object is a JSON object. Unlike a struct, it tells the key X from x.
type object map[string]json.RawMessage

// get decodes the value of a key, if there is one.
func (o object) get(key string, into any) error {
	if o[key] != nil && json.Unmarshal(o[key], into) != nil {
		return fmt.Errorf("%q holds the wrong kind of value, %.40q", key, o[key])
	}
	return nil
}

// need is get for a key that must be there.
func (o object) need(key string, into any) error {
	if o[key] == nil {
		return fmt.Errorf("it has no %q, in lower case", key)
	}
	return o.get(key, into)
}

// several is a JSON value that may be given alone or in an array.
type several[T any] []T

func (s *several[T]) UnmarshalJSON(text []byte) error {
	if bytes.HasPrefix(text, []byte("[")) {
		return json.Unmarshal(text, (*[]T)(s))
	}
	*s = make([]T, 1)
	return json.Unmarshal(text, &(*s)[0])
}
