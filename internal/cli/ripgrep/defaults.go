package ripgrep

import (
	"fmt"
	"os"
	"strings"
)

// configVariable names the file of default arguments.
const configVariable = "RIPGREP_CONFIG_PATH"

// readDefaults reads a file with one argument on each line.
func readDefaults(path string) (args []string, _ error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("failed to read the file specified in %s: %s: %s", configVariable, path, describe(err))
	}
	for line := range strings.Lines(string(content)) {
		line = strings.TrimSpace(line)
		if line != "" && !strings.HasPrefix(line, "#") {
			args = append(args, line)
		}
	}
	return args, nil
}
