package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/sgrep/sgrep"
	"github.com/sgrep/sgrep/internal/logs/mask"
)

// A sample has sgrep's template for each line of a log, and the event that it is labelled with.
type sample struct{ templates, events []string }

func readSample(log string) (s sample, err error) {
	s.events, err = readEvents(log + "_structured.csv")
	if err != nil {
		return s, err
	}
	s.templates, err = templateOfEachLine(log)
	switch {
	case err != nil:
		return s, err
	case len(s.templates) != len(s.events):
		return s, errors.New("it does not have a line for each label")
	}
	return s, checkAgainstReport(log, s.templates)
}

func readEvents(path string) (events []string, _ error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 || !slices.Contains(rows[0], "EventId") {
		return nil, errors.New("its labels have no EventId")
	}
	column := slices.Index(rows[0], "EventId")
	for _, row := range rows[1:] {
		events = append(events, row[column])
	}
	return events, nil
}

// templateOfEachLine takes the steps of the report, which does not tell which lines have a template.
func templateOfEachLine(log string) (templates []string, _ error) {
	searcher, err := sgrep.New([]string{""}, sgrep.Options{Fields: []string{"@message"}})
	if err != nil {
		return nil, err
	}
	var forms [][]byte
	for line, err := range searcher.Matches(context.Background(), sgrep.Path(log)) {
		if err != nil {
			return nil, err
		}
		forms = append(forms, mask.Append(nil, mask.Message(line.Text, []byte(line.Fields["@message"]))))
	}
	mask.NewMerger().Merge(forms)
	for _, form := range forms {
		templates = append(templates, string(mask.AppendTemplate(nil, form)))
	}
	return templates, nil
}

// checkAgainstReport makes sure that the templates are those that a user gets, with the same counts.
func checkAgainstReport(log string, templates []string) error {
	searcher, err := sgrep.New([]string{""}, sgrep.Options{})
	if err != nil {
		return err
	}
	rows, err := searcher.Templates(context.Background(), time.Time{}, sgrep.Path(log))
	reported, scored := make(map[string]int64), make(map[string]int64)
	for _, row := range rows {
		reported[row.Text] += row.Count
	}
	for _, template := range templates {
		scored[template]++
	}
	if err == nil && !maps.Equal(reported, scored) {
		err = errors.New("the report has other templates than those that would be scored")
	}
	return err
}
