package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	. "github.com/levyfit/levyfit/internal/testutil"
)

var (
	shellBlock = regexp.MustCompile("(?s)```sh\n(.*?)```")
	link       = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`)
	heading    = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInSlug  = regexp.MustCompile(`[^\pL\pN _-]`)
)

func pages(t *testing.T) []string {
	t.Helper()
	return append(Must(filepath.Glob(filepath.Join(Root(t), "docs", "*.md"))), filepath.Join(Root(t), "README.md"))
}

// commandsOf returns a page's levyfit commands as script lines.
func commandsOf(page string) (script string) {
	for _, block := range shellBlock.FindAllStringSubmatch(strings.ReplaceAll(page, "\r", ""), -1) {
		for line := range strings.Lines(strings.ReplaceAll(block[1], "\\\n", " ")) {
			command, output, redirected := strings.Cut(strings.TrimSpace(line), " > ")
			if !strings.HasPrefix(command, "levyfit ") {
				continue
			}
			if script += "exec " + command + "\n"; redirected {
				script += "cp stdout " + output + "\n"
			}
		}
	}
	return script
}

// Each page's commands run in order, after common.txt and the page's own set-up in
// testdata/manual.
func TestTheManualsCommandsRun(t *testing.T) {
	dir := t.TempDir()
	for _, path := range pages(t) {
		commands := commandsOf(string(Must(os.ReadFile(path))))
		if commands == "" {
			continue
		}
		page := strings.TrimSuffix(filepath.Base(path), ".md")
		own, _ := os.ReadFile(filepath.Join("testdata", "manual", page+".txt")) // most pages need none
		script := "env PAGES=$ROOT/cmd/levyfit/testdata/manual\n" + string(Must(os.ReadFile("testdata/manual/common.txt"))) + string(own) + commands
		if err := os.WriteFile(filepath.Join(dir, page+".txtar"), []byte(script), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	runScripts(t, dir)
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	for _, path := range pages(t) {
		for _, l := range link.FindAllStringSubmatch(string(Must(os.ReadFile(path))), -1) {
			target := filepath.Join(filepath.Dir(path), l[1])
			if l[1] == "" {
				target = path
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", filepath.Base(path), err)
			} else if l[2] != "" && !hasAnchor(string(Must(os.ReadFile(target))), l[2]) {
				t.Errorf("%s: %s has no heading #%s", filepath.Base(path), filepath.Base(target), l[2])
			}
		}
	}
}

func hasAnchor(page, anchor string) bool {
	for _, h := range heading.FindAllStringSubmatch(page, -1) {
		if strings.ReplaceAll(notInSlug.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == anchor {
			return true
		}
	}
	return false
}
