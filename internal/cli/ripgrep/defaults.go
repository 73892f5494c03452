package ripgrep

import (
	"os"
	"strings"
)

// configVariable names the file of default arguments.
const configVariable = "RIPGREP_CONFIG_PATH"

// A defaultsUse is what has come of the file of defaults. Its path is empty if none was read.
type defaultsUse struct {
	path string
	args []string
	err  error
}

// readDefaults reads a file with one argument on each line. One that cannot be read does not end the run.
func readDefaults(path string) defaultsUse {
	content, err := os.ReadFile(path)
	d := defaultsUse{path: path, err: err}
	for line := range strings.Lines(string(content)) {
		line = strings.TrimSpace(line)
		if line != "" && !strings.HasPrefix(line, "#") {
			d.args = append(d.args, line)
		}
	}
	return d
}
