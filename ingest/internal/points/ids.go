package points

import (
	"strings"
	"unicode/utf8"
)

// idCodes numbers track ids in order of appearance, and counts their rows.
// Hashing is the slow way to find an id, so two others are tried first.
type idCodes struct {
	names  []string
	counts []int
	// byNumber has the code plus 1 of ids that are small whole numbers.
	byNumber []int32
	byName   map[string]int32
	// follower has the id that last came after each. It is the next one again,
	// whether a file is written track by track or frame by frame.
	follower []int32
	last     int32
}

func (c *idCodes) code(id []byte) (code int32) {
	if n, ok := smallNumber(id); ok {
		if n >= len(c.byNumber) {
			c.byNumber = append(c.byNumber, make([]int32, n+1-len(c.byNumber))...)
		}
		if c.byNumber[n] == 0 {
			c.byNumber[n] = c.add(id) + 1
		}
		code = c.byNumber[n] - 1
	} else {
		code = c.named(id)
	}
	c.counts[code]++
	return code
}

func (c *idCodes) named(id []byte) int32 {
	if c.byName == nil {
		c.byName = map[string]int32{}
	} else if guess := c.follower[c.last]; c.names[guess] == string(id) {
		c.last = guess
		return guess
	}
	code, known := c.byName[string(id)]
	if !known {
		code = c.add(id)
		c.byName[c.names[code]] = code
	}
	c.follower[c.last], c.last = code, code
	return code
}

func (c *idCodes) add(id []byte) int32 {
	code := int32(len(c.names))
	c.names, c.counts, c.follower = append(c.names, string(id)), append(c.counts, 0), append(c.follower, code)
	return code
}

// smallNumber reads up to six digits. It leaves out 07, which is not the id 7.
func smallNumber(id []byte) (n int, ok bool) {
	if len(id) == 0 || len(id) > 6 || len(id) > 1 && id[0] == '0' {
		return 0, false
	}
	for _, c := range id {
		if c-'0' >= 10 {
			return 0, false
		}
		n = n*10 + int(c-'0')
	}
	return n, true
}

// validText reads an id that is not UTF-8 as Latin-1, which keeps it distinct in JSON.
func validText(id string) string {
	if utf8.ValidString(id) {
		return id
	}
	var b strings.Builder
	for _, c := range []byte(id) {
		b.WriteRune(rune(c))
	}
	return b.String()
}
