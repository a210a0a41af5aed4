package text

import (
	"bytes"
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/table"
)

// notation says how a file writes its numbers.
type notation struct {
	// mark is the decimal mark, or 0 while no number has shown it.
	mark byte
	// grouped lists the columns in which the other mark alone is known to
	// separate thousands; chosen says that it does so in all.
	grouped []int
	chosen  bool
	// assumed is set if only the separator speaks for the mark.
	assumed bool
}

// accepts reports whether a number, readable with n.mark, can mean nothing else.
func (n notation) accepts(text []byte, column int) bool {
	return n.chosen || has(text, n.mark) || !has(text, otherMark(n.mark)) || slices.Contains(n.grouped, column)
}

// refusal explains why a number cannot be read in this notation.
func (n notation) refusal(line int, c table.Column, text []byte) error {
	if n.mark != 0 && !readable(text, n.mark) {
		name := map[byte]string{'.': "point", ',': "comma"}[n.mark]
		return table.Errorf(line, "column %q holds %.40q, but the file is read with a decimal %s; write all numbers one way, or correct input.decimal",
			c.Name, text, name)
	}
	return table.Errorf(line, "column %q holds %.40q, which is ambiguous: the mark could start the decimals or separate thousands; "+
		"name the file's decimal mark with --set input.decimal=point or --set input.decimal=comma", c.Name, text)
}

// evidence is what the numbers of one column say about the decimal mark.
type evidence struct {
	// sure counts the numbers that need a point and those that need a comma;
	// unsure, those like 1.234 and 1,234.
	sure, unsure [2]int
	// bothMarks is set by a number like 1,234.5, hundreds by one like 987, and
	// tens by one like 12.345.
	bothMarks, hundreds, tens bool
}

func (e *evidence) add(text []byte) {
	point, comma := readable(text, '.'), readable(text, ',')
	_, unsigned := appendSign(make([]byte, 0, 1), text)
	for i, mark := range []byte{'.', ','} {
		switch {
		case !has(text, mark):
		case point && comma:
			e.unsure[i]++
			e.tens = e.tens || leadingDigits(unsigned) > 1
		case readable(text, mark):
			e.sure[i]++
			e.bothMarks = e.bothMarks || has(text, otherMark(mark))
		}
	}
	e.hundreds = e.hundreds || point && len(unsigned) == 3 && leadingDigits(unsigned) == 3
}

// crossesThousand reports whether the column reads like 987, 1.012, 1.040.
func (e *evidence) crossesThousand() bool {
	return e.hundreds && !e.tens && e.unsure != [2]int{}
}

// survey finds the notation from the numbers that req reads in data.
func survey(s syntax, req table.Request, data []byte) notation {
	if !has(data, '.') && (!has(data, ',') || s.sep == ',' && !has(data, '"')) {
		return notation{}
	}
	columns := make([]evidence, len(req.Numbers))
	var cells [][]byte
	var scratch []byte
	for len(data) > 0 {
		if s.isComment(data) {
			_, data = cutLine(data)
			continue
		}
		cells, data = s.record(cells[:0], data)
		for i, c := range req.Numbers {
			if c.Index < len(cells) && bytes.ContainsAny(cells[c.Index], "0123456789") {
				number, _ := cutHemisphere(content(cells[c.Index], &scratch), c.Hemispheres)
				columns[i].add(number)
			}
		}
	}
	return weigh(s, req, columns)
}

func weigh(s syntax, req table.Request, columns []evidence) notation {
	var n notation
	var sure, unsure [2]int
	doubt := false
	for i, e := range columns {
		for m := range sure {
			sure[m] += e.sure[m]
			unsure[m] += e.unsure[m]
		}
		if e.bothMarks {
			n.grouped = append(n.grouped, req.Numbers[i].Index)
		}
		doubt = doubt || s.sep != ',' && e.crossesThousand()
	}
	switch {
	case sure[1] > sure[0]:
		n.mark = ','
	case sure[0] > 0:
		n.mark = '.'
	case doubt:
	case unsure[0] > 0 && unsure[1] == 0:
		n.mark = '.'
	case unsure[1] > 0 && unsure[0] == 0 && s.sep == ';':
		n.mark, n.assumed = ',', true
	}
	return n
}
