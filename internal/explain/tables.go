package explain

import (
	"maps"
	"slices"
	"strconv"

	"github.com/sgrep/sgrep/search"
)

// A series is a row of a table that may be wider than the page.
type series struct {
	label string
	cells []cell
}

func (s *series) add(text string) { s.cells = append(s.cells, cell{text: text}) }

func writeTables(p Page, t *search.Tables) {
	index := series{label: "index"}
	letters := series{label: "byte"}
	borders := series{label: "border"}
	shifts := series{label: "good suffix"}
	for j := range len(t.String) {
		index.add(strconv.Itoa(j))
		letters.add(spell(t.String[j]))
		borders.add(strconv.Itoa(t.Borders[j]))
		shifts.add(strconv.Itoa(t.GoodSuffix[j]))
	}
	g := grid{Page: p, label: planLabel, cell: max(byteWidth, digits(len(t.String))) + 1}
	g.writeSeries(index, letters, borders, shifts)

	alphabet := series{label: "byte"}
	last := series{label: "last occurrence"}
	for _, c := range slices.Sorted(maps.Keys(t.Last)) {
		alphabet.add(spell(c))
		last.add(strconv.Itoa(t.Last[c]))
	}
	g.writeSeries(alphabet, last)
	p.field("", "and -1 for any other byte")
}

// writeSeries writes series of one length under each other, in as many blocks as it takes.
func (g grid) writeSeries(all ...series) {
	for from := 0; from < len(all[0].cells); from += g.columns() {
		g.printf("\n")
		for _, s := range all {
			g.row(s.label, s.cells[from:min(from+g.columns(), len(s.cells))])
		}
	}
}
