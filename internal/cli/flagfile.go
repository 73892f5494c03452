package cli

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// flagFiles has the contents of the files that flags name. Each is read once, as it may be a pipe.
type flagFiles map[string]string

func (f flagFiles) read(path string) (string, error) {
	if content, known := f[path]; known {
		return content, nil
	}
	var (
		content []byte
		err     error
	)
	if path == stdinOperand {
		content, err = io.ReadAll(os.Stdin)
	} else {
		content, err = os.ReadFile(path)
	}
	if err != nil {
		return "", fmt.Errorf("%s: %s", path, fsys.Describe(err))
	}
	f[path] = string(content)
	return f[path], nil
}

func splitLines(text string) []string {
	if text == "" {
		return nil
	}
	return strings.Split(strings.TrimSuffix(text, "\n"), "\n")
}
