package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// AfterStep is called after each change on the disk, so that tests can see all that a kill can leave.
var AfterStep = func() {}

// rename is a variable so that tests can deny it.
var rename = os.Rename

// Move renames a file, over any that has the new name.
func Move(from, to string) error {
	defer AfterStep()
	return rename(from, to)
}

// Remove removes a file, if it is there.
func Remove(path string) error {
	err := os.Remove(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	AfterStep()
	return err
}

// discard removes temporary files. Nothing reads one that stays, and the next holder sweeps it away.
func discard(names ...string) {
	for _, name := range names {
		if name != "" {
			_ = Remove(name)
		}
	}
}

// Backup renames a file to NAME.bak, or to the first of NAME.bak2, NAME.bak3, … that is free, and returns that name.
func Backup(path string) (string, error) {
	name := path + ".bak"
	for n := 2; exists(name); n++ {
		name = fmt.Sprintf("%s.bak%d", path, n)
	}
	return name, unreplaced(path, Move(path, name))
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
