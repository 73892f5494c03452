package record

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/logs/stamp"
)

// programs has the lines of some programs. A star marks the start of a record.
var programs = []string{
	`*started
*java.lang.NullPointerException
	at com.shop.Cart.add(Cart.java:7)
Caused by: java.io.IOException: gone
	... 3 more
*java.lang.NullPointerException: again
*Traceback (most recent call last):
  File "cart.py", line 7, in add
KeyError: 7

During handling of the above exception, another exception occurred:

Traceback (most recent call last):
  File "cart.py", line 9, in add
    error = find(7)
            ^^^^^^^
shop.models.Cart.DoesNotExist: no such cart
The above exception was the direct cause of the following exception:
Traceback (most recent call last):
  File "cart.py", line 11, in add
    next(carts)
StopIteration
*Listening: again
*System.InvalidOperationException: no cart
 ---> System.IO.IOException: gone
   at Shop.Cart.Add()
--- End of stack trace from previous location ---
   at Shop.Main()
*panic: no cart

goroutine 1 [running]:
main.add(0x7)
	/src/cart.go:7 +0x1d
*done`,
	`*2026-03-01 14:00:00 INFO started
*2026-03-01 14:00:01 ERROR no cart
java.lang.NullPointerException
	at com.shop.Cart.add(Cart.java:7)
*2026-03-01T14:00:01.123Z ERROR 1 --- [main] c.shop.Cart : failed

feign.FeignException$NotFound: no cart
	at com.shop.Cart.add(Cart.java:7)
*[INFO] 2026-03-01 14:00:02 the query was
select 1
from carts
*2026-03-01 14:00:03 INFO done`,
	`*2026/03/01 14:00:00 [notice] 1#1: ready
*2026/03/01 14:00:01 [error] 7#7: no such file
*10.0.0.1 - - [01/Mar/2026:14:00:01 +0000] "GET /a HTTP/1.1" 404 0
*10.0.0.2 - ann [01/Mar/2026:14:00:02 +0000] "GET /b HTTP/1.1" 200 7`,
}

// starts tells for each line of a log whether it starts a record.
func starts(t *testing.T, lines []string) (got []bool) {
	t.Helper()
	var (
		stamps stamp.Reader
		roles  Reader
		above  Role
	)
	stamps.Reset(&stamp.Options{Zone: time.UTC, Placements: true}, stamp.Source{}, nil)
	for i, line := range lines {
		s, err := stamps.Read([]byte(line))
		if err != nil {
			t.Fatal(err)
		}
		role := roles.Role(&s)
		got = append(got, i == 0 || role.Starts(above))
		above = role
	}
	return got
}

func TestRecordsAreFoundInWrappers(t *testing.T) {
	quoted := func(text string) string {
		spelled, _ := json.Marshal(text)
		return string(spelled)
	}
	for name, wrap := range map[string]func(string) string{
		"CRI": func(s string) string { return "2026-03-01T14:00:00.1Z stderr F " + s },
		"json-file": func(s string) string {
			return `{"log":` + quoted(s+"\n") + `,"stream":"stderr","time":"2026-03-01T14:00:00Z"}`
		},
		"kubectl":          func(s string) string { return "2026-03-01T14:00:00.123456789Z " + s },
		"compose":          func(s string) string { return "cart-1  | " + s },
		"compose -t":       func(s string) string { return "cart-1  | 2026-03-01T14:00:00.123456789Z " + s },
		"rsyslog":          func(s string) string { return "Mar  1 14:00:00 host cart[7]: " + strings.ReplaceAll(s, "\t", "#011") },
		"RFC 5424":         func(s string) string { return "<14>1 2026-03-01T14:00:00Z host cart 7 - - " + s },
		"journalctl":       func(s string) string { return "2026-03-01T14:00:00+0000 host cart[7]: " + s },
		"kubectl in Paris": func(s string) string { return "2026-03-01T14:00:00.123456789+01:00 " + s },
		"short-full":       func(s string) string { return "Sun 2026-03-01 14:00:00 CET host cart[7]: " + s },
		"short-unix":       func(s string) string { return "1772366405.123456 host cart[7]: " + s },
		"no host":          func(s string) string { return "Mar  1 14:00:00 cart[7]: " + s },
		"only a tag":       func(s string) string { return "Mar  1 14:00:00 cart: " + s },
		"BusyBox":          func(s string) string { return "Mar  1 14:00:00 host local0.err cart[7]: " + s },
		"its JSON": func(s string) string {
			return `{"MESSAGE":` + quoted(s) + `,"_PID":"7","__REALTIME_TIMESTAMP":"1772366405000000"}`
		},
	} {
		for _, program := range programs {
			var (
				lines []string
				want  []bool
			)
			for line := range strings.SplitSeq(strings.Repeat(program+"\n", 3)+program, "\n") {
				text, starred := strings.CutPrefix(line, "*")
				lines = append(lines, wrap(text))
				want = append(want, starred)
			}
			got := starts(t, lines)
			for i := range lines {
				if got[i] != want[i] {
					t.Errorf("%s, line %d: %q starts a record: %t", name, i+1, lines[i], got[i])
					break
				}
			}
		}
	}
}

