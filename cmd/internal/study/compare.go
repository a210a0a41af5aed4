package main

import (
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
		Short: "Count how often compare finds a planted difference in α or in rests, and one between equal conditions",
		Args:  cobra.NoArgs,
	}
	equal := cmd.Flags().Int("equal", 60, "data sets of each walk")
	planted := cmd.Flags().Int("planted", 12, "data sets of each changed walk")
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
		for _, p := range []struct {
			key           string
			same, planted config.Walk
		}{{"alpha", tailed, lighter}, {"rest_share", resting, lazier}} {
			same, err := analysePool(cmd.Context(), filepath.Join(dir, p.key+"-equal"), p.same, 1, max(0, *equal), *workers)
			if err != nil {
				return err
			}
			other, err := analysePool(cmd.Context(), filepath.Join(dir, p.key+"-planted"), p.planted, 1001, max(0, *planted), *workers)
			if err != nil {
				return err
			}
			if err := printFindings(same, other, p.key); err != nil {
				return err
			}
		}
		return nil
	}
	return cmd
}

// printFindings draws conditions from the pools at random, many times over. The pools differ in one quantity.
func printFindings(same, other []*pipeline.Results, changed string) error {
	const groupings = 2000
	designs, rows := [][2]int{{1, 1}, {5, 1}, {3, 3}, {6, 6}}, map[string]string{}
	keys := append(quantity.Keys(), "any")
	header, planted := "| equal conditions differ in |", "| *a planted difference in "+changed+" is found* |"
	rng := rand.New(rand.NewPCG(1, 0))
	for _, n := range designs {
		if len(same) < n[0]+n[1] || len(other) < n[1] {
			continue
		}
		byChance, found := map[string]int{}, map[string]int{}
		for range groupings {
			for _, pool := range [][]*pipeline.Results{same, other} {
				rng.Shuffle(len(pool), func(i, j int) { pool[i], pool[j] = pool[j], pool[i] })
			}
			if err := countFindings(byChance, same[:n[0]], same[n[0]:][:n[1]]); err != nil {
				return err
			}
			if err := countFindings(found, same[:n[0]], other[:n[1]]); err != nil {
				return err
			}
		}
		header += fmt.Sprintf(" %d and %d |", n[0], n[1])
		planted += fmt.Sprintf(" %.0f%% |", 100*float64(found[changed])/groupings)
		for _, key := range keys {
			if tested := byChance[key+" tested"]; tested >= groupings/10 {
				rows[key] += fmt.Sprintf(" %.1f%% |", 100*float64(byChance[key])/float64(tested))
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
	fmt.Print(planted, "\n\n")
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
