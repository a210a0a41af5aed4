package config

import (
	"strings"
	"testing"

	"github.com/spf13/viper"
)

func TestSyntaxErrorsNameTheSlip(t *testing.T) {
	for _, c := range [][3]string{
		{"yaml", "```yaml\nseed: 1\n```\n", "fence on line 1"},
		{"yaml", "input:\n\tmax_gap: 2\n", "tab on line 2"},
		{"yaml", "seed: 1\ninputs: [\"C:\\data\\a.csv\"]\n", `each \ on line 2`},
		{"toml", "\nseed =\u00a01\n", "no-break space with a plain one on line 2"},
		{"json", "{\n\"seed\": 1,\n}", "last comma on line 2"},
		{"json", "// mine\n{}", "comment on line 1"},
	} {
		f := &file{"a", c[0], []byte(c[1])}
		if err := f.load(viper.New(), nil); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q: error = %v, want it to contain %q", c[1], err, c[2])
		}
	}
}
