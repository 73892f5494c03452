package sgrep_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"strings"

	"github.com/sgrep/sgrep"
	"github.com/sgrep/sgrep/search"
)

func ExampleSearcher_Matches() {
	searcher, err := sgrep.New([]string{"denied|refused"}, sgrep.Options{Pattern: search.Options{Syntax: search.Extended}})
	if err != nil {
		log.Fatal(err)
	}
	text := strings.NewReader("started\naccess denied\nconnection refused\n")

	for match, err := range searcher.Matches(context.Background(), sgrep.Reader("app.log", text), sgrep.Path("no/such/dir")) {
		switch {
		case errors.Is(err, fs.ErrNotExist):
			fmt.Println("missing:", err)
		case err != nil:
			log.Fatal(err)
		default:
			fmt.Printf("%s:%d: %s %v\n", match.Input, match.Number, match.Text, match.Spans)
		}
	}
	// Output:
	// app.log:2: access denied [{7 13}]
	// app.log:3: connection refused [{11 18}]
	// missing: no/such/dir: no such file or directory
}

func ExampleSearcher_Print() {
	opts := sgrep.Options{After: 1, Files: sgrep.Files{Types: []string{"go"}, Gitignore: true}}
	searcher, err := sgrep.New([]string{"^func main"}, opts)
	if err != nil {
		log.Fatal(err)
	}
	source := strings.NewReader("package main\n\nfunc main() {\n\trun()\n}\n")

	found, err := searcher.Print(context.Background(), os.Stdout, sgrep.Format{Names: true, Numbers: true}, sgrep.Reader("main.go", source))
	fmt.Println(found, err)
	// Output:
	// main.go:3:func main() {
	// main.go-4-	run()
	// true <nil>
}
