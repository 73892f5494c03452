//go:build unix

package main

import (
	"archive/zip"
	"compress/gzip"
	"io"
	"slices"
	"strings"
	"testing"
)

// A correction is a wrong result of the release that has been put right.
type correction struct {
	name string

	// applies is true only of the cases that the release gets wrong in this way.
	applies func(c releaseCase) bool
	// right works out the answer to such a case, most easily by asking the release
	// something equivalent that it gets right.
	right func(c releaseCase, release func(releaseCase) outcome) outcome

	// example is one such case, and want its output and status, written out.
	example releaseCase
	want    outcome
}

// corrections are the only differences from the release that are allowed.
// TestACorrectionAllowsOnlyItsRightAnswer shows the form of an entry.
var corrections = []correction{
	{
		name: "--count-matches ends lines at the NULs of binary input, as -c does",
		applies: func(c releaseCase) bool {
			return c.has("--count-matches") && !c.has("-a", "-I", "-z", "--binary-files")
		},
		right: func(c releaseCase, release func(releaseCase) outcome) outcome {
			c.rewrite = c.withoutNULs
			return release(c)
		},
		example: releaseCase{flags: []string{"--count-matches", "-x", "-ea"}, operands: []string{"in"}, files: map[string]string{"in": "a\x00a\n"}},
		want:    outcome{stdout: "2\n"},
	},
	{
		name:    "--files -q prints no names",
		applies: func(c releaseCase) bool { return c.has("--files") && c.has("-q") },
		right: func(c releaseCase, release func(releaseCase) outcome) outcome {
			if was := release(c); was.stdout == "" {
				return was
			}
			return outcome{} // as for any -q that has found something, errors do not count
		},
		example: releaseCase{flags: []string{"--files", "-q"}, files: map[string]string{"in": ""}},
	},
	{
		name: "--passthru and --record refuse to read their own output under -m1 too",
		applies: func(c releaseCase) bool {
			return c.appendTo != "" && c.has("-m1") && c.has("--passthru", "--record")
		},
		right:   func(c releaseCase, release func(releaseCase) outcome) outcome { return release(c.without("-m1")) },
		example: releaseCase{flags: []string{"--passthru", "-m1", "-ex"}, operands: []string{"in"}, files: map[string]string{"in": "x\n"}, appendTo: "in"},
		want:    outcome{status: 2},
	},
	{
		name: "under --archives, --include leaves out a text that is named like an archive",
		applies: func(c releaseCase) bool {
			return c.has("--archives") && c.has("--include") && c.files["notes.tar.md"] != ""
		},
		right: func(c releaseCase, release func(releaseCase) outcome) outcome {
			return release(c.without("--archives"))
		},
		example: releaseCase{flags: []string{"-r", "--archives", "--include=*.log", "-ex"}, files: map[string]string{"notes.tar.md": "x\n"}},
		want:    outcome{status: 1},
	},
	{
		name: "under --archives, --include looks into an archive of any name",
		applies: func(c releaseCase) bool {
			return c.has("--archives") && c.has("--include") && c.files["a.docx"] != ""
		},
		right: func(c releaseCase, release func(releaseCase) outcome) outcome {
			c.flags = append(slices.Clone(c.flags), "--include=a.docx")
			return release(c)
		},
		example: releaseCase{flags: []string{"-r", "--archives", "--include=*.xml", "-ex"}, files: map[string]string{"a.docx": zipOfOneFile("b.xml", "x\n")}},
		want:    outcome{stdout: "a.docx!b.xml:x\n"},
	},
	{
		name: "a date with dots has the day first, and is not refused",
		applies: func(c releaseCase) bool {
			return c.has("--since", "--until", "--record") && !c.has("--time-format") && slices.Contains(c.operands, "european.log")
		},
		right: func(c releaseCase, release func(releaseCase) outcome) outcome {
			const dotted, slashed = "01.03.2026", "2026/03/01"
			c.rewrite = func(_ *testing.T, _, content string) string { return strings.ReplaceAll(content, dotted, slashed) }
			got := release(c)
			got.stdout = strings.ReplaceAll(got.stdout, slashed, dotted)
			return got
		},
		example: releaseCase{flags: []string{"--since=2026-02-01", "-ex"}, operands: []string{"european.log"}, files: map[string]string{"european.log": "01.03.2026 14:00:05 x\n"}},
		want:    outcome{stdout: "01.03.2026 14:00:05 x\n"},
	},
}

