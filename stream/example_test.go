package stream_test

import (
	"context"
	"fmt"
	"log"
	"net"
	"os"
	"strings"
	"time"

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

// A connection is searched as its bytes come. This one ends at the prompt, which
// has no newline after it.
func ExampleSearcher_Search_connection() {
	pattern, err := search.Compile([]string{"login:"}, search.Options{})
	if err != nil {
		log.Fatal(err)
	}
	conn, router := net.Pipe()
	defer conn.Close()
	go fmt.Fprint(router, "Welcome\nlogin: ")

	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	result, err := stream.New(pattern, stream.Options{Any: true}).Search(ctx, conn, stream.Sink{})
	fmt.Println(result.Selected, err)
	// Output: 1 <nil>
}

func ExampleQuery() {
	pattern, err := search.Compile([]string{"KeyError"}, search.Options{})
	if err != nil {
		log.Fatal(err)
	}
	input := strings.NewReader(`2026-03-01T13:00:00Z failed
KeyError: 'early'
2026-03-01T14:05:00Z failed
KeyError: 'cart'`)

	query := &stream.Query{Records: true, Since: time.Date(2026, 3, 1, 14, 0, 0, 0, time.UTC)}
	result, err := stream.New(pattern, stream.Options{Query: query}).Search(context.Background(), input, stream.Sink{
		Line: func(line *stream.Line) error {
			_, err := fmt.Printf("%s\n", line.From(0))
			return err
		},
	})
	fmt.Println(result.Selected, err)
	// Output:
	// 2026-03-01T14:05:00Z failed
	// KeyError: 'cart'
	// 1 <nil>
}
