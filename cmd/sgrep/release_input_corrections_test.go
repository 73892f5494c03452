//go:build unix

package main

import (
	"archive/tar"
	"compress/gzip"
	"io"
	"runtime"
	"strings"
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
}, longPathCorrections()...)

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
