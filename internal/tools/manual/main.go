// Manual writes the files that describe sgrep's flags: the reference in docs, the
// manual page and the shells' completions. Run it from the top of the repository.
package main

import (
	"log"
	"os"

	"github.com/sgrep/sgrep/internal/cli"
)

const notice = "Made from the flag table by 'go run ./internal/tools/manual'. Do not edit."

// files returns the content of each generated file, by its path.
func files() map[string]string {
	r := cli.Describe()
	return map[string]string{
		"docs/flags.md":                    markdown(&r),
		"packaging/sgrep.1":                r.Roff(notice),
		"packaging/completions/sgrep.bash": r.Bash(notice),
		"packaging/completions/_sgrep":     r.Zsh(notice),
		"packaging/completions/sgrep.fish": r.Fish(notice),
	}
}

func main() {
	for path, content := range files() {
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			log.Fatal(err)
		}
	}
}
