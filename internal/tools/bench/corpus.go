//go:build unix

package main

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/klauspost/compress/zstd"
)

// A corpus is something to search. Its name is also that of its flag.
type corpus string

const (
	logFile     corpus = "log"
	jsonLog     corpus = "jsonl"
	sourceFile  corpus = "source"
	sourceTree  corpus = "tree"
	wordList    corpus = "words"
	gzipLog     corpus = "log.gz"
	zstdLog     corpus = "log.zst"
	longLine    corpus = "line"
	dnaFile     corpus = "dna"
	russianText corpus = "cyrillic"
	weekLog     corpus = "week"
	tinyFile    corpus = "tiny"
	runOfA      corpus = "aaaa"
	coinTosses  corpus = "abab"
	nearMisses  corpus = "misses"
)

// nearMiss differs from missed in the commonest byte, which no scan looks at.
const (
	missed   = "Quick Jukebox figure"
	nearMiss = "Quick_Jukebox figure"
)

// A corpusStore makes corpora when they are first needed, and keeps them.
type corpusStore struct {
	dir   string
	size  int64
	given map[corpus]string
}

func (s *corpusStore) path(c corpus) (string, error) {
	if path, ok := s.given[c]; ok {
		return path, nil
	}
	return s.once(fmt.Sprintf("%d-%s", s.size>>20, c), func(path string) error { return s.make(c, path) })
}

// pathFor returns the path of a corpus as a row needs it.
func (s *corpusStore) pathFor(r row, c corpus) (string, error) {
	if r.real() {
		return s.realPath(c, r.size)
	}
	return s.path(c)
}

func (s *corpusStore) make(c corpus, path string) error {
	a := newGenerator()
	switch c {
	case logFile:
		return writeFile(path, s.size, a.logLine)
	case jsonLog:
		return writeFile(path, s.size, a.jsonLine)
	case gzipLog, zstdLog: // a quarter of the size, before compression
		return writeCompressed(path, c, s.size/4, a.logLine)
	case sourceFile:
		return writeFile(path, s.size, a.sourceLine)
	case longLine:
		return writeFile(path, s.size, func(text []byte) []byte { return a.expand(text, a.rarely(100_000, "needle{n} ", "{w} ")) })
	case dnaFile:
		return writeFile(path, s.size/4, func(text []byte) []byte { return a.letters(text, "ACGT", 60) })
	case russianText:
		return writeFile(path, s.size, a.russianLine)
	case weekLog:
		return writeFile(path, 10*s.size, a.week(10*s.size))
	case tinyFile:
		return writeFile(path, 1, a.logLine)
	case runOfA:
		return writeFile(path, s.size, func(text []byte) []byte { return a.letters(text, "a", 1000) })
	case coinTosses:
		return writeFile(path, s.size, func(text []byte) []byte { return a.letters(text, "ab", 1000) })
	case nearMisses:
		return writeFile(path, s.size, func(text []byte) []byte { return append(text, strings.Repeat(nearMiss, 10)+"\n"...) })
	case wordList:
		return os.WriteFile(path, a.wordList(10_000), 0o600)
	default:
		return s.makeTree(a, path)
	}
}

// makeTree makes files of about the sizes that the Linux tree has: most are a
// few KiB, and the mean is 16.
func (s *corpusStore) makeTree(a *generator, top string) error {
	dir := top
	for written, n := int64(0), 0; written < s.size; n++ {
		if n == 0 || a.IntN(15) == 0 {
			dir = fmt.Sprintf("%s/%s/%s%d", top, a.words[a.IntN(30)], a.word(), n)
			if err := os.MkdirAll(dir, 0o700); err != nil {
				return err
			}
		}
		size := 1 + a.Int64N(1000<<a.IntN(9))/3
		if err := writeFile(fmt.Sprintf("%s/%s%d.c", dir, a.word(), n), size, a.sourceLine); err != nil {
			return err
		}
		written += size
	}
	return nil
}

// writeFile fills a file with at least size bytes of what more appends.
func writeFile(path string, size int64, more func([]byte) []byte) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(fill(file, size, more), file.Close())
}

func writeCompressed(path string, c corpus, size int64, more func([]byte) []byte) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	var packer io.WriteCloser = gzip.NewWriter(file)
	if c == zstdLog {
		packer, err = zstd.NewWriter(file)
		if err != nil {
			return errors.Join(err, file.Close())
		}
	}
	return errors.Join(fill(packer, size, more), packer.Close(), file.Close())
}

func fill(w io.Writer, size int64, more func([]byte) []byte) (err error) {
	buffered := bufio.NewWriterSize(w, 1<<20)
	for text := []byte(nil); size > 0 && err == nil; size -= int64(len(text)) {
		text = more(text[:0])
		_, err = buffered.Write(text)
	}
	return buffered.Flush()
}
