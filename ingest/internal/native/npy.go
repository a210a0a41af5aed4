package native

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const npyMagic = "\x93NUMPY"

// An array is the content of a .npy file (numpy.lib.format).
type array struct {
	shape   []int
	fortran bool
	// fields has one element without a name, unless the array holds records. Each takes the place of an element.
	fields []column
}

var (
	npyHeader = regexp.MustCompile(`^\{\s*'descr':\s*('[^']*'|\[.*\]),\s*'fortran_order':\s*(True|False),\s*'shape':\s*\(([\d,L ]*)\)`)
	npyField  = regexp.MustCompile(`^'()([^']*)'$|\('([^']*)',\s*('?[^)]*?)'?\)`)
	npyType   = regexp.MustCompile(`^'?([<>|=])(f[48]|[iu][1248]|b1|[USV]\d{1,4})$`)
	digits    = regexp.MustCompile(`\d+`)

	errDamagedNPY = errors.New("the NumPy array is damaged or cut short; save it again with numpy.save")
	errPickle     = errors.New("the array holds pickled Python objects, which are not safe to read; for idtracker.ai run `idtrackerai_csv SESSION_FOLDER`, " +
		"or in Python numpy.save('tracks.npy', numpy.load(FILE, allow_pickle=True).item()['trajectories'])")
)

// parseArray allocates nothing by what the header claims.
func parseArray(content []byte) (*array, error) {
	if len(content) < 12 || !bytes.HasPrefix(content, []byte(npyMagic)) {
		return nil, errDamagedNPY
	}
	start, length := 10, int(binary.LittleEndian.Uint16(content[8:]))
	if content[6] > 1 {
		start, length = 12, int(binary.LittleEndian.Uint32(content[8:]))
	}
	m := npyHeader.FindSubmatch(content[start:min(len(content), start+length)])
	if m == nil || start+length > len(content) {
		return nil, errDamagedNPY
	}
	a, data, size := &array{fortran: string(m[2]) == "True"}, content[start+length:], 0
	for _, f := range npyField.FindAllSubmatch(m[1], -1) {
		kind := string(f[2]) + string(f[4])
		t := npyType.FindStringSubmatch(kind)
		if strings.HasSuffix(kind, "|O") {
			return nil, errPickle
		} else if t == nil {
			return nil, fmt.Errorf("the array's type, %.40s, is not one of plain numbers; save it as array.astype(float)", kind)
		}
		offset := size
		c, width := npyColumn(t[1] == ">", t[2], func(i int) []byte { return data[i*size+offset:] })
		if c.name, size = string(f[3]), size+width; t[2][0] != 'V' {
			a.fields = append(a.fields, c)
		}
	}
	elements := 1.0
	for _, text := range digits.FindAll(m[3], -1) {
		n, _ := strconv.ParseFloat(string(text), 64)
		a.shape, elements = append(a.shape, int(min(n, math.MaxInt32))), elements*n
	}
	if a.fields == nil || size == 0 || !(elements*float64(size) <= float64(len(data))) {
		return nil, errDamagedNPY
	}
	return a, nil
}

// npyColumn returns the reader of a type such as f8, and its width in bytes.
func npyColumn(bigEndian bool, kind string, element func(i int) []byte) (c column, width int) {
	width, _ = strconv.Atoi(kind[1:])
	word := func(b []byte) (w uint64) {
		for k, v := range b {
			if bigEndian {
				k = len(b) - 1 - k
			}
			w |= uint64(v) << (8 * k)
		}
		return w
	}
	switch kind[0] {
	case 'S', 'V':
		return column{text: func(i int) string { return string(bytes.TrimRight(element(i)[:width], "\x00")) }}, width
	case 'U':
		return column{text: func(i int) string {
			var text []rune
			for letter := range slices.Chunk(element(i)[:4*width], 4) {
				text = append(text, rune(word(letter)))
			}
			return strings.TrimRight(string(text), "\x00")
		}}, 4 * width
	}
	return column{number: func(i int) float64 {
		switch w := word(element(i)[:width]); {
		case kind == "f8":
			return math.Float64frombits(w)
		case kind == "f4": // as the decimal that it prints as: 0.04, not 0.03999999910593033
			v, _ := strconv.ParseFloat(strconv.FormatFloat(float64(math.Float32frombits(uint32(w))), 'g', -1, 32), 64)
			return v
		case kind[0] == 'i':
			return float64(int64(w<<(64-8*width)) >> (64 - 8*width))
		default:
			return float64(w)
		}
	}}, width
}

// at returns the number with some indices.
func (a *array) at(indices ...int) float64 {
	place := 0
	for k := range indices {
		if a.fortran {
			k = len(indices) - 1 - k
		}
		place = place*a.shape[k] + indices[k]
	}
	return a.fields[0].number(place)
}
