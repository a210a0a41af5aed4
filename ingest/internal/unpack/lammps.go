package unpack

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// These follow the page "dump command" of the LAMMPS manual.
var (
	lammpsStart = regexp.MustCompile(`^\x{FEFF}?\s*ITEM: (TIMESTEP|TIME|UNITS)\s`)
	lammpsAtoms = regexp.MustCompile(`ITEM: ATOMS (.*)`)
	tiltedBox   = regexp.MustCompile(`ITEM: BOX BOUNDS (xy|abc)`)
)

// lammpsToCSV is an awk command that lacks the names and the values of its columns. It keeps
// the current section in k, the timestep in t, and the sides of the box in L.
const lammpsToCSV = `awk -v OFS=, -v OFMT=%%.15g 'BEGIN{print "%s"} {sub(/\r/,"")} !NF{next} /ITEM:/{k=$2;n=0;next} ` +
	`k=="TIMESTEP"{t=$1} k=="BOX"{L[++n]=$2-$1} k=="ATOMS"{print %s}' FILE > tracks.csv`

// fromLAMMPS returns the advice for a dump, with a command that suits its columns.
func fromLAMMPS(start string) string {
	const again = `write it with "dump ID all custom N FILE id xu yu zu"`
	var fields []string
	if m := lammpsAtoms.FindStringSubmatch(start); m != nil {
		fields = strings.Fields(m[1])
	}
	names, values := []string{"id", "frame"}, []string{awkField(fields, "id"), "t"}
	wrapped := false
	for k, axis := range []string{"x", "y", "z"} {
		value, unwrapped := lammpsAxis(fields, axis, fmt.Sprintf("L[%d]", k+1), tiltedBox.MatchString(start))
		if value != "" {
			names, values = append(names, axis), append(values, value)
			wrapped = wrapped || !unwrapped
		}
	}
	if values[0] == "" || !slices.Contains(names, "x") {
		return "its columns give no ids with positions that can be used, so " + again + ", and give levyfit that file for the next step"
	}
	advice := "convert it with `" + fmt.Sprintf(lammpsToCSV, strings.Join(names, ","), strings.Join(values, ",")) + "`, and give the length of a timestep as --frame-interval"
	if wrapped {
		advice += "; positions will jump where they cross a periodic wall, unless you " + again
	}
	return advice
}

// lammpsAxis returns a coordinate in awk, or "". The sides of a tilted box neither scale nor unwrap it.
func lammpsAxis(fields []string, axis, side string, tilted bool) (value string, unwrapped bool) {
	field := func(name string) string { return awkField(fields, name) }
	plain, scaled, image := field(axis), field(axis+"s"), field("i"+axis)
	switch {
	case field(axis+"u") != "":
		return field(axis + "u"), true
	case tilted:
		return plain, false
	case field(axis+"su") != "":
		return field(axis+"su") + "*" + side, true
	case plain != "" && image != "":
		return plain + "+" + image + "*" + side, true
	case scaled != "" && image != "":
		return "(" + scaled + "+" + image + ")*" + side, true
	case scaled != "":
		return scaled + "*" + side, false
	}
	return plain, false
}

// awkField returns $1 for the first of the fields, and "" for a name that is none of them.
func awkField(fields []string, name string) string {
	if i := slices.Index(fields, name); i >= 0 {
		return fmt.Sprintf("$%d", i+1)
	}
	return ""
}
