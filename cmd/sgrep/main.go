// Sgrep is a grep for trees, large logs and live streams. See sgrep --help.
package main

import (
	"os"

	"github.com/sgrep/sgrep/internal/cli"
	_ "github.com/sgrep/sgrep/internal/sys/hugepage/atstart" // for a faster start
)

func main() { os.Exit(cli.Run(os.Args)) }
