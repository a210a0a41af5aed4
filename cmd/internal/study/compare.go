package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/cmd/internal/compare"
	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/stored"
	"github.com/levyfit/levyfit/internal/quantity"
)

func compareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare",
		Short: "Count how often compare finds a planted difference in α or in rests, and one between equal movers",
		Args:  cobra.NoArgs,
	}
	equal := cmd.Flags().Int("equal", 60, "data sets of each walk")
	planted := cmd.Flags().Int("planted", 12, "data sets of each changed walk")
	short := cmd.Flags().Int("short", 30, "data sets of each walk whose tracks are a fifth as long")
	workers := cmd.Flags().Int("workers", 0, "data sets analysed at once, or 0 for one a core")
	keep := cmd.Flags().String("keep", "", "`folder` that keeps the analyses; those in it already are used as they are")
	cmd.RunE = func(cmd *cobra.Command, _ []string) (err error) {
		dir := *keep
		if dir == "" {
			if dir, err = os.MkdirTemp("", "levyfit-study"); err != nil {
				return err
			}
			defer os.RemoveAll(dir)
		}
		tailed := config.Walk{Dim: 2, Law: "lomax", Alpha: 0.4, Mu: 1, Kappa: 2, Speed: 1, Start: "stationary"}
		lighter, resting := tailed, tailed
		lighter.Alpha, resting.Law, resting.Rest = 0.6, "exponential", 0.5
		lazier := resting
		lazier.Rest = 0.6
		usual := config.Recording{Tracks: 200, Frames: 500, FrameInterval: 0.2, Noise: 0.01}
		brief := usual
		brief.Frames /= 5
		for _, p := range []struct {
			key           string
			same, planted config.Walk
		}{{"alpha", tailed, lighter}, {"rest_share", resting, lazier}} {
			same, err := analysePool(cmd.Context(), filepath.Join(dir, p.key+"-equal"), p.same, usual, 1, max(0, *equal), *workers)
			if err != nil {
				return err
			}
			other, err := analysePool(cmd.Context(), filepath.Join(dir, p.key+"-planted"), p.planted, usual, 1001, max(0, *planted), *workers)
			if err != nil {
				return err
			}
			shorter, err := analysePool(cmd.Context(), filepath.Join(dir, p.key+"-short"), p.same, brief, 2001, max(0, *short), *workers)
			if err != nil {
				return err
			}
			err = errors.Join(
				printFindings("equal conditions", same, nil, nil),
				printFindings("equal movers with shorter tracks", same, shorter, nil),
				printFindings("changed movers", same, other, []string{p.key}),
			)
			if err != nil {
				return err
			}
		}
		return nil
	}
	return cmd
}

// printFindings draws two conditions at random from their pools, many times over, and prints how often they are found to differ in
// some quantities, or in each. Without a second pool, both come from the first.
func printFindings(title string, first, second []*pipeline.Results, keys []string) error {
	const groupings = 2000
	if keys == nil {
		keys = append(quantity.Keys(), "any")
	}
	rows := map[string]string{}
	header := "| " + title + " differ in |"
	rng := rand.New(rand.NewPCG(1, 0))
	for _, n := range [][2]int{{1, 1}, {5, 1}, {3, 3}, {6, 6}} {
		if len(first) < n[0]+n[1] || second != nil && len(second) < n[1] {
			continue
		}
		found := map[string]int{}
		for range groupings {
			for _, pool := range [][]*pipeline.Results{first, second} {
				rng.Shuffle(len(pool), func(i, j int) { pool[i], pool[j] = pool[j], pool[i] })
			}
			treated := second
			if second == nil {
				treated = first[n[0]:]
			}
			if err := countFindings(found, first[:n[0]], treated[:n[1]]); err != nil {
				return err
			}
		}
		header += fmt.Sprintf(" %d and %d |", n[0], n[1])
		for _, key := range keys {
			if tested := found[key+" tested"]; tested >= groupings/10 {
				rows[key] += fmt.Sprintf(" %.1f%% |", 100*float64(found[key])/float64(tested))
			} else {
				rows[key] += " – |"
			}
		}
	}
	fmt.Printf("%s\n%s|\n", header, strings.Repeat("|---", strings.Count(header, "|")-1))
	for _, key := range keys {
		if strings.Trim(rows[key], " |–") != "" {
			fmt.Printf("| %s |%s\n", strings.Replace(key, "any", "any, after Holm", 1), rows[key])
		}
	}
	fmt.Println()
	return nil
}

func countFindings(counts map[string]int, control, treated []*pipeline.Results) error {
	var sets []stored.DataSet
	for condition, pool := range [][]*pipeline.Results{control, treated} {
		for i, r := range pool {
			sets = append(sets, stored.DataSet{Condition: strconv.Itoa(condition), Replicate: strconv.Itoa(i), Results: r})
		}
	}
	c, err := compare.Conditions(sets, compare.Options{})
	if err != nil {
		return err
	}
	survives := 0
	counts["any tested"]++
	for _, k := range c.Contrasts {
		if k.PValue != nil {
			counts[k.Quantity+" tested"]++
		}
		if k.Differs {
			counts[k.Quantity]++
		}
		if k.Differs && *k.Adjusted < 0.05 {
			survives = 1
		}
	}
	counts["any"] += survives
	return nil
}
