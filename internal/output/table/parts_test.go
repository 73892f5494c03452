package table

import (
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/output"
)

func wideTable() *Table {
	columns := []Column{{Name: "k"}, {Name: "min(a)", Numbers: true}, {Name: "max(a)", Numbers: true}, {Name: "sum(a)", Numbers: true}}
	row := func(name string) []Cell {
		return []Cell{text(name), CountCell(nil, 1), CountCell(nil, 1234567), CountCell(nil, 123456789)}
	}
	return tableOf(columns, row("a"), row("b"), row("c"))
}

func TestNumbersThatDoNotFitGoInATableBelow(t *testing.T) {
	want := "k  min(a)   max(a)\na       1  1234567\nb       1  1234567\nc       1  1234567\n" +
		"\nk     sum(a)\na  123456789\nb  123456789\nc  123456789\n"
	if got := printed(t, wideTable(), screenOf(24, 24), output.Text); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestRedrawingOfAWideTableFitsTheScreen(t *testing.T) {
	for width := 13; width < 32; width++ {
		for height := 4; height < 20; height++ {
			drawing, err := NewPrinter(new(console), screenOf(width, height), &output.Format{}).drawing(wideTable())
			lines := strings.Split(strings.TrimSuffix(string(drawing), "\n"), "\n")
			if err != nil || len(lines) > height-2 || height >= 10 && !strings.Contains(string(drawing), "123456789") {
				t.Fatalf("at %d by %d: %v\n%s", width, height, err, drawing)
			}
			for _, line := range lines {
				if len(line) >= width {
					t.Fatalf("at %d columns: %q", width, line)
				}
			}
		}
	}
}

func TestBytesThatAreNotUTF8AreSpelled(t *testing.T) {
	screen := screenOf(80, 24)
	screen.ASCII = false
	table := tableOf([]Column{{Name: "\xe9"}, {Name: "n", Numbers: true}}, []Cell{text("é\xff"), CountCell(nil, 1)})
	if got, want := printed(t, table, screen, output.Text), "\\xe9   n\né\\xff  1\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
