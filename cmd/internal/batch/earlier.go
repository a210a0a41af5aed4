package batch

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
)

// earlierFolder, in the stateFolder, keeps the last summary from when it turns false until there is a new one.
const earlierFolder = "earlier"

// withdrawSummary moves the summary to the earlierFolder. The caller has claimed the summary.
func withdrawSummary(out string) error {
	whole := exists(out, SummaryFile)
	earlier := filepath.Join(out, stateFolder, earlierFolder)
	if whole {
		if err := remove(earlier, summaryFiles...); err != nil {
			return err
		}
	}
	for _, name := range summaryFiles {
		if !exists(out, name) || summaryFolder(out, false).Check(name) != nil {
			continue
		}
		if err := withdraw(out, earlier, name); err != nil {
			return err
		}
	}
	return nil
}

// withdraw moves a file of the summary from out to earlier. If that has one, this is of a summary that was never finished.
func withdraw(out, earlier, name string) error {
	if exists(earlier, name) {
		return remove(out, name)
	}
	err := os.MkdirAll(earlier, 0o777)
	if err == nil {
		err = atomicfile.Move(filepath.Join(out, name), filepath.Join(earlier, name))
	}
	if err != nil {
		return fmt.Errorf("%w; it is out of date, so close any program that has it open, and run the command again", err)
	}
	return nil
}

// dropEarlier removes the summary that a new one has replaced. One that stays is only out of date.
func dropEarlier(out string) {
	earlier := filepath.Join(out, stateFolder, earlierFolder)
	_ = remove(earlier, summaryFiles...)
	_ = os.Remove(earlier) // fails unless it is empty
}

// Remains says what an interrupted batch or merge has left in its output folder.
func Remains(out string) string {
	const resume = "finished data sets are kept, and the same command does the rest"
	earlier := filepath.Join(out, stateFolder, earlierFolder)
	switch {
	case !exists(out, stateFolder):
		return "nothing was changed"
	case exists(out, SummaryFile):
		return fmt.Sprintf("the earlier summary is still in %s; %s", out, resume)
	case exists(earlier, SummaryFile):
		return fmt.Sprintf("the earlier summary and index were moved to %s, since their results are being replaced; %s", earlier, resume)
	}
	return fmt.Sprintf("%s has no summary yet; %s", out, resume)
}
