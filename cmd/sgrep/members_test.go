//go:build unix

package main

import (
	"fmt"
	"strings"
	"testing"
)

func TestWarningForAnArchiveThatIsNamedAndHasNoWantedMember(t *testing.T) {
	t.Chdir(t.TempDir())
	jar := pack(t, "zip", "a.txt", "hit\n")
	writeFile(t, "lib/x.jar", jar)
	writeFile(t, "lib/y.war", pack(t, "zip", "in/z.jar", jar, "b.xml", "miss\n"))
	for flags, want := range map[string][]string{
		"--include=*.jar":                 {"lib/x.jar: --include", "lib/y.war!in/z.jar: --include"},
		"--include=*.war":                 {"lib/y.war: --include"},
		"-g lib/x.*":                      {"lib/x.jar: -g (--glob)"},
		"--iglob=X.JAR":                   {"lib/x.jar: --iglob"},
		"--type-add=war:*.war -twar":      {"lib/y.war: -t (--type)"},
		"--include=*.war --include=*.txt": nil,
		"--include=*.none":                nil,
	} {
		got := outcomeOf(command(t, "sgrep", append(strings.Fields(flags), "-r", "--archives", "hit", "lib")...))
		for _, warning := range want {
			name, flag, _ := strings.Cut(warning, ": ")
			if !strings.Contains(got.stderr, name+": warning: no member was searched, as "+flag+" ") {
				t.Errorf("%s: no warning on %s in %q", flags, warning, got.stderr)
			}
		}
		if strings.Count(got.stderr, "\n") != len(want) || got.status > 1 {
			t.Errorf("%s: %v", flags, got)
		}
	}
}

func TestPlainArchiveAfterACompressedOne(t *testing.T) {
	needs(t, "cpio")
	t.Chdir(t.TempDir())
	for _, name := range []string{"a", "b", "c"} {
		writeFile(t, name, "hit\n")
	}
	for _, compressor := range []string{"gzip", "zstd", "xz --check=crc32", "bzip2", "lz4 -l", "xz --format=lzma"} {
		needs(t, strings.Fields(compressor)[0])
		script := `one() { echo $1 | cpio -oH newc --quiet; }; { one a | $0; printf '\0\0\0'; one b; one c | $0; printf '\0\0\0\0'; tar cf - a; } >x`
		if made := outcomeOf(command(t, "sh", "-c", script, compressor)); made != (outcome{}) {
			t.Fatalf("%s: %v", compressor, made)
		}
		expect(t, outcome{stdout: "x!a\nx!b\nx!c\nx!a\n"}, "--archives", "-l", "hit", "x")
	}
}

func TestConverterThatCannotStart(t *testing.T) {
	t.Chdir(t.TempDir())
	for script, cause := range map[string]string{"cat\n": "a script needs a first line", "#!/bin/sh\r\ncat\r\n": "its interpreter is missing"} {
		if made := outcomeOf(command(t, "sh", "-c", `printf %s "$0" >convert && chmod +x convert`, script)); made != (outcome{}) {
			t.Fatal(made)
		}
		expect(t, outcome{stderr: cause, status: 2}, "--pre=./convert", "cat", "convert")
	}
}

func TestArchiveThatIsCutIsReportedOnce(t *testing.T) {
	t.Chdir(t.TempDir())
	var text strings.Builder
	for i := range 9000 {
		fmt.Fprintln(&text, "hit", i*i)
	}
	inner := pack(t, "tar", "a", text.String())
	outer := pack(t, "tar", "inner", inner)
	writeFile(t, "cut", inner[:len(inner)/2])
	writeFile(t, "nested", outer[:len(outer)/2])
	for _, name := range []string{"cut", "nested"} {
		for _, flag := range []string{"-c", "-l", "--include=other"} {
			got := outcomeOf(command(t, "sgrep", "--archives", flag, "hit", name))
			if strings.Count(got.stderr, "ends early") != 1 || got.status != 2 {
				t.Errorf("%s with %s: %v", name, flag, got)
			}
		}
	}
}
