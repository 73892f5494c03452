//go:build unix

package main

import (
	"flag"
	"fmt"
	"hash/crc32"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

var keptInputs = flag.String("release-inputs", "", "a new directory in which to leave the inputs of the comparison with the release")

// serviceLog has a record each second from 2026-03-01 14:00:00 on. Errors have stack traces.
func serviceLog(records int, layout string) string {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(records), 3))}
	var log strings.Builder
	for i := range records {
		level := g.pick("INFO", "INFO", "INFO", "INFO", "DEBUG", "WARN", "ERROR")
		stamp := time.Date(2026, 3, 1, 14, 0, i, 0, time.UTC).Format(layout)
		message := g.pick("GET /health", "GET /cart", "POST /pay", "café closed", "Timeout after timeout", `said "no"`, "no error")
		fmt.Fprintf(&log, "%s %s user=%s id=%d %s\n", stamp, level, g.pick("ann", "bob", "Zoé"), g.IntN(1000), message)
		if level == "ERROR" {
			log.WriteString(g.pick("java.lang.NullPointerException\n", "KeyError: 77\n", "panic: timeout\n\n"))
			for range g.IntN(4) {
				fmt.Fprintf(&log, "\tat com.shop.%s(Main.java:%d)\n", g.pick("Cart.add", "Pay.send"), g.IntN(200))
			}
		}
		if g.one(60) {
			fmt.Fprintf(&log, "  body: %s\n", strings.Repeat("id=77 padding é ", 20))
		}
	}
	return log.String()
}

func encoded(t *testing.T, as encoding.Encoding, text string) string {
	t.Helper()
	data, err := as.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// releaseInputs returns the files that the generated cases search, by their names.
// Those with NULs have their first one early, so that the answer for a pipe does
// not depend on how much has arrived.
func releaseInputs(t *testing.T) map[string]string {
	t.Helper()
	log := serviceLog(300, time.DateTime)
	short := serviceLog(40, time.RFC3339)
	packed := gzipped(t, log)
	wide := encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), short)
	zipped := pack(t, "zip", "app/a.log", short, "b.txt", log, "wide.log", wide)
	return map[string]string{
		"app.log":      log,
		"big.log":      serviceLog(50_000, time.DateTime), // 3.5 MiB: threads share a file from 2 MiB on
		"long.log":     short + "\tat " + strings.Repeat("long line ", 120_000) + "id=77 ERROR\n" + short,
		"european.log": serviceLog(200, "02.01.2006 15:04:05"),
		"unended.log":  strings.TrimSpace(short),
		"empty.log":    "",
		"app.log.gz":   packed,
		"cut.log.gz":   packed[:len(packed)-4],
		"utf16.log":    wide,
		"utf16be.log":  encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), short),
		"marked.log":   "\ufeff" + short,
		"latin1.log":   encoded(t, charmap.Windows1252, short),
		"crlf.log":     strings.ReplaceAll(log, "\n", "\r\n"),
		"cr.log":       strings.ReplaceAll(short, "\n", "\r"),
		"binary.dat":   "\x01\x00\x02ERROR\x00id=77\n" + short,
		"logs.zip":     zipped,
		"logs.tar.gz":  pack(t, "tar", "x/app.log", log, "x/.hidden.log", short, "old.log.gz", packed, "main.go", short, "inner.zip", zipped),
		"patterns":     "ERROR\nid=77\n",
		"excluded":     "*.log\n",

		"tree/.git/HEAD":          "ERROR\n",
		"tree/.gitignore":         "build/\n*.tmp\n!kept.tmp\n",
		"tree/.hidden/a.log":      short,
		"tree/build/out.log":      short,
		"tree/kept.tmp":           short,
		"tree/left.tmp":           short,
		"tree/logs/app.log":       log,
		"tree/logs/app.log.1.gz":  packed,
		"tree/logs/old.zip":       zipped,
		"tree/src/.ignore":        "generated.go\n",
		"tree/src/deep/er/a b.py": short,
		"tree/src/generated.go":   short,
		"tree/src/main.go":        "package main\n\n// ERROR: user=ann id=77 timeout\n",
	}
}

func writeTree(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		writeFile(t, filepath.Join(dir, name), content)
	}
	return dir
}

// writeReleaseInputs returns the directory that has them.
func writeReleaseInputs(t *testing.T) string {
	t.Helper()
	files := releaseInputs(t)
	maps.Copy(files, logInputs(t))
	dir := writeTree(t, files)
	// --order goes by these times, and so does the year of a timestamp that has none.
	for name := range files {
		changed := time.Date(2026, 3, 3, 0, 0, int(crc32.ChecksumIEEE([]byte(name))%10_000), 0, time.UTC)
		if err := os.Chtimes(filepath.Join(dir, name), changed, changed); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Symlink("../app.log", filepath.Join(dir, "tree/link.log")); err != nil {
		t.Fatal(err)
	}
	if *keptInputs != "" {
		if err := os.CopyFS(*keptInputs, os.DirFS(dir)); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}
