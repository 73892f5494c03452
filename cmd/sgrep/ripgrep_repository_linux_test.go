package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
	"unicode/utf16"
)

// fromGo are the files of Go's source that the repository starts with.
var fromGo = []string{
	"bufio/scan.go", "cmp/cmp.go", "container/list/list.go", "container/ring/ring.go", "errors/wrap.go", "go.mod",
	"html/escape_test.go", "make.bash", "make.bat", "path/match.go", "README.vendor", "runtime/cgo/gcc_linux_amd64.c",
	"sync/atomic/asm.s", "unicode/utf16/utf16_test.go", "unicode/utf8/example_test.go",
}

// prose has what tells engines and printers apart: scripts, cases, blank and indented lines, and neighbouring matches.
const prose = `The error was in Straße 12, not STRASSE 21.
	return err // an Error, an error_code and errors

Привет, мир! ПРИВЕТ. 世界 héllo wörld ſ K ٣٤
foo bar foo-bar foo_bar foobar (foo) -x
   func  main() { return }
error
error error

a.b a+b [x] $1 \n 3.14 2026-03-01
`

func inUTF16(text string) string {
	out := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(text)) {
		out = append(out, byte(unit), byte(unit>>8))
	}
	return string(out)
}

func gzipOf(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write([]byte(text)) // a buffer takes all
	_ = w.Close()
	return out.String()
}

// addedFiles are those that Go's source lacks. Their paths are from the repository, which is in the home directory.
func addedFiles() map[string]string {
	// Both programs stop before the read that has a NUL. The reads of both end where this does.
	block := fmt.Sprintf("%-255s\n", "error first") + strings.Repeat(strings.Repeat("~", 255)+"\n", 1023)
	return map[string]string{
		"../.config/git/ignore": "*.swp\n",
		"../.ignore":            "above.txt\n",
		"../extra-ignore":       "*.bat\n/docs/\n!keep.log\n",
		"../patterns":           "foo\nerr(or)?\n",
		"../no-patterns":        "",
		".git/HEAD":             "ref: refs/heads/main\n",
		".git/info/exclude":     "local.txt\n",
		".gitignore":            "*.log\n/build/\n!keep.log\ngenerated/\nUPPER.txt\n",
		".ignore":               "vendor/\n!build.log\n!.shown\n",
		".rgignore":             "*.min.js\n",
		".hidden":               "a hidden error\n",
		".shown":                "foo, though hidden\n",
		".config/settings.toml": "error = \"foo\"\n",
		"above.txt":             "foo above\n",
		"local.txt":             "a local error\n",
		"upper.txt":             "FOO ERROR\n",
		"notes.swp":             "return foo\n",
		"debug.log":             "error: debug\n",
		"keep.log":              "error: kept\n",
		"build.log":             "error: build\n",
		"build/out.go":          "package out // foo\n",
		"vendor/lib/lib.go":     "func lib() error\n",
		"web/app.min.js":        "function foo(){return error}\n",
		"web/app.js":            "function foo() {\n  return error;\n}\n",
		"web/.gitignore":        "!debug.log\n*.css\n",
		"web/debug.log":         "error: web\n",
		"web/site.css":          ".error { color: red }\n",
		"web/generated/a.js":    "foo()\n",
		"nested/.git/HEAD":      "ref: refs/heads/main\n",
		"nested/inner.log":      "error: in another repository\n",
		"docs/prose.md":         prose,
		"docs/crlf.txt":         strings.ReplaceAll(prose, "\n", "\r\n"),
		"docs/bom.txt":          "\ufeff" + prose,
		"docs/utf16.txt":        inUTF16(prose),
		"docs/latin1.txt":       "caf\xe9 error \xff foo\nStra\xdfe\n",
		"docs/unended.txt":      "first foo\nlast error",
		"docs/empty.txt":        "",
		"docs/long.txt":         strings.Repeat("some words ", 40) + "error " + strings.Repeat("é", 200) + " foo\n",
		"docs/a b:c-1.txt":      "foo in an odd name\n",
		"docs/é\xff.txt":        "error in an odd name\n",
		"docs.txt":              "foo beside a directory\n",
		"data/prose.md.gz":      gzipOf(prose),
		"data/early.bin":        "foo\x00\x01 error\nreturn\x00\n",
		"data/second.bin":       "error first\nthen \x00 foo\nerror last\n",
		"data/late.bin":         block + "foo \x00\nerror last\n",
		"data/large.txt":        prose + block + prose,
	}
}

// makeRepository returns the path of a repository, in a home directory of its own.
func makeRepository(t *testing.T) string {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	root := filepath.Join(t.TempDir(), "repository")
	goroot, err := filepath.Abs(goEnvironment(t, "GOROOT"))
	check(err)
	for _, name := range fromGo {
		content, err := os.ReadFile(filepath.Join(goroot, "src", name))
		check(err)
		writeFile(t, filepath.Join(root, name), string(content))
	}
	for name, content := range addedFiles() {
		writeFile(t, filepath.Join(root, name), content)
	}
	for name, target := range map[string]string{"link.md": "docs/prose.md", "linked": "web", "data/broken": "nowhere", "web/loop": "."} {
		check(os.Symlink(target, filepath.Join(root, name)))
	}
	check(os.WriteFile(filepath.Join(root, "../upper"), []byte("#!/bin/sh\nexec tr a-z A-Z\n"), 0o700))

	// No two files have the same times, and one that lies ahead is not changed by a read.
	random := rand.New(rand.NewPCG(1, 1))
	someTime := func(year int) time.Time { return time.Date(year, 1, 1, 0, 0, random.IntN(1e7), 0, time.UTC) }
	check(filepath.WalkDir(filepath.Dir(root), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() {
			return err
		}
		return os.Chtimes(path, someTime(time.Now().Year()+2), someTime(2020))
	}))
	return root
}

func goEnvironment(t *testing.T, name string) string {
	cmd := command(t, "go", "env", name)
	cmd.Env = os.Environ()
	return strings.TrimSpace(outcomeOf(cmd).stdout)
}
