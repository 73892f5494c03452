//go:build unix

package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
)

// Where the real data comes from. None of it is kept in this repository.
const (
	loghubRepository = "https://github.com/logpai/loghub"    // logs of 16 systems, by the LogPAI team
	rebarRepository  = "https://github.com/BurntSushi/rebar" // for its samples of OpenSubtitles
	linuxPackage     = "linux-source-6.1"                    // Debian's
	englishPackage   = "dict-gcide"                          // Debian's; a dictionary of 38 MiB
)

// once returns the path of something in the store's directory, and makes it if it is not there.
func (s *corpusStore) once(name string, create func(path string) error) (string, error) {
	path := filepath.Join(s.dir, name)
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	log.Printf("making %s", path)
	draft := path + ".draft" // an interrupted run leaves nothing that passes for whole
	if err := os.RemoveAll(draft); err != nil {
		return "", err
	}
	if err := create(draft); err != nil {
		return "", fmt.Errorf("making %s: %w", name, err)
	}
	return path, os.Rename(draft, path)
}

func runIn(dir, program string, args ...string) error {
	cmd := exec.Command(program, args...)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w: %s", program, err, bytes.TrimSpace(out))
	}
	return nil
}

// clone returns a checkout of a git repository.
func (s *corpusStore) clone(url string) (string, error) {
	return s.once(filepath.Base(url), func(path string) error { return runIn("", "git", "clone", "-q", "--depth=1", url, path) })
}

// unpack returns the files of a Debian package, which it does not install.
func (s *corpusStore) unpack(name string) (string, error) {
	return s.once(name+".package", func(path string) error {
		if err := os.Mkdir(path, 0o755); err != nil {
			return err
		}
		return runIn(path, "sh", "-c", `apt-get download -qq "$0" && dpkg-deb -x ./*.deb . && rm ./*.deb`, name)
	})
}

// linux returns the source tree of Linux.
func (s *corpusStore) linux() (string, error) {
	if path, ok := s.given[sourceTree]; ok {
		return path, nil
	}
	return s.once("linux", func(path string) error {
		files, err := s.unpack(linuxPackage)
		if err == nil {
			err = os.Mkdir(path, 0o755)
		}
		if err != nil {
			return err
		}
		// Debian's top .gitignore ignores everything.
		tarball := filepath.Join(files, "usr/src", linuxPackage+".tar.xz")
		return runIn(path, "sh", "-c", `tar -xf "$0" --strip-components=1 && sed -i '/^\/\*$/d' .gitignore`, tarball)
	})
}

// realText returns all of a real text that is not a tree.
func (s *corpusStore) realText(c corpus) ([]byte, error) {
	switch c {
	case english:
		return s.dictionary()
	case realLogs:
		return s.filesOf(loghubRepository, "*/*_2k.log")
	case russian:
		return s.filesOf(rebarRepository, "benchmarks/haystacks/opensubtitles/ru-[hs][ua]*.txt")
	default:
		return s.filesOf(rebarRepository, "benchmarks/haystacks/opensubtitles/zh-[hs][ua]*.txt")
	}
}

// filesOf returns some files of a repository end to end, with Unix line ends.
func (s *corpusStore) filesOf(url, glob string) (text []byte, _ error) {
	checkout, err := s.clone(url)
	if err != nil {
		return nil, err
	}
	paths, err := filepath.Glob(filepath.Join(checkout, glob))
	if err != nil || len(paths) == 0 {
		return nil, fmt.Errorf("%s has no %s", url, glob)
	}
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		content = bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n"))
		text = append(text, bytes.TrimSuffix(content, []byte("\n"))...)
		text = append(text, '\n')
	}
	return text, nil
}

func (s *corpusStore) dictionary() ([]byte, error) {
	files, err := s.unpack(englishPackage)
	if err != nil {
		return nil, err
	}
	packed, err := os.Open(filepath.Join(files, "usr/share/dictd/gcide.dict.dz"))
	if err != nil {
		return nil, err
	}
	defer packed.Close()
	unpacked, err := gzip.NewReader(packed)
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(unpacked)
	return bytes.ToValidUTF8(text, nil), err
}
