package native

import (
	"regexp"
	"strconv"
)

// A literal is a Python value in the header of a NumPy array: a string or a bare word,
// or else the items of a list, tuple or dictionary. Those of a dictionary are keys and values in turn.
type literal struct {
	text   string
	items  []literal
	isList bool
}

var literalToken = regexp.MustCompile(`^[\s,:]*('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\w+|[\[\](){}])`)

func opens(token string) bool  { return token == "(" || token == "[" || token == "{" }
func closes(token string) bool { return token == ")" || token == "]" || token == "}" }

// parseLiteral reads the value at the start of text, which is depth brackets deep.
func parseLiteral(text string, depth int) (l literal, rest string, ok bool) {
	token, rest := nextToken(text)
	switch {
	case token == "" || closes(token) || depth > maxDepth:
		return l, "", false
	case !opens(token):
		return literal{text: unquote(token)}, rest, true
	}
	for l.isList = true; ; {
		if token, after := nextToken(rest); closes(token) {
			return l, after, true
		}
		var item literal
		if item, rest, ok = parseLiteral(rest, depth+1); !ok {
			return l, "", false
		}
		l.items = append(l.items, item)
	}
}

func nextToken(text string) (token, rest string) {
	m := literalToken.FindStringSubmatch(text)
	if m == nil {
		return "", ""
	}
	return m[1], text[len(m[0]):]
}

// unquote undoes Python's repr of a string, whose escapes are also Go's.
func unquote(token string) string {
	quote := token[0]
	if quote != '\'' && quote != '"' {
		return token
	}
	var text []rune
	for rest := token[1 : len(token)-1]; rest != ""; {
		letter, _, tail, err := strconv.UnquoteChar(rest, quote)
		if err != nil {
			return token
		}
		text, rest = append(text, letter), tail
	}
	return string(text)
}

// value returns that of a key in a dictionary.
func (l literal) value(key string) literal {
	for i := 0; i+1 < len(l.items); i += 2 {
		if l.items[i].text == key {
			return l.items[i+1]
		}
	}
	return literal{}
}
