package walk_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/stream"
	"github.com/sgrep/sgrep/walk"
)

// This searches the working directory on all cores, and prints in the order of the names.
func ExampleRun() {
	pattern, err := search.Compile([]string{"^func Run("}, search.Options{})
	if err != nil {
		log.Fatal(err)
	}
	searcher := stream.New(pattern, stream.Options{})
	err = walk.Run(context.Background(), []string{"."}, walk.Options{}, os.Stdout, func(out *walk.Output) walk.Visit {
		return func(ctx context.Context, entry *walk.Entry) error {
			file, err := entry.Open()
			if err != nil {
				return err
			}
			defer file.Close()
			_, err = searcher.Search(ctx, file, stream.Sink{Line: func(line *stream.Line) error {
				_, err := fmt.Fprintf(out, "%s: %.8s\n", entry.Path, line.From(0))
				return err
			}})
			return err
		}
	})
	fmt.Println(err)
	// Output:
	// ./walk.go: func Run
	// <nil>
}

func ExampleKeepFunc() {
	opts := walk.Options{Filter: walk.KeepFunc(func(c walk.Candidate) bool {
		return c.Type.IsDir() || strings.HasPrefix(c.Name, "example")
	})}
	err := walk.Run(context.Background(), []string{"."}, opts, os.Stdout, func(out *walk.Output) walk.Visit {
		return func(_ context.Context, entry *walk.Entry) error {
			_, err := fmt.Fprintln(out, entry.Path)
			return err
		}
	})
	fmt.Println(err)
	// Output:
	// ./example_test.go
	// <nil>
}
