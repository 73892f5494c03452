package source

import (
	"io/fs"
	"os"
	"strings"
	"sync"

	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/network"
)

// Options say how sources are listed and opened.
type Options struct {
	Files      *filefilter.Rules
	Recursive  bool
	Order      Order
	Follow     Follow
	Dialer     network.Dialer
	Decoding   decode.Options
	Terminator byte
	Store      Store // that of the run
}

// A Listing is the inputs of one run.
type Listing struct {
	opts   *Options
	filter *filefilter.Filter

	roots    []Root
	lists    []List
	live     []func(*Host)
	listenAt []string
	followed []string
	endless  bool // whether any input that is no root may come
	stored   bool // whether any root is in the store

	table *rootTable // nil if the walk has all its roots from the start
}

// NewListing lists the sources. The filter picks among the files that are searched.
func NewListing(sources []Source, opts *Options, filter *filefilter.Filter) *Listing {
	l := &Listing{opts: opts, filter: filter, roots: make([]Root, 0, len(sources))}
	for _, s := range sources {
		s.AddTo(l)
	}
	return l
}

// AddStored adds what a name stands for in [Options.Store].
func (l *Listing) AddStored(name string) {
	l.roots = append(l.roots, Root{Name: name, inStore: true})
	l.stored = true
}

// addLive adds a task that searches inputs beside the walk, for as long as they come.
func (l *Listing) addLive(task func(*Host)) {
	l.live = append(l.live, task)
	l.endless = true
}

// StartLive starts on all inputs that run beside the walk. wait returns when they have ended.
func (l *Listing) StartLive(host *Host) (wait func()) {
	var running sync.WaitGroup
	for _, task := range l.live {
		running.Go(func() { task(host) })
	}
	if len(l.followed) > 0 {
		running.Go(func() { followAll(l, host) })
	} else {
		host.CaughtUp()
	}
	return running.Wait
}

// NameOf returns what a path of the walk is called in the output.
func (l *Listing) NameOf(path string) string {
	if l.opts.Files.ImplicitDot {
		return strings.TrimPrefix(path, "./")
	}
	return path
}

// MayWait reports whether the walk may have to wait for its next file.
func (l *Listing) MayWait() bool { return len(l.lists) > 0 || l.stored }

// Size returns the size of all inputs, or 0 unless it is known of each.
func (l *Listing) Size() (total int64) {
	if l.endless || l.stored || len(l.followed)+len(l.lists) > 0 {
		return 0
	}
	for _, root := range l.roots {
		size, known := int64(0), false
		switch {
		case root.Open == nil:
			size, known = regularSize(os.Stat(root.Name))
		case root.Size != nil:
			size, known = root.Size()
		}
		if !known {
			return 0
		}
		total += size
	}
	return total
}

func regularSize(info fs.FileInfo, err error) (size int64, known bool) {
	if err != nil {
		return 0, false
	}
	return info.Size(), info.Mode().IsRegular()
}
