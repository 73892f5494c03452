//go:build unix

package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// The corpora of real data. A text that is shorter than a row asks for is repeated.
const (
	realLogs corpus = "logs"
	english  corpus = "English"
	russian  corpus = "Russian"
	chinese  corpus = "Chinese"
	cSource  corpus = "C" // the C files of Linux, end to end

	// tracedLogs has a time that runs on and a random id before each line of realLogs, so that no line is repeated.
	tracedLogs corpus = "traced"

	// logsAsJSON has each line of realLogs as the message of an object.
	logsAsJSON corpus = "messages"

	logsUTF16    corpus = "logs.utf16"
	russianUTF16 corpus = "Russian.utf16"

	// These are made by the formats' own programs, of texts that do not repeat.
	englishGzip  corpus = "English.gz"
	englishBzip2 corpus = "English.bz2"
	englishXZ    corpus = "English.xz"
	englishZstd  corpus = "English.zst"
	cBzip2       corpus = "C.bz2"
	cXZ          corpus = "C.xz"
	cZstd        corpus = "C.zst"

	blockIDs    corpus = "ids"   // 30,000 with a common prefix, of which some are in the logs
	sourceLines corpus = "lines" // 50,000 lines of C

	// A corpus that starts with linuxPrefix is a directory of that tree.
	linuxPrefix = "linux/"
)

// compressors has the program for each ending of a corpus's name.
var compressors = map[string]string{".gz": "gzip", ".bz2": "bzip2", ".xz": "xz", ".zst": "zstd", ".bgz": "bgzip", ".pzst": "pzstd"}

func (c corpus) compressed() bool { return compressors[filepath.Ext(string(c))] != "" }

func (c corpus) utf16() bool { return strings.HasSuffix(string(c), ".utf16") }

// realPath returns the path of a real corpus with a text of the given size.
func (s *corpusStore) realPath(c corpus, size int64) (string, error) {
	if dir, ok := strings.CutPrefix(string(c), linuxPrefix); ok {
		tree, err := s.linux()
		return filepath.Join(tree, dir), err
	}
	return s.once(fmt.Sprintf("real-%d-%s", size>>10, c), func(path string) error {
		ending := filepath.Ext(string(c))
		switch {
		case c == cSource:
			return s.joinSources(path, size)
		case c == blockIDs || c == sourceLines:
			return s.makeList(c, path)
		case c == tracedLogs:
			return s.trace(path, size)
		case c == logsAsJSON:
			return s.wrapInJSON(path, size)
		case ending == "":
			return s.repeatText(c, path, size)
		}
		plain, err := s.realPath(c[:len(c)-len(ending)], size)
		if err != nil {
			return err
		}
		if c.utf16() {
			return toUTF16(plain, path)
		}
		return runIn("", "sh", "-c", `"$0" -c "$1" > "$2"`, compressors[ending], plain, path)
	})
}

// repeatText takes runs of lines from all over a text, so that a small size has some of each part.
func (s *corpusStore) repeatText(c corpus, path string, size int64) error {
	text, err := s.realText(c)
	if err != nil {
		return err
	}
	runs := slices.Collect(slices.Chunk(slices.Collect(bytes.Lines(text)), 100))
	stride := max(int64(len(text))/size, 1)
	next := int64(0)
	return writeFile(path, size, func(out []byte) []byte {
		out = append(out, bytes.Join(runs[next%int64(len(runs))], nil)...)
		next += stride
		return out
	})
}

func (s *corpusStore) joinSources(path string, size int64) error {
	tree, err := s.linux()
	if err != nil {
		return err
	}
	var sources []string
	err = filepath.WalkDir(tree, func(name string, entry fs.DirEntry, err error) error {
		if ending := filepath.Ext(name); err == nil && entry.Type().IsRegular() && (ending == ".c" || ending == ".h") {
			sources = append(sources, name)
		}
		return err
	})
	if err != nil || len(sources) == 0 {
		return errors.Join(errors.New("no C files were found"), err)
	}
	next := 0
	failed := writeFile(path, size, func(out []byte) []byte {
		content, readErr := os.ReadFile(sources[next%len(sources)])
		err = errors.Join(err, readErr)
		next++
		if len(content) == 0 || !utf8.Valid(content) || bytes.ContainsAny(content, "\r\x00") {
			return append(out, '\n')
		}
		return append(out, content...)
	})
	return errors.Join(err, failed)
}

func toUTF16(from, to string) error {
	text, err := os.ReadFile(from)
	if err == nil {
		text, err = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(text)
	}
	if err != nil {
		return err
	}
	return os.WriteFile(to, text, 0o600)
}

// makeList writes a list of patterns.
func (s *corpusStore) makeList(c corpus, path string) error {
	source := realLogs
	if c == sourceLines {
		source = cSource
	}
	sourcePath, err := s.realPath(source, 32<<20)
	if err != nil {
		return err
	}
	text, err := os.ReadFile(sourcePath)
	if err != nil {
		return err
	}
	rng := rand.New(rand.NewPCG(1, 1))
	var list []string
	if c == sourceLines {
		list = slices.DeleteFunc(strings.Split(string(text), "\n"), func(line string) bool { return len(line) < 20 })
		rng.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
		list = list[:min(len(list), 50_000)]
	} else {
		list = regexp.MustCompile(`blk_-?[0-9]+`).FindAllString(string(text), 1000)
		for len(list) < 30_000 {
			list = append(list, fmt.Sprint("blk_", int64(rng.Uint64())))
		}
	}
	return os.WriteFile(path, []byte(strings.Join(list, "\n")+"\n"), 0o600)
}
