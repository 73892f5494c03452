// Command grouping scores --templates on loghub's labelled samples (https://github.com/logpai/loghub).
//
//	go run ./internal/tools/grouping [-half development|held-out] [-wrong] DIRECTORY
//
// The directory has NAME/NAME_2k.log and NAME/NAME_2k.log_structured.csv for each sample. The score is loghub's
// grouping accuracy: a line is right if its template has exactly the lines of its labelled event. The halves are
// the odd and the even places in the alphabet. Rules are to be made on the first only.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

func main() {
	half := flag.String("half", "", "score only the `development` or the held-out half")
	wrong := flag.Bool("wrong", false, "list the templates that are wrong")
	flag.Parse()
	if err := run(flag.Arg(0), *half, *wrong); err != nil {
		fmt.Fprintln(os.Stderr, "grouping:", err)
		os.Exit(2)
	}
}

func run(directory, wanted string, listWrong bool) error {
	halves := []string{"development", "held-out"}
	if wanted != "" && !slices.Contains(halves, wanted) {
		return errors.New("-half takes development or held-out")
	}
	logs, _ := filepath.Glob(filepath.Join(directory, "*", "*_2k.log")) // none are found if the name is a bad pattern
	if len(logs) < len(halves) {
		return fmt.Errorf("%q does not have loghub's samples", directory)
	}
	slices.SortFunc(logs, func(a, b string) int { return cmp.Compare(strings.ToLower(a), strings.ToLower(b)) })

	var all []float64
	for first, half := range halves {
		if wanted != "" && half != wanted {
			continue
		}
		var scores []float64
		for i := first; i < len(logs); i += len(halves) {
			s, err := readSample(logs[i])
			if err != nil {
				return fmt.Errorf("%s: %w", logs[i], err)
			}
			share, faults := accuracy(s.templates, s.events)
			scores = append(scores, share)
			fmt.Printf("%-12s %.3f\n", filepath.Base(filepath.Dir(logs[i])), share)
			if listWrong {
				fmt.Print(strings.Join(faults, ""))
			}
		}
		fmt.Printf("%-12s %.3f\n\n", half, mean(scores))
		all = append(all, scores...)
	}
	if wanted == "" {
		fmt.Printf("%-12s %.3f\n", "all", mean(all))
	}
	return nil
}

func mean(scores []float64) (sum float64) {
	for _, score := range scores {
		sum += score
	}
	return sum / float64(len(scores))
}

// accuracy takes the template and the event of each line. It also describes the pairs of them that are wrong.
func accuracy(templates, events []string) (share float64, faults []string) {
	type pair struct{ template, event string }
	ofTemplate, ofEvent, ofPair := make(map[string]int), make(map[string]int), make(map[pair]int)
	for i, template := range templates {
		ofTemplate[template]++
		ofEvent[events[i]]++
		ofPair[pair{template, events[i]}]++
	}
	right := 0
	for p, lines := range ofPair {
		if lines == max(ofTemplate[p.template], ofEvent[p.event]) {
			right += lines
		} else {
			faults = append(faults, fmt.Sprintf("  %s has %d lines, %d of them among the %d of: %s\n", p.event, ofEvent[p.event], lines, ofTemplate[p.template], p.template))
		}
	}
	slices.Sort(faults)
	return float64(right) / float64(len(templates)), faults
}
