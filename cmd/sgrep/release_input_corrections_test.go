//go:build unix

package main

import (
	"archive/tar"
	"compress/gzip"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// inputCorrections are about the ways to find and decode inputs.
var inputCorrections = append([]correction{
	{
		name:     "UTF-16 without a mark is judged by its first 2 KiB",
		releases: []commit{release1, release2},
		example:  onInput(strings.Repeat("\x42\x30", 70)+strings.Repeat("\n\x00a\x00b\x00", 100), "-c", "-eab"),
		want:     outcome{stdout: "100\n"},
	},
	{
		name:     "more formats that cannot be decompressed are errors, and are not searched as bytes",
		releases: []commit{release1, release2},
		example:  onInput("LRZI\x00\x06", "-ex"),
		want:     outcome{status: 2},
	},
	{
		name:     "a path in the file of defaults may start with ~/",
		releases: []commit{release2},
		example: releaseCase{
			defaults: []string{"--ignore-file=~/rules"},
			flags:    []string{"-rl", "-ex"},
			files:    map[string]string{"rules": "a\n", "a": "x\n", "b": "x\n"},
		},
		want: outcome{stdout: "b\n"},
	},
	{
		name:     "a plain archive after a compressed one is searched",
		releases: []commit{release1, release2},
		example:  onInput(compressedAndPlainTar("x\n"), "--archives", "-h", "-ex"),
		want:     outcome{stdout: "x\nx\n"},
	},
	{
		name:     "--order=name sorts a list",
		releases: []commit{release2},
		applies:  func(c releaseCase) bool { return c.has("--order=name") && c.has("--files-from", "--files0-from") },
		right:    func(c releaseCase, release answerer) outcome { return release(c.rewriting(withSortedLists)) },
		example:  releaseCase{flags: []string{"-l", "--order=name", "--files-from=list", "-ex"}, files: map[string]string{"list": "b\na\n", "a": "x\n", "b": "x\n"}},
		want:     outcome{stdout: "a\nb\n"},
	},
}, longPathCorrections()...)

func withSortedLists(_ *testing.T, name, content string) string {
	terminator, isList := map[string]string{"list": "\n", "list0": "\x00"}[name]
	if !isList {
		return content
	}
	paths := strings.Split(strings.TrimSuffix(content, terminator), terminator)
	slices.SortFunc(paths, func(a, b string) int { return slices.Compare(strings.Split(a, "/"), strings.Split(b, "/")) })
	return strings.Join(paths, terminator) + terminator
}

func longPathCorrections() []correction {
	if runtime.GOOS != "linux" {
		return nil
	}
	return []correction{{
		name:     "a path may be longer than the system takes at once",
		releases: []commit{release1, release2},
		example:  releaseCase{flags: []string{"-ex"}, operands: []string{strings.Repeat("./", 2100) + "in"}, files: map[string]string{"in": "x\n"}},
		want:     outcome{stdout: "x\n"},
	}}
}

// compressedAndPlainTar returns an archive of one file twice. Nothing fails in memory.
func compressedAndPlainTar(content string) string {
	var packed, plain strings.Builder
	packer := gzip.NewWriter(&packed)
	archive := tar.NewWriter(io.MultiWriter(packer, &plain))
	_ = archive.WriteHeader(&tar.Header{Name: "member", Size: int64(len(content))})
	_, _ = io.WriteString(archive, content)
	_ = archive.Close()
	_ = packer.Close()
	return packed.String() + plain.String()
}
