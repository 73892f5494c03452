package source

import (
	"errors"
	"iter"
	"strings"

	"github.com/sgrep/sgrep/internal/sys/spool"
)

// sortedByName yields paths in the order in which a walk would meet them. If they cannot be sorted,
// that is reported under the name of their list.
func sortedByName(paths iter.Seq[string], list string, host *Host) iter.Seq[string] {
	return func(yield func(string) bool) {
		if err := eachByName(paths, yield); err != nil && !errors.Is(err, errEnoughPaths) {
			host.Trouble(list, &ListError{err})
		}
	}
}

// eachByName sorts with a NUL for each slash, so that a directory's files come before a longer name beside it.
func eachByName(paths iter.Seq[string], yield func(string) bool) error {
	sorted := spool.NewSorter(orderMemory)
	defer sorted.Close()
	for path := range paths {
		if err := sorted.Add([]byte(strings.ReplaceAll(path, "/", "\x00")), nil); err != nil {
			return err
		}
	}
	return sorted.Each(func(record spool.Record) error {
		if !yield(strings.ReplaceAll(string(record.Key), "\x00", "/")) {
			return errEnoughPaths
		}
		return nil
	})
}