func TestRecordsAtTheEdgesOfWrappers(t *testing.T) {
	for _, log := range []string{
		"*2026-03-01T14:00:00Z stdout P a long\n2026-03-01T14:00:00Z stdout F line\n*2026-03-01T14:00:00Z stdout F next",
		"*Mar  1 14:00:00 host cart[7]: failed\n*Mar  1 14:00:00 host cron[8]: \tanother program's",
		"*Mar  1 14:00:00 host sudo: closed\n*Mar  1 14:00:00 host sudo:      ann : TTY=pts/0",
		"*2026-03-01T14:00:00Z ERROR x\n*2026-03-01T14:00:00Z  INFO padded\n*2026-03-01T14:00:00Z KeyError: 7\n*2026-03-01T14:00:00Z",
		"*2026-03-01T14:00:00Z x\n2026-03-01T14:00:00Z \tat com.shop.Cart\n*1 Maret 2026 14:00:05 x",
		"*2026-03-01T14:00:00.123456Z    9 Connect  ann\n*2026-03-01T14:00:00.123457Z    9 Query  SELECT 1\n*2026-03-01T14:00:00.123458Z   10 Quit",
		"*2026-03-01T14:00:00Z main x\n*2026-03-01T14:00:00Z   db x\n*2026-03-01T14:00:00Z \tdb x",
		"*2026-03-01T14:00:00.123456789Z    9 Query\n*2026-03-01T14:00:00.123456789Z    9 Quit",
		"*2026-03-01T14:00:00.1Z Traceback (most recent call last):\n2026-03-01T14:00:00.1Z   File \"a.py\", line 1\n" +
			"2026-03-01T14:00:00.1Z     get()\n2026-03-01T14:00:00.1Z queue.Empty\n*2026-03-01T14:00:00.1Z done",
		"*2026-03-01T14:00:00Z stderr F 2026/03/01 14:00:00 a\n*2026-03-01T14:00:00Z stderr F 2026/03/01 14:00:00 b\n" +
			"*2026-03-01T14:00:00Z stdout F GET /a\n*2026-03-01T14:00:00Z stdout F GET /b",
		strings.Repeat("*db-1  | 2026-03-01 14:00:00 UTC ready\n", 32) +
			"*a-1  | 2026-03-01T14:00:00.123Z ERROR failed\na-1  | \na-1  | com.shop.OutOfStock: gone\na-1  | \tat com.shop.Cart",
	} {
		var want []bool
		for line := range strings.SplitSeq(log, "\n") {
			want = append(want, line[0] == '*')
		}
		if got := starts(t, strings.Split(strings.ReplaceAll(log, "*", ""), "\n")); !slices.Equal(got, want) {
			t.Errorf("%q: %v", log, got)
		}
	}
}
