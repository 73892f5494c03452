package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
)

// readFile returns the content of a file that a flag names.
func readFile(path string) (string, error) {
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
		return "", fmt.Errorf("%s: %s", path, describe(err))
	}
	return string(content), nil
}

func readLines(path string) ([]string, error) {
	content, err := readFile(path)
	return splitLines(content), err
}

func splitLines(text string) []string {
	if text == "" {
		return nil
	}
	return strings.Split(strings.TrimSuffix(text, "\n"), "\n")
}
