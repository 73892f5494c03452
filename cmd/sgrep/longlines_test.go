package main

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

func TestJSONOfLongLinesHasAllTheirBytes(t *testing.T) {
	t.Parallel()
	lines := []string{strings.Repeat("é\"\\\x01\u009b", 400_000) + "needle\n", strings.Repeat("é", 1<<20) + "\xffneedle\n"}
	path := t.TempDir() + "/long"
	writeFile(t, path, strings.Join(lines, ""))
	for _, input := range []string{path, "-"} {
		cmd := command(t, "sgrep", "--json", "needle", input)
		cmd.Stdin = strings.NewReader(strings.Join(lines, ""))
		var got []string
		for text := range strings.Lines(outcomeOf(cmd).stdout) {
			var message struct {
				Type string
				Data struct {
					Lines struct {
						Text  string
						Bytes []byte
					}
				}
			}
			if err := json.Unmarshal([]byte(text), &message); err != nil {
				t.Fatal(err)
			}
			if message.Type == "match" {
				got = append(got, message.Data.Lines.Text+string(message.Data.Lines.Bytes))
			}
		}
		if !slices.Equal(got, lines) {
			t.Errorf("%s: %d lines came back, and not as they were", input, len(got))
		}
	}
}
