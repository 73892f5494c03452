package function

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/sgrep/sgrep/internal/stage/blocks"
)

// headsOf returns the number of the head of each line, or 0. It asks about one line in so many, and has the others in a file.
func headsOf(t *testing.T, name, source string, every int) (heads []int64) {
	t.Helper()
	var text blocks.Backlog
	text.Open(strings.NewReader(source), 0, '\n', 0)
	finder := NewFinder(&text)
	finder.Reset(name)
	var at blocks.Position
	for line := range strings.Lines(source) {
		text.DropBefore(at.Offset)
		text.Piece = blocks.Piece{Data: []byte(line), Offset: at.Offset, Terminator: '\n'}
		heads = append(heads, 0)
		if int(at.Line+1)%every == 0 {
			heads[at.Line] = headOf(t, finder, source, at)
		}
		at = blocks.Position{Offset: at.Offset + int64(len(line)), Line: at.Line + 1}
	}
	return heads
}

func headOf(t *testing.T, finder *Finder, source string, line blocks.Position) int64 {
	t.Helper()
	head, err := finder.Around(line)
	if err != nil {
		t.Fatal(err)
	}
	if head == nil {
		return 0
	}
	before, text := source[:head.Start.Offset], source[head.Start.Offset:head.End().Offset]
	if text != string(head.Text)+"\n" || int64(strings.Count(before, "\n")) != head.Start.Line || head.Start.Line >= line.Line {
		t.Errorf("line %d has the head %q at %v, where the source has %q", line.Line+1, head.Text, head.Start, text)
	}
	return head.Start.Line + 1
}

func labelledSources(t testing.TB) []txtar.File {
	t.Helper()
	archive, err := txtar.ParseFile("testdata/sources.txtar")
	if err != nil {
		t.Fatal(err)
	}
	return archive.Files
}

// withoutLabels parts the lines of a source from the numbers before them.
func withoutLabels(labelled []byte) (source string, heads []int64) {
	for line := range strings.Lines(string(labelled)) {
		label, text, _ := strings.Cut(line, "|")
		head, _ := strconv.ParseInt(label, 10, 64) // a dot is 0
		source += text
		heads = append(heads, head)
	}
	return source, heads
}

func TestHeadsInEachLanguage(t *testing.T) {
	for _, file := range labelledSources(t) {
		source, want := withoutLabels(file.Data)
		for _, lineEnd := range []string{"\n", "\r\n"} {
			for every := 1; every <= len(want); every++ {
				for i, got := range headsOf(t, file.Name, strings.ReplaceAll(source, "\n", lineEnd), every) {
					if (i+1)%every == 0 && got != want[i] {
						t.Fatalf("%s:%d, with %q and one line in %d: got %d, want %d", file.Name, i+1, lineEnd, every, got, want[i])
					}
				}
			}
		}
	}
}

func TestLimits(t *testing.T) {
	var nested strings.Builder
	for depth := range maxDepth + 2 {
		fmt.Fprintf(&nested, "%*sdef f():\n", depth, "")
	}
	for _, c := range []struct {
		name, source string
		want         int64 // for the last line
	}{
		{"the longest head", "def " + strings.Repeat("f", maxHead-7) + "():\n x\n", 1},
		{"a longer one", "class C:\n def " + strings.Repeat("f", maxHead) + "():\n  x\n", 1},
		{"a string in a line that is cut", `x = """` + strings.Repeat("x", 3*maxExamined) + "\"\"\"\ndef f():\n x\n", 2},
		{"too deep", nested.String(), maxDepth},
	} {
		heads := headsOf(t, "a.py", c.source, strings.Count(c.source, "\n"))
		if got := heads[len(heads)-1]; got != c.want {
			t.Errorf("%s: got %d, want %d", c.name, got, c.want)
		}
	}
}

func TestAHeadThatIsTooLongLeavesItsClassOpen(t *testing.T) {
	source := "class C {\n void " + strings.Repeat("f", maxHead) + "() {\n }\n int x;\n"
	if got := headsOf(t, "C.java", source, 1); got[3] != 1 {
		t.Errorf("got the heads %v", got)
	}
}

// The head of a line must be an earlier line, and the same whichever others are asked about.
func FuzzHeads(f *testing.F) {
	for _, file := range labelledSources(f) {
		source, _ := withoutLabels(file.Data)
		f.Add(file.Name, []byte(source))
	}
	f.Fuzz(func(t *testing.T, name string, text []byte) {
		source, lines := string(text)+"\n", bytes.Count(text, []byte("\n"))+1
		if all, last := headsOf(t, name, source, 1), headsOf(t, name, source, lines); all[lines-1] != last[lines-1] {
			t.Errorf("the last line has the head %d, but %d if no other is asked about", all[lines-1], last[lines-1])
		}
	})
}
