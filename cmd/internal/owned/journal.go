package owned

import (
	"context"
	"encoding/json"
	"os"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
)

// journalFile is in a folder from before the first of its files is replaced until after the last.
const journalFile = ".levyfit.pending"

// A journal stands in for the record of a folder while that is replaced. For each name it lists
// the hashes that levyfit's file can have there: the old and the new. Commands that share a folder share its journal.
type journal map[string][]string

func (f Folder) readJournal() journal {
	var j journal
	content, _ := os.ReadFile(f.path(journalFile))
	if json.Unmarshal(content, &j) != nil || j == nil {
		return journal{} // one that cannot be read vouches for nothing
	}
	return j
}

// writeJournal replaces the journal, or removes it if it is empty.
func (f Folder) writeJournal(ctx context.Context, h *atomicfile.Hold, j journal) error {
	if len(j) == 0 {
		return atomicfile.Remove(f.path(journalFile))
	}
	content, err := json.Marshal(j)
	if err != nil {
		return err
	}
	return h.Write(ctx, atomicfile.Holding(f.path(journalFile), content))
}
