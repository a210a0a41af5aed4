package cell

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// ID returns the id in a cell, or nil if the cell is Missing. A whole number
// loses the ".0" or ".00" that it gains in a column of floats.
func ID(text []byte) []byte {
	text = Visible(text)
	if Missing(text) {
		return nil
	}
	if n := len(bytes.TrimRight(text, "0")) - 1; n > 0 && text[n] == '.' && len(bytes.TrimLeft(text[:n], "-0123456789")) == 0 {
		return text[:n]
	}
	return text
}

// Visible returns a cell as a reader sees it: trimmed, with a plain space for every other kind,
// and without marks of no width. It allocates only for text beyond ASCII.
func Visible(text []byte) []byte {
	if !IsASCII(text) && utf8.Valid(text) {
		text = bytes.Map(visibleRune, text)
	}
	return bytes.TrimSpace(text)
}

func visibleRune(r rune) rune {
	switch {
	case unicode.Is(unicode.Zs, r):
		return ' '
	case unicode.Is(unicode.Cf, r) && !unicode.Is(unicode.Join_Control, r): // joiners change the shapes of letters
		return -1
	}
	return r
}

// IsASCII reports whether every byte of a cell is.
func IsASCII(text []byte) bool {
	for _, c := range text {
		if c >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
