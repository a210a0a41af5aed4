package text

import (
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
)

// Options overrides what Open would find out by itself. The names are those of
// the settings; "" and "auto" leave a choice to Open.
type Options struct {
	Separator, Decimal, Encoding string
	SkipLines                    int
	// Grid marks text made from a spreadsheet. Its cells cannot have shifted,
	// so its rows may differ in width.
	Grid bool
}

var (
	separators   = map[string]byte{"": 0, "auto": 0, "comma": ',', "semicolon": ';', "tab": '\t', "space": ' ', "pipe": '|'}
	decimalMarks = map[string]byte{"": 0, "auto": 0, "point": '.', "comma": ','}
)

// Validate reports the first option that has no meaning.
func (o Options) Validate() error {
	if _, ok := separators[o.Separator]; !ok {
		return fmt.Errorf("separator must be auto, comma, semicolon, tab, space or pipe, not %q", o.Separator)
	}
	if _, ok := decimalMarks[o.Decimal]; !ok {
		return fmt.Errorf("decimal must be auto, point or comma, not %q", o.Decimal)
	}
	if o.SkipLines < 0 {
		return fmt.Errorf("skip_lines must not be negative, but is %d", o.SkipLines)
	}
	_, err := o.encoding()
	return err
}

// codePages has the Windows names that the standard indexes lack.
var codePages = map[string]string{"cp874": "windows-874", "cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5"}

// encoding returns the chosen encoding, or nil if none was.
func (o Options) encoding() (encoding.Encoding, error) {
	name := strings.ToLower(o.Encoding)
	if name == "" || name == "auto" {
		return nil, nil
	}
	if usual, ok := codePages[name]; ok {
		name = usual
	}
	if e, err := htmlindex.Get(name); err == nil && e != encoding.Replacement {
		return e, nil
	}
	if e, err := ianaindex.IANA.Encoding(name); err == nil && e != nil {
		return e, nil
	}
	return nil, fmt.Errorf("encoding %q is unknown; give a name such as utf-8, windows-1251, shift_jis or gbk", o.Encoding)
}
