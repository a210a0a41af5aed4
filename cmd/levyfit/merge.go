package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/cmd/internal/batch"
)

func mergeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "merge DIR...",
		Short:   "Join the shards of a batch, and write its summary",
		Example: "  levyfit merge results\n  levyfit merge shard-1 shard-2 shard-3 --out results",
		Args:    cobra.MinimumNArgs(1),
	}
	out := cmd.Flags().String("out", "", "`folder` for the whole batch (default: the first DIR)")
	strict, force := strictBatchFlag(cmd), forceFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, dirs []string) error {
		into := cmp.Or(*out, dirs[0])
		rows, err := batch.Merge(cmd.Context(), dirs, into, *force)
		if err != nil {
			return unlessInterrupted(cmd, into, err)
		}
		return concludeBatch(cmd, rows, into, batch.Shard{}, *strict)
	}
	return cmd
}
