package sgrep_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"strings"
	"time"

	"github.com/sgrep/sgrep"
	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/stream"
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

const (
	apiLog = `{"time":"2026-03-01T14:00:10Z","level":"error","http":{"path":"/pay","status":502}}
{"time":"2026-03-01T14:00:50Z","level":"info","http":{"path":"/cart","status":200}}
{"time":"2026-03-01T14:02:05Z","level":"error","http":{"path":"/cart","status":500}}
{"time":"2026-03-01T14:02:30Z","level":"error","http":{"path":"/pay","status":502}}
`
	databaseLog = `time=2026-03-01T14:01:00Z level=error msg="too many connections"
`
)

func ExampleSearcher_Matches_merge() {
	searcher, err := sgrep.New([]string{"error"}, sgrep.Options{Merge: true, Fields: []string{"http.path", "msg"}})
	if err != nil {
		log.Fatal(err)
	}
	api, database := sgrep.Reader("api", strings.NewReader(apiLog)), sgrep.Reader("database", strings.NewReader(databaseLog))

	for match, err := range searcher.Matches(context.Background(), api, database) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(match.Time.UTC().Format(time.TimeOnly), match.Input, match.Fields)
	}
	// Output:
	// 14:00:10 api map[http.path:/pay]
	// 14:01:00 database map[msg:too many connections]
	// 14:02:05 api map[http.path:/cart]
	// 14:02:30 api map[http.path:/pay]
}

func ExampleSearcher_Top() {
	opts := sgrep.Options{Query: &stream.Query{Where: []string{"http.status>=500"}}, Fields: []string{"http.path", "http.status"}}
	searcher, err := sgrep.New([]string{""}, opts)
	if err != nil {
		log.Fatal(err)
	}

	top, err := searcher.Top(context.Background(), 10, sgrep.Reader("api", strings.NewReader(apiLog)))
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range top {
		fmt.Println(row.Count, row.Values)
	}
	// Output:
	// 2 [/pay 502]
	// 1 [/cart 500]
}

func ExampleSearcher_Histogram() {
	searcher, err := sgrep.New([]string{"error"}, sgrep.Options{})
	if err != nil {
		log.Fatal(err)
	}

	steps, err := searcher.Histogram(context.Background(), time.Minute, time.UTC, sgrep.Reader("api", strings.NewReader(apiLog)))
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range steps {
		fmt.Println(step.Start.Format("15:04"), step.Count)
	}
	// Output:
	// 14:00 1
	// 14:02 2
}

func ExampleSearcher_Top_table() {
	const export = "service;severity\ncart;ERROR\npay;info\ncart;Warning\n"
	opts := sgrep.Options{Query: &stream.Query{Format: "csv", Level: "warn"}, Fields: []string{"service"}}
	searcher, err := sgrep.New([]string{""}, opts)
	if err != nil {
		log.Fatal(err)
	}

	top, err := searcher.Top(context.Background(), 10, sgrep.Reader("export", strings.NewReader(export)))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(top[0].Count, top[0].Values)
	// Output: 2 [cart]
}
