package walk_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/sgrep/sgrep/walk"
)

// This prints the first word of this package's examples, on all cores and in order.
func ExampleRun() {
	opts := walk.Options{Filter: walk.KeepFunc(func(c walk.Candidate) bool {
		return c.Type.IsDir() || strings.HasPrefix(c.Name, "example")
	})}
	err := walk.Run(context.Background(), []string{"."}, opts, os.Stdout, func(out *walk.Output) walk.Visit {
		word := make([]byte, 7) // one for each thread
		return func(_ context.Context, entry *walk.Entry) error {
			file, err := entry.Open()
			if err != nil {
				return err
			}
			defer file.Close()
			if _, err = io.ReadFull(file, word); err == nil {
				_, err = fmt.Fprintf(out, "%s: %s\n", entry.Path, word)
			}
			return err
		}
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: ./example_test.go: package
}
