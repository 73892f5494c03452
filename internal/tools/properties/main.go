// Command properties writes the table of the Unicode properties that Go's library lacks.
// Run it at the root of the project, with the directory of the Unicode Character Database
// in the version that Go's package unicode has:
//
//	go run ./internal/tools/properties /usr/share/unicode
package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"log"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

const tablePath = "search/internal/charset/properties.txt"

const header = `# Written by internal/tools/properties from the Unicode Character Database %s,
# © Unicode, Inc., under the licence in properties.LICENSE.
#
# Each line has a kind of property, its names, and the characters that it has besides
# those of Go's table with the first name, if there is one. Numbers are in base 36. Each
# range is its distance from the end of the one before, and after a plus sign any further length.
`

type span struct{ lo, hi int64 }

// A database reads the files in a directory, and keeps the first error.
type database struct {
	dir string
	err error
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: properties DIRECTORY")
	}
	db := database{dir: os.Args[1]}
	table := db.table()
	if db.err != nil {
		log.Fatal(db.err)
	}
	if err := os.WriteFile(tablePath, table, 0o644); err != nil { //nolint:gosec // a source file
		log.Fatal(err)
	}
}

func (db *database) table() []byte {
	if !strings.Contains(db.read("PropList.txt"), "PropList-"+unicode.Version) {
		db.err = cmp.Or(db.err, errors.New("the database is not of Unicode "+unicode.Version))
	}
	var out bytes.Buffer
	fmt.Fprintf(&out, header, unicode.Version)

	binary := db.spans("DerivedCoreProperties.txt", "emoji/emoji-data.txt", "extracted/DerivedBinaryProperties.txt")
	for _, names := range db.rows("PropertyAliases.txt") {
		if long := names[1]; binary[long] != nil || unicode.Properties[long] != nil {
			writeRow(&out, "binary", append([]string{long, names[0]}, names[2:]...), binary[long])
		}
	}
	extensions := db.spans("ScriptExtensions.txt")
	for _, row := range db.rows("PropertyValueAliases.txt") {
		if row[0] == "sc" && unicode.Scripts[row[2]] != nil {
			writeRow(&out, "script", append([]string{row[2], row[1]}, row[3:]...), extensions[row[1]])
		}
	}
	writeValues(&out, "bidi", db.bidiClasses())
	writeValues(&out, "grapheme", db.spans("auxiliary/GraphemeBreakProperty.txt"))
	return out.Bytes()
}

// bidiClasses includes the characters that are not assigned, whose classes are in the file's comments.
func (db *database) bidiClasses() map[string][]span {
	short := make(map[string]string)
	for _, row := range db.rows("PropertyValueAliases.txt") {
		if row[0] == "bc" {
			short[row[2]] = row[1]
		}
	}
	text := db.read("extracted/DerivedBidiClass.txt")
	rows := slices.Concat(splitRows(onlyDefaults(text)), splitRows(text))
	classes := make([]string, unicode.MaxRune+1)
	for _, row := range rows {
		s := db.span(row[0])
		for r := s.lo; r <= s.hi; r++ {
			classes[r] = cmp.Or(short[row[1]], row[1])
		}
	}
	values := make(map[string][]span)
	for r, class := range classes {
		values[class] = append(values[class], span{int64(r), int64(r)})
	}
	return values
}

func onlyDefaults(text string) string {
	var defaults strings.Builder
	for line := range strings.Lines(text) {
		if row, ok := strings.CutPrefix(line, "# @missing:"); ok {
			defaults.WriteString(row)
		}
	}
	return defaults.String()
}

func (db *database) read(name string) string {
	text, err := os.ReadFile(filepath.Join(db.dir, name)) //nolint:gosec // the directory is the user's choice
	db.err = cmp.Or(db.err, err)
	return string(text)
}

func (db *database) rows(name string) [][]string { return splitRows(db.read(name)) }

// splitRows returns the fields of each line, without comments.
func splitRows(text string) (rows [][]string) {
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		fields := strings.Split(line, ";")
		for i := range fields {
			fields[i] = strings.TrimSpace(fields[i])
		}
		if len(fields) > 1 {
			rows = append(rows, fields)
		}
	}
	return rows
}

// spans returns the characters that have each value in some files.
func (db *database) spans(names ...string) map[string][]span {
	values := make(map[string][]span)
	for _, name := range names {
		for _, row := range db.rows(name) {
			for value := range strings.FieldsSeq(row[1]) {
				values[value] = append(values[value], db.span(row[0]))
			}
		}
	}
	return values
}

func (db *database) span(field string) span {
	first, last, _ := strings.Cut(field, "..")
	lo, loErr := strconv.ParseInt(first, 16, 32)
	hi, hiErr := strconv.ParseInt(cmp.Or(last, first), 16, 32)
	db.err = cmp.Or(db.err, loErr, hiErr)
	return span{lo, hi}
}

func writeValues(out *bytes.Buffer, kind string, values map[string][]span) {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		writeRow(out, kind, []string{name}, values[name])
	}
}

func writeRow(out *bytes.Buffer, kind string, names []string, spans []span) {
	fmt.Fprintf(out, "%s %s", kind, strings.Join(slices.Compact(names), ","))
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.lo, b.lo) })
	previous := int64(0)
	for i := 0; i < len(spans); i++ {
		lo := spans[i].lo
		for i+1 < len(spans) && spans[i+1].lo == spans[i].hi+1 {
			i++
		}
		out.WriteString(" " + strconv.FormatInt(lo-previous, 36))
		previous = spans[i].hi
		if previous > lo {
			out.WriteString("+" + strconv.FormatInt(previous-lo, 36))
		}
	}
	out.WriteByte('\n')
}