// zipOfOneFile ignores errors, as nothing fails in memory.
func zipOfOneFile(name, content string) string {
	var data strings.Builder
	archive := zip.NewWriter(&data)
	member, _ := archive.Create(name)
	_, _ = io.WriteString(member, content)
	_ = archive.Close()
	return data.String()
}

// withoutNULs returns an input with a newline for each NUL that the search would meet.
func (c releaseCase) withoutNULs(t *testing.T, name, content string) string {
	t.Helper()
	raw, archives := c.has("-U"), c.has("--archives")
	switch {
	case archives && (strings.HasSuffix(name, ".zip") || strings.HasSuffix(name, ".gz")):
		return content
	case !raw && strings.HasSuffix(name, ".tar.gz"):
		unpacked, err := gzip.NewReader(strings.NewReader(content))
		if err != nil {
			t.Fatal(err)
		}
		tarball, _ := io.ReadAll(unpacked) // it was made in memory
		return gzipped(t, strings.ReplaceAll(string(tarball), "\x00", "\n"))
	case !raw && (strings.HasSuffix(name, ".gz") || name == "utf16.log" || name == "utf16be.log" && !c.has("--encoding")):
		return content
	}
	return strings.ReplaceAll(content, "\x00", "\n")
}

// isCorrected reports whether a correction applies to a case, and has got as its answer.
func isCorrected(table []correction, c releaseCase, got outcome, release func(releaseCase) outcome) bool {
	for _, entry := range table {
		if entry.applies(c) && got.sameAnswer(entry.right(c, release)) {
			return true
		}
	}
	return false
}

func checkCorrections(t *testing.T, release, inputs string) {
	askRelease := func(c releaseCase) outcome { return c.run(t, release, inputs) }
	for _, entry := range corrections {
		if got := entry.example.run(t, "sgrep", inputs); !got.sameAnswer(entry.want) {
			t.Errorf("%s: %v\n got %v\nwant %v", entry.name, entry.example, got, entry.want)
		}
		if askRelease(entry.example).sameAnswer(entry.want) {
			t.Errorf("%s: the release has the right answer to the example", entry.name)
		}
		if !isCorrected([]correction{entry}, entry.example, entry.want, askRelease) {
			t.Errorf("%s: applies and right do not give the example's answer", entry.name)
		}
	}
}

func TestACorrectionAllowsOnlyItsRightAnswer(t *testing.T) {
	// This made-up release prints a header under -c --heading.
	release := func(c releaseCase) outcome {
		if c.has("--heading") {
			return outcome{stdout: "header\n2\n"}
		}
		return outcome{stdout: "2\n"}
	}
	entry := correction{
		name:    "--heading has no effect on -c",
		applies: func(c releaseCase) bool { return c.has("-c") && c.has("--heading") },
		right: func(c releaseCase, release func(releaseCase) outcome) outcome {
			return release(c.without("--heading"))
		},
		example: releaseCase{flags: []string{"-c", "--heading", "-ea"}, operands: []string{"in"}, files: map[string]string{"in": "a\na\n"}},
		want:    outcome{stdout: "2\n"},
	}
	table := []correction{entry}
	if !isCorrected(table, entry.example, entry.want, release) {
		t.Error("the right answer is refused")
	}
	for _, wrong := range []outcome{{stdout: "3\n"}, {stdout: "2\n", status: 1}} {
		if isCorrected(table, entry.example, wrong, release) {
			t.Errorf("a wrong answer is allowed: %v", wrong)
		}
	}
	if isCorrected(table, entry.example.without("-c"), entry.want, release) {
		t.Error("a case that does not meet the condition is allowed")
	}
}
