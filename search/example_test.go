package search_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/sgrep/sgrep/search"
)

func ExampleFinder() {
	pattern, text := []byte("aaaba"), []byte("aabaaabaaaba")
	for _, finder := range []search.Finder{
		search.NewBruteForce(pattern), search.NewKMP(pattern), search.NewBoyerMoore(pattern), search.NewRabinKarp(pattern),
	} {
		fmt.Println(finder.Index(text), slices.Collect(finder.All(text)))
	}
	// Output:
	// 3 [3 7]
	// 3 [3 7]
	// 3 [3 7]
	// 3 [3 7]
}

func ExampleBorders() {
	fmt.Println(search.Borders([]byte("abacab")))
	// Output: [0 0 1 0 1 2]
}

func ExampleKMP_Stream() {
	stream := search.NewKMP([]byte("aaaba")).Stream()
	for _, piece := range []string{"aabaa", "aba", "aab", "a"} {
		fmt.Println(piece, stream.Feed(nil, []byte(piece)))
	}
	// Output:
	// aabaa []
	// aba [3]
	// aab []
	// a [7]
}

func ExampleMatcher_Spans() {
	pattern, err := search.Compile([]string{`[0-9]\+ms`}, search.Options{})
	if err != nil {
		log.Fatal(err)
	}
	line := []byte("connect 12ms, query 340ms")
	for span, err := range pattern.NewMatcher().Spans(line) {
		fmt.Printf("%s %v\n", line[span.Start:span.End], err)
	}
	// Output:
	// 12ms <nil>
	// 340ms <nil>
}

func ExampleMatcher_Spans_rust() {
	pattern, _ := search.Compile([]string{`[\w--\d]*`}, search.Options{Syntax: search.Rust, EmptyMatches: true})
	for span, err := range pattern.NewMatcher().Spans([]byte("é12")) {
		fmt.Println(span, err)
	}
	// Output:
	// {0 2} <nil>
	// {3 3} <nil>
	// {4 4} <nil>
}

func ExampleLongestRepeat() {
	fmt.Printf("%s\n", search.LongestRepeat([]byte("banana")))
	// Output: ana
}

func ExampleOverlaps() {
	fmt.Println(search.Overlaps([]byte("banana"), []byte("ananas")))
	// Output: [5 3 1 0]
}

func ExamplePattern_Explain() {
	pattern, err := search.Compile([]string{"abacab"}, search.Options{})
	if err != nil {
		log.Fatal(err)
	}
	plan := pattern.Explain()
	fmt.Println(plan.Reading)
	fmt.Println(plan.File.Name, "in files,", plan.Stream.Name, "on streams")
	fmt.Println(plan.Tables.Borders, plan.Tables.GoodSuffix)
	// Output:
	// one string, "abacab"
	// Boyer-Moore in files, KMP on streams
	// [0 0 1 0 1 2] [4 4 4 4 6 1]
}
