package words

import (
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the choice that a name was most likely meant to be, and how many letters
// differ. Case and punctuation do not count. A key in the wrong section, as before a dot, is one letter off.
func Nearest(name string, choices []string) (nearest string, letters int) {
	last := func(key string) string { return bare(key[strings.LastIndex(key, ".")+1:]) }
	var least int
	for i, choice := range choices {
		halves := min(2*levenshtein.ComputeDistance(bare(name), bare(choice)), 1+2*levenshtein.ComputeDistance(last(name), last(choice)))
		if len(bare(name)) > 2 && strings.HasPrefix(bare(choice), bare(name)) {
			halves = min(halves, 3) // an abbreviation
		}
		if i == 0 || halves < least {
			nearest, least = choice, halves
		}
	}
	return nearest, (least + 1) / 2
}

func bare(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, s)
}
