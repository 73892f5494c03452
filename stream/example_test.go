package stream_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/stream"
)

func ExampleSearcher() {
	pattern, err := search.Compile([]string{"denied|refused"}, search.Options{Syntax: search.Extended})
	if err != nil {
		log.Fatal(err)
	}
	input := strings.NewReader("started\naccess denied\nretrying\nconnection refused")

	searcher := stream.New(pattern, stream.Options{Numbers: true})
	result, err := searcher.Search(context.Background(), input, stream.Sink{
		Line: func(line *stream.Line) error {
			fmt.Printf("%d: ", line.Number)
			_, err := line.WriteTo(os.Stdout)
			fmt.Println()
			return err
		},
	})
	fmt.Println(result.Selected, err)
	// Output:
	// 2: access denied
	// 4: connection refused
	// 2 <nil>
}
