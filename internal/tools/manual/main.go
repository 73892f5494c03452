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
	var flags []cli.Flag
	for _, topic := range r.Topics {
		flags = append(flags, topic.Flags...)
	}
	flags = append(flags, r.Negations...)
	return map[string]string{
		"docs/flags.md":                    markdown(r),
		"packaging/sgrep.1":                roff(r),
		"packaging/completions/sgrep.bash": bash(flags),
		"packaging/completions/_sgrep":     zsh(flags),
		"packaging/completions/sgrep.fish": fish(flags),
	}
}

func main() {
	for path, content := range files() {
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			log.Fatal(err)
		}
	}
}
