package native

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/charmap"
)

const npyMagic = "\x93NUMPY"

// mostColumns is far more than a table of tracks has. It keeps a short header from claiming endless fields.
const mostColumns = 10000

// An array is the content of a .npy file (numpy.lib.format).
type array struct {
	shape   []int
	fortran bool
	// fields has one element without a name, unless the array holds records. Each takes the place of an element.
	fields []column
	data   []byte
	// size is that of an element, in bytes.
	size int
}

var errDamagedNPY = errors.New("the NumPy array is damaged or cut short; save it again with numpy.save")

// parseArray allocates nothing by what the header claims. An array whose elements cannot
// be told apart has one field, which says why.
func parseArray(content []byte) (*array, error) {
	header, data, ok := splitNPY(content)
	descr, shape := header.value("descr"), header.value("shape")
	if !ok || !shape.isList {
		return nil, errDamagedNPY
	}
	a := &array{fortran: header.value("fortran_order").text == "True", data: data}
	var elements float64
	if a.shape, elements, ok = lengths(shape); !ok {
		return nil, errDamagedNPY
	}
	if err := a.addField("", descr); errors.Is(err, errDamagedNPY) {
		return nil, err
	} else if err != nil {
		a.fields = []column{unreadColumn(err)}
		a.size = min(1, len(a.shape)) // a list takes at least a byte an element
	}
	if a.fields == nil || a.size == 0 && elements > 1 || !(elements*float64(a.size) <= float64(len(data))) {
		return nil, errDamagedNPY
	}
	return a, nil
}

// splitNPY parses the header. Version 2 of the format gave its length four bytes, and version 3 made it UTF-8.
func splitNPY(content []byte) (header literal, data []byte, ok bool) {
	const versionAt, lengthAt = len(npyMagic), len(npyMagic) + 2
	if len(content) < lengthAt+4 || !bytes.HasPrefix(content, []byte(npyMagic)) {
		return header, nil, false
	}
	version := content[versionAt]
	start, length := lengthAt+2, int(binary.LittleEndian.Uint16(content[lengthAt:]))
	if version >= 2 {
		start, length = lengthAt+4, int(binary.LittleEndian.Uint32(content[lengthAt:]))
	}
	const longest = 100 * mostColumns
	if start+length > len(content) || length > longest {
		return header, nil, false
	}
	text := content[start : start+length]
	if version < 3 {
		text, _ = charmap.ISO8859_1.NewDecoder().Bytes(text) // every byte is a letter
	}
	header, _, ok = parseLiteral(string(text), 0)
	return header, content[start+length:], ok
}

// lengths reads a shape, and the product of its lengths.
func lengths(shape literal) (all []int, product float64, ok bool) {
	product = 1
	for _, item := range shape.items {
		n, err := strconv.ParseUint(strings.TrimSuffix(item.text, "L"), 10, 64) // Python 2 wrote 12L
		if err != nil {
			return nil, 0, false
		}
		all = append(all, int(min(n, math.MaxInt32)))
		product *= float64(n)
	}
	return all, product, true
}

// addField appends the columns of a type: one, or those of a record.
func (a *array) addField(name string, descr literal) error {
	if descr.isList {
		return a.addRecord(name, descr.items)
	} else if strings.HasPrefix(descr.text, "|O") {
		return errObjects
	}
	offset := a.size
	c, width, err := dtypeColumn(descr.text, func(i int) []byte { return a.data[i*a.size+offset:] })
	c.name = name
	a.fields = append(a.fields, c)
	a.size += width
	return err
}

// addRecord takes fields of a name, a type and perhaps a shape.
func (a *array) addRecord(prefix string, fields []literal) error {
	for _, field := range fields {
		if len(field.items) < 2 {
			return errDamagedNPY
		}
		name, descr, count := field.items[0], field.items[1], 1.0
		if len(name.items) == 2 { // a title, and the name
			name = name.items[1]
		}
		if len(field.items) > 2 {
			_, count, _ = lengths(field.items[2])
		}
		if !(float64(len(a.fields))+count <= mostColumns) {
			return fmt.Errorf("its records have more than %d values; save only the id, the time and the position", mostColumns)
		}
		before := len(a.fields)
		for k := range int(count) {
			if err := a.addField(partName(joinNames(prefix, name.text), k, int(count)), descr); err != nil {
				return err
			} else if len(a.fields) == before {
				break // an empty record
			}
		}
		if name.text == "" && strings.HasPrefix(descr.text, "|V") { // padding
			a.fields = a.fields[:before]
		}
	}
	return nil
}

func joinNames(outer, inner string) string {
	if outer == "" || inner == "" {
		return outer + inner
	}
	return outer + "_" + inner
}

var axisNames = []string{"x", "y", "z"}

func areAxes(count int) bool { return count == 2 || count == 3 }

// partName names value k of several. Two or three are taken for coordinates.
func partName(name string, k, count int) string {
	switch {
	case count == 1:
		return name
	case areAxes(count):
		return joinNames(name, axisNames[k])
	}
	return joinNames(name, strconv.Itoa(k+1))
}

// place returns that of the element with some indices.
func (a *array) place(indices ...int) (place int) {
	for k := range indices {
		if a.fortran {
			k = len(indices) - 1 - k
		}
		place = place*a.shape[k] + indices[k]
	}
	return place
}
