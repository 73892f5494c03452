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

// corrections are the only differences from the releases that are allowed.
// TestACorrectionAllowsOnlyItsRightAnswer shows the form of an entry.
var corrections = slices.Concat(firstCorrections, timeCorrections, textCorrections, formatCorrections, conditionCorrections, inputCorrections, patternCorrections)

// firstCorrections are of the first release.
var firstCorrections = []correction{
	{
		name:     "--count-matches ends lines at the NULs of binary input, as -c does",
		releases: []commit{release1},
		applies: func(c releaseCase) bool {
			return c.has("--count-matches") && !c.has("-a", "-I", "-z", "--binary-files")
		},
		right: func(c releaseCase, release answerer) outcome {
			return release(c.rewriting(c.withoutNULs))
		},
		example: onInput("a\x00a\n", "--count-matches", "-x", "-ea"),
		want:    outcome{stdout: "2\n"},
	},
	{
		name:     "--files -q prints no names",
		releases: []commit{release1},
		applies:  func(c releaseCase) bool { return c.has("--files") && c.has("-q") },
		right: func(c releaseCase, release answerer) outcome {
			if was := release(c); was.stdout == "" {
				return was
			}
			return outcome{} // as for any -q that has found something, errors do not count
		},
		example: releaseCase{flags: []string{"--files", "-q"}, files: map[string]string{"in": ""}},
	},
	{
		name:     "--passthru and --record refuse to read their own output under -m1 too",
		releases: []commit{release1},
		applies: func(c releaseCase) bool {
			return c.appendTo != "" && c.has("-m1") && c.has("--passthru", "--record")
		},
		right:   func(c releaseCase, release answerer) outcome { return release(c.without("-m1")) },
		example: releaseCase{flags: []string{"--passthru", "-m1", "-ex"}, operands: []string{"in"}, files: map[string]string{"in": "x\n"}, appendTo: "in"},
		want:    outcome{status: 2},
	},
	{
		name:     "under --archives, --include leaves out a text that is named like an archive",
		releases: []commit{release1},
		applies: func(c releaseCase) bool {
			return c.has("--archives") && c.has("--include") && c.files["notes.tar.md"] != ""
		},
		right: func(c releaseCase, release answerer) outcome {
			return release(c.without("--archives"))
		},
		example: releaseCase{flags: []string{"-r", "--archives", "--include=*.log", "-ex"}, files: map[string]string{"notes.tar.md": "x\n"}},
		want:    outcome{status: 1},
	},
	{
		name:     "under --archives, --include looks into an archive of any name",
		releases: []commit{release1},
		applies: func(c releaseCase) bool {
			return c.has("--archives") && c.has("--include") && c.files["a.docx"] != ""
		},
		right:   func(c releaseCase, release answerer) outcome { return release(c.with("--include=a.docx")) },
		example: releaseCase{flags: []string{"-r", "--archives", "--include=*.xml", "-ex"}, files: map[string]string{"a.docx": zipOfOneFile("b.xml", "x\n")}},
		want:    outcome{stdout: "a.docx!b.xml:x\n"},
	},
	{
		name:     "a date with dots has the day first, and is not refused",
		releases: []commit{release1},
		applies: func(c releaseCase) bool {
			return c.has("--since", "--until", "--record") && !c.has("--time-format") && c.reads("european.log")
		},
		right:   asIfInputHad("01.03.2026", "2026/03/01"),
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
