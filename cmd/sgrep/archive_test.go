//go:build unix

package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
)

// pack returns a tar.gz or zip archive of the given names and contents, in turn.
func pack(t *testing.T, kind string, members ...string) string {
	t.Helper()
	var data bytes.Buffer
	packer := gzip.NewWriter(&data)
	tarball, zipped := tar.NewWriter(packer), zip.NewWriter(&data)
	for member := range slices.Chunk(members, 2) {
		var (
			w   io.Writer = tarball
			err error
		)
		if kind == "zip" {
			w, err = zipped.Create(member[0])
		} else {
			err = tarball.WriteHeader(&tar.Header{Name: member[0], Size: int64(len(member[1]))})
		}
		if err == nil {
			_, err = io.WriteString(w, member[1])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	finish := zipped.Close
	if kind != "zip" {
		finish = func() error { return errors.Join(tarball.Close(), packer.Close()) }
	}
	if err := finish(); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestArchives(t *testing.T) {
	t.Chdir(t.TempDir())
	inner := pack(t, "zip", "in.log", "\xff\xfeh\x00i\x00t\x00", "in.txt", "miss\n")
	logs := pack(t, "tar", "app/x.log", "miss\nhit\n", "../evil.txt", "hit\n", "inner.zip", inner)
	writeFile(t, "logs.tar.gz", logs)
	writeFile(t, "plain.zip", inner)

	expect(t, outcome{stderr: "logs.tar.gz: binary file matches"}, "hit", "logs.tar.gz")
	expect(t, outcome{stdout: "logs.tar.gz!app/x.log:2:hit\nlogs.tar.gz!../evil.txt:1:hit\nlogs.tar.gz!inner.zip!in.log:1:hit\n"}, "--archives", "-n", "hit", "logs.tar.gz")
	expect(t, outcome{stdout: "logs.tar.gz!inner.zip!in.log:1\nplain.zip!in.log:1\n"}, "--archives", "-rc", "--include=*.log", "--exclude-dir=app", "hit")
	expect(t, outcome{stdout: "plain.zip!in.txt\n"}, "--archives", "-L", "hit", "plain.zip")

	piped := command(t, "sgrep", "--archives", "--label=in", "-l", "hit")
	piped.Stdin = strings.NewReader(inner)
	if outcomeOf(piped).stdout != "in!in.log\n" {
		t.Error("a zip archive in a pipe is not searched")
	}

	writeFile(t, "cut.tgz", logs[:len(logs)-4])
	expect(t, outcome{stdout: "hit\nhit\nhit\n", stderr: "cut.tgz: compressed data ends early", status: 2}, "--archives", "-h", "hit", "cut.tgz")
	for range 4 {
		inner = pack(t, "zip", "z", inner)
	}
	writeFile(t, "deep", inner)
	expect(t, outcome{stderr: "deep!z!z!z!z: archives may be nested 4 deep", status: 2}, "--archives", "hit", "deep")
}
