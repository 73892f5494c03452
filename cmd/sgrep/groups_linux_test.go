package main

import (
	"strings"
	"testing"
)

func TestTablesAtATerminal(t *testing.T) {
	t.Parallel()
	const log = "method=GET path=/ took=1.5s\nmethod=DELETE path=/cart took=20ms\nmethod=GET path=/ took=500ms\npath=/\n"
	// The terminal tells no size, so it has 80 columns, of which the last stays empty.
	for args, want := range map[string]string{
		"--top=2 --fields method,path": "method  path  count\n" +
			"GET     /         2  " + strings.Repeat("█", 58) + "\n" +
			"(none)  /         1  " + strings.Repeat("█", 29) + "\n",
		"--group-by path --calc sum(took),share(method=GET)": "path   sum(took)  share(method=GET)\n" +
			"/            2 s              66.7%  " + strings.Repeat("█", 42) + "\n" +
			"/cart      20 ms               0.0%  ▍\n",
	} {
		cmd := command(t, "sgrep", strings.Fields(args)...)
		cmd.Stdin = strings.NewReader(log)
		cmd.Env = append(cmd.Env, "NO_COLOR=1")
		if got := restOf(startOnTerminal(t, cmd), cmd); !strings.HasSuffix(got, want) {
			t.Errorf("%s shows\n%s\nwant\n%s", args, got, want)
		}
	}
}
