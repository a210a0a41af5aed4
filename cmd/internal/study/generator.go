package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/movers"
)

func flag(name string, value any) string { return fmt.Sprintf("--%s=%v", name, value) }

// generate reads the tracks that another program writes as CSV.
func generate(ctx context.Context, program string, args ...string) (*ingest.Dataset, error) {
	table, err := exec.CommandContext(ctx, program, args...).Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", program, err)
	}
	return ingest.Read(ctx, []string{"-"}, ingest.Options{Stdin: bytes.NewReader(table), Workers: 1})
}

// recordMovers returns a film with its truth. A generator, if one is named, writes the truth
// as JSON and, if asked, the turns as rows of track, time and angle.
func recordMovers(ctx context.Context, generator string, f movers.Film, withTurns bool) (data *ingest.Dataset, truth movers.Truth, err error) {
	if generator == "" {
		return f.Record()
	}
	dir, err := os.MkdirTemp("", "movers")
	if err != nil {
		return nil, truth, err
	}
	defer os.RemoveAll(dir)
	truthFile, turnsFile := filepath.Join(dir, "truth.json"), filepath.Join(dir, "turns.csv")
	args := []string{f.Case, flag("alpha", f.Alpha), flag("tracks", f.Tracks), flag("frames", f.Frames), flag("view", f.View), flag("arena", f.Arena), flag("seed", f.Seed)}
	if f.Cutoff != movers.New("", 0).Cutoff {
		args = append(args, flag("cutoff", f.Cutoff))
	}
	if withTurns {
		args = append(args, flag("turns", turnsFile))
	}
	if data, err = generate(ctx, generator, append(args, flag("truth", truthFile))...); err != nil {
		return nil, truth, err
	}
	content, err := os.ReadFile(truthFile)
	if err = errors.Join(err, json.Unmarshal(content, &truth)); err != nil {
		return nil, truth, err
	}
	if truth.Kind == "levy, then diffusive" {
		truth.Kind = "truncated"
	}
	truth.Kind, _, _ = strings.Cut(truth.Kind, ",")
	if withTurns {
		truth.Turns, err = readTurns(turnsFile, data)
	}
	return data, truth, err
}

func readTurns(path string, data *ingest.Dataset) ([][]movers.Turn, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	byID := map[string][]movers.Turn{}
	for _, line := range strings.Fields(string(content))[1:] {
		var turn movers.Turn
		id, numbers, _ := strings.Cut(line, ",")
		if _, err := fmt.Sscanf(numbers, "%g,%g", &turn.Time, &turn.Angle); err != nil {
			return nil, fmt.Errorf("the turn %q: %w", line, err)
		}
		byID[id] = append(byID[id], turn)
	}
	var turns [][]movers.Turn
	for _, t := range data.Tracks {
		turns = append(turns, byID[t.ID])
	}
	return turns, nil
}
