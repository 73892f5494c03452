package sgrep_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/sgrep/sgrep"
)

func ExampleSearcher_Groups() {
	const requests = `path=/pay status=200 took=100ms
path=/cart status=200 took=20ms
path=/pay status=503 took=1.2s
`
	s, err := sgrep.New([]string{""}, sgrep.Options{})
	if err != nil {
		log.Fatal(err)
	}
	grouping := sgrep.Grouping{By: []string{"path"}, Calc: "sum(took),share(status>=500)"}
	groups, err := s.Groups(context.Background(), grouping, sgrep.Reader("requests", strings.NewReader(requests)))
	if err != nil {
		log.Fatal(err)
	}
	for _, g := range groups {
		fmt.Println(g.Values[0], g.Numbers[0].FloatString(2), g.Numbers[1].RatString())
	}
	// Output:
	// /pay 1.30 1/2
	// /cart 0.02 0
}
