//go:build unix

package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/sgrep/sgrep/walk"
)

const floorBlock = 256 << 10

// printFloors times reading alone, in this process: no search that reads can be faster.
func printFloors(store *corpusStore, runs int) error {
	fmt.Print("\n| reading alone | threads | wall |\n|---|---|---|\n")
	all := runtime.GOMAXPROCS(0)
	for _, floor := range []struct {
		corpus  corpus
		threads int
		read    func(path string, threads int) error
	}{{sourceFile, 1, readFile}, {sourceFile, all, readFile}, {logFile, all, readFile}, {sourceTree, all, readTree}} {
		path, err := store.path(floor.corpus)
		times := make([]time.Duration, runs+1)
		for i := 0; i < len(times) && err == nil; i++ {
			start := time.Now()
			err = floor.read(path, floor.threads)
			times[i] = time.Since(start)
		}
		if err != nil {
			return err
		}
		slices.Sort(times[1:]) // the first warms the cache
		fmt.Printf("| %s | %d | %s |\n", floor.corpus, floor.threads, millis(times[1+runs/2]))
	}
	return nil
}

func readFile(path string, threads int) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	var (
		pool errgroup.Group
		next atomic.Int64
	)
	for range threads {
		pool.Go(func() (err error) {
			for buffer := make([]byte, floorBlock); err == nil; {
				_, err = file.ReadAt(buffer, next.Add(floorBlock)-floorBlock)
			}
			return ignoreEOF(err)
		})
	}
	return pool.Wait()
}

func readTree(path string, threads int) error {
	return walk.Run(context.Background(), []string{path}, walk.Options{Threads: threads}, io.Discard, func(*walk.Output) walk.Visit {
		buffer := make([]byte, floorBlock)
		return func(_ context.Context, entry *walk.Entry) error {
			file, err := entry.Open()
			if err != nil {
				return err
			}
			defer file.Close()
			for err == nil {
				_, err = file.Read(buffer)
			}
			return ignoreEOF(err)
		}
	})
}
