//go:build unix

package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
)

// building is the name of the rows that time an update from nothing.
const building = "building"

// withIndex returns sgrep with an index of a row's corpus, or for a row that builds one, with none at each run.
func withIndex(t tool, r *row, store *corpusStore) (tool, error) {
	input, err := store.pathFor(*r, r.corpus)
	if err != nil {
		return t, err
	}
	dir := indexDir(store, input)
	t.env = []string{"SGREP_INDEX=" + dir}
	if r.name == building {
		t.prepare = func() error { return os.RemoveAll(dir) }
		return t, nil
	}
	update := exec.Command(t.path, "--update-index", input)
	update.Env = append(os.Environ(), t.env...)
	if out, err := update.CombinedOutput(); err != nil {
		return t, fmt.Errorf("indexing %s: %w: %s", input, err, out)
	}
	return t, nil
}

func indexDir(store *corpusStore, input string) string {
	return filepath.Join(store.dir, "index-"+filepath.Base(input))
}

// printIndexSizes tells them as shares of the decoded text.
func printIndexSizes(store *corpusStore, sgrep tool) error {
	fmt.Print("\n| index of | its size | of the text, in percent | target |\n|---|---|---|---|\n")
	for _, c := range []struct {
		corpus, text corpus
		target       float64
	}{
		{realLogs, realLogs, 5}, {realLogs + ".gz", realLogs, 5},
		{tracedLogs, tracedLogs, 5}, {tracedLogs + ".gz", tracedLogs, 5},
		{linuxPrefix, linuxPrefix, 10},
	} {
		r := row{table: indexed, corpus: c.corpus, size: 1 << 30}
		if _, err := withIndex(sgrep, &r, store); err != nil {
			return err
		}
		input, _ := store.pathFor(r, c.corpus) // it has just been found
		text, err := store.pathFor(r, c.text)
		if err != nil {
			return err
		}
		size := sizeOf(indexDir(store, input))
		fmt.Printf("| %s | %d MiB | %s |\n", c.corpus, size>>20, ratioCells(100*float64(size)/float64(sizeOf(text)), c.target))
	}
	return nil
}

// sizeOf returns that of the regular files at a path or below it.
func sizeOf(path string) (size int64) {
	_ = filepath.WalkDir(path, func(_ string, entry fs.DirEntry, err error) error { // sgrep has just read them all
		if err != nil || !entry.Type().IsRegular() {
			return err
		}
		info, err := entry.Info()
		if err == nil {
			size += info.Size()
		}
		return err
	})
	return size
}
