package table

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/output"
)

type console struct{ bytes.Buffer }

func (*console) Flush() error { return nil }

func (c *console) Report(m output.Message) { fmt.Fprintln(c, m.Err) }

func tableOf(columns []Column, rows ...[]Cell) *Table {
	return &Table{Columns: columns, Rows: func(yield func(Row) error) error {
		for _, cells := range rows {
			if err := yield(Row{Cells: cells}); err != nil {
				return err
			}
		}
		return nil
	}}
}

func screenOf(width, height int) *Screen {
	return &Screen{Size: func() (int, int) { return width, height }, ASCII: true}
}

func printed(t *testing.T, table *Table, screen *Screen, syntax output.Syntax) string {
	t.Helper()
	var c console
	if err := NewPrinter(&c, screen, &output.Format{Syntax: syntax, Terminator: '\n'}).Print(table); err != nil {
		t.Fatal(err)
	}
	return c.String()
}

func text(s string) Cell { return TextCell([]byte(s)) }

func sample() *Table {
	columns := []Column{{Name: "time", Layout: "15:04"}, {Name: "count"}, {Name: "count", Numbers: true, Bar: true}, {Name: "p50(took)", Numbers: true}}
	noon := Cell{Kind: Instant, Time: time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)}
	return tableOf(columns,
		[]Cell{noon, text("日本\t\x1b[2J\xff"), CountCell(nil, 100), {Kind: Number, Text: []byte("0.25"), Amount: 0.25, Unit: Seconds}},
		[]Cell{noon, {Kind: Bare, Text: []byte("500")}, CountCell(nil, 50), {}},
	)
}

func TestRowsForAPipe(t *testing.T) {
	want := "2026-03-01T12:00:00Z\t日本\\t\x1b[2J\xff\t100\t0.25\n2026-03-01T12:00:00Z\t500\t50\t\n"
	if got := printed(t, sample(), nil, output.Text); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRowsAsJSON(t *testing.T) {
	want := []map[string]any{
		{"time": "2026-03-01T12:00:00Z", "count": "日本\t\x1b[2J\\xff", "count_2": 100.0, "p50(took)": 0.25},
		{"time": "2026-03-01T12:00:00Z", "count": 500.0, "count_2": 50.0, "p50(took)": nil},
	}
	var got []map[string]any
	for line := range strings.Lines(printed(t, sample(), nil, output.JSONRows)) {
		var row map[string]any
		if err := json.Unmarshal([]byte(line), &row); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
		got = append(got, row)
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRowsForATerminal(t *testing.T) {
	want := "time   count           count  p50(took)\n" +
		"12:00  日本  \\x1b[2J\xff    100     250 ms  ##########\n" +
		"12:00  500                50          -  #####\n"
	if got := printed(t, sample(), screenOf(52, 24), output.Text); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestUnits(t *testing.T) {
	for _, c := range []struct {
		amount float64
		unit   Unit
		want   string
	}{
		{0.0421, Seconds, "42.1 ms"}, {-1.5, Seconds, "-1.5 s"}, {90, Seconds, "1.5 min"}, {2e-7, Seconds, "200 ns"}, {0, Seconds, "0"},
		{1023, Bytes, "1023 B"}, {1536, Bytes, "1.5 KiB"}, {5 << 30, Bytes, "5 GiB"},
		{0.125, Share, "12.5%"}, {0.00004, Share, "0.004%"}, {0.99999, Share, ">99.9%"}, {1, Share, "100.0%"},
		{123456789, Plain, "123456789"}, {33.33333, Plain, "33.333"}, {0.00012345, Plain, "0.000123"},
	} {
		cell := Cell{Kind: Number, Text: strconv.AppendFloat(nil, c.amount, 'f', -1, 64), Amount: c.amount, Unit: c.unit}
		if got := cell.shown(&Column{}); got != c.want {
			t.Errorf("%v: got %q, want %q", c.amount, got, c.want)
		}
	}
}

// The texts are one long one with a character changed at one of two places, so all share their start and their end.
func TestDifferentRowsLookDifferentOnANarrowScreen(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		long := []rune(strings.Repeat("Mozilla/5.0 (X11; 日本) ", 2+rng.IntN(6)))
		first, second, width := rng.IntN(len(long)), rng.IntN(len(long)), 40+rng.IntN(80)
		seen := make(map[string]bool)
		var rows [][]Cell
		for range 8 {
			long[first] = 'a' + rng.Int32N(3)
			long[second] = 'a' + rng.Int32N(3)
			if !seen[string(long)] {
				rows = append(rows, []Cell{text("GET"), text(string(long)), CountCell(nil, 7)})
			}
			seen[string(long)] = true
		}
		drawing := printed(t, tableOf([]Column{{Name: "method"}, {Name: "agent"}, {Name: "count", Numbers: true, Bar: true}}, rows...), screenOf(width, 24), output.Text)
		for line := range strings.Lines(drawing) {
			if seen[line] || widthOf(line) > width {
				t.Fatalf("at %d columns, a line is too long or like another:\n%s", width, drawing)
			}
			seen[line] = true
		}
	}
}

func TestRedrawReplacesTheRowsThatFit(t *testing.T) {
	table := tableOf([]Column{{Name: "n"}}, []Cell{text("a")}, []Cell{text("b")}, []Cell{text("c")})
	var c console
	p := NewPrinter(&c, screenOf(80, 5), &output.Format{})
	for _, table.ShowsEnd = range []bool{false, false, true} {
		if err := p.Redraw(table); err != nil {
			t.Fatal(err)
		}
	}
	want := "\x1b[?7ln\na\nb\n\x1b[?7h" + "\x1b[?7l\r\x1b[3A\x1b[K\x1b[B\x1b[J\x1b[A" + "n\nb\nc\n\x1b[?7h"
	if c.String() != want {
		t.Errorf("got %q, want %q", c.String(), want)
	}
}
