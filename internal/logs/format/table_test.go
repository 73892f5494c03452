package format

import (
	"bytes"
	"encoding/csv"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/logs/fields"
)

// FuzzTable reads what encoding/csv writes, and then any text as a row and as a header.
func FuzzTable(f *testing.F) {
	f.Add("a", "b", byte(0))
	f.Add("x,\n\"", " y;", byte(1))
	f.Add("#Fields: a b", "\"\"\t", byte(2))
	f.Fuzz(func(t *testing.T, a, b string, choice byte) {
		separator := rune(",;\t"[choice%3])
		var opts Options
		slots := []fields.Slot{opts.Paths.Add("a"), opts.Paths.Add("b")}
		p := NewParser(&opts)
		finder := NewHeaderFinder(CSV, &opts)
		header := finder.Take([]byte("a" + string(separator) + "b" + string(separator) + "c"))

		var row bytes.Buffer
		w := csv.NewWriter(&row)
		w.Comma = separator
		if err := w.WriteAll([][]string{{a, b, "end"}}); err != nil {
			t.Fatal(err)
		}
		entry := bytes.TrimSuffix(row.Bytes(), []byte{'\n'})
		state, lines := Ended, bytes.Split(entry, []byte{'\n'})
		for i, line := range lines {
			if state = state.After(line, header); (state == Ended) != (i == len(lines)-1) {
				t.Fatalf("%q: after line %d, the continuation is %d", entry, i+1, state)
			}
		}
		p.Parse(entry, header)
		for i, want := range []string{a, b} {
			got := string(p.Fields.Value(slots[i]).AppendText(nil))
			if strings.TrimRight(got, " ") != strings.TrimRight(want, " ") && !strings.Contains(want, "\r") {
				t.Errorf("%q: cell %d is %q, want %q", entry, i+1, got, want)
			}
		}

		p.Parse([]byte(a), header)
		finder = NewHeaderFinder(CSV, &opts)
		p.Parse([]byte(b), finder.Take([]byte(a)))
		p.Parse([]byte(b), ParseDirective([]byte("#Fields:"+a)))
	})
}
