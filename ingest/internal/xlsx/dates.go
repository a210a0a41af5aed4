package xlsx

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// dateMark is how markDates makes dates and times display.
const dateMark = "\uE000"

// dateSystem turns a workbook's counts of days into text.
type dateSystem struct {
	used  bool // by any style
	epoch time.Time
}

// markDates restyles the workbook in memory, so that a date or time displays as
// dateMark and anything else as stored. A date differs from a number only by its
// style, which excelize's row stream does not give in any other way.
func markDates(f *excelize.File) (dateSystem, error) {
	d := dateSystem{epoch: time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)}
	props, err := f.GetWorkbookProps()
	if err != nil || f.Styles == nil || f.Styles.CellXfs == nil {
		return d, err
	}
	if props.Date1904 != nil && *props.Date1904 {
		d.epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	codes := map[int]string{}
	if f.Styles.NumFmts != nil {
		for _, format := range f.Styles.NumFmts.NumFmt {
			codes[format.NumFmtID] = format.FormatCode
		}
	}
	var dated []int
	for i, style := range f.Styles.CellXfs.Xf {
		if style.NumFmtID != nil && isDateFormat(*style.NumFmtID, codes) {
			dated = append(dated, i)
		}
		f.Styles.CellXfs.Xf[i].NumFmtID = new(0)
	}
	if d.used = len(dated) > 0; !d.used {
		return d, nil
	}
	literal := `"` + dateMark + `"`
	marked, err := f.NewStyle(&excelize.Style{CustomNumFmt: new(literal + ";" + literal + ";" + literal)})
	if err != nil {
		return d, err
	}
	for _, i := range dated {
		f.Styles.CellXfs.Xf[i].NumFmtID = f.Styles.CellXfs.Xf[marked].NumFmtID
	}
	return d, nil
}

// notDatePart matches the literals, colours and locales of a number format.
var notDatePart = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*[^\]hms][^\]]*\]`)

// isDateFormat knows the built-in formats by their numbers in ECMA-376.
func isDateFormat(id int, codes map[int]string) bool {
	if code, custom := codes[id]; custom {
		return strings.ContainsAny(notDatePart.ReplaceAllString(strings.ToLower(code), ""), "ymdhs")
	}
	return 14 <= id && id <= 22 || 27 <= id && id <= 36 || 45 <= id && id <= 47 || 50 <= id && id <= 58 || 71 <= id && id <= 81
}

// format writes a count of days as an ISO date and time, to the millisecond that
// Excel keeps. Under ten years, the count is a clock time or a duration.
func (d dateSystem) format(stored string) string {
	days, err := strconv.ParseFloat(stored, 64)
	if err != nil || !(math.Abs(days) < 3e6) {
		return stored
	}
	if days >= 3653 {
		return time.UnixMilli(d.epoch.UnixMilli() + int64(math.Round(days*86400e3))).UTC().Format("2006-01-02 15:04:05.000")
	}
	sign, micros := "", int64(math.Round(days*86400e6))
	if micros < 0 {
		sign, micros = "-", -micros
	}
	return fmt.Sprintf("%s%02d:%02d:%02d.%06d", sign, micros/3600e6, micros/60e6%60, micros/1e6%60, micros%1e6)
}
