package pipeline

import (
	"context"
	"io"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/walk"
)

// operands are those of a config, sorted by how they are searched.
type operands struct {
	config   *Config
	roots    []string           // of the walk: a path, or a key of opaque
	opaque   map[string]*opaque // the roots that are not paths
	given    map[string]bool    // the roots, if the files are reordered, which makes roots of all
	followed []string
	pipes    []*Operand // that are searched side by side
}

// An opaque is an operand that has a turn in the walk, and is not a path.
//
// All URLs are dialled at the start. One that turns out to be a download is searched in its
// turn, like a file, so that the output has one order. Any other is live, and is searched at once.
type opaque struct {
	*Operand
	download chan *input.Input // for a URL: gets the download, or nil
	size     atomic.Int64      // of that, if known
}

func sortOperands(config *Config) *operands {
	o := &operands{config: config}
	for i := range config.Operands {
		switch operand := &config.Operands[i]; {
		case config.Follows(operand):
			o.followed = append(o.followed, operand.Name)
		case config.isSideBySide(operand):
			o.pipes = append(o.pipes, operand)
		case operand.Kind == Path:
			o.roots = append(o.roots, operand.Name)
		default:
			key := "\x00" + strconv.Itoa(i) // no path has a NUL
			if o.opaque == nil {
				o.opaque = make(map[string]*opaque)
			}
			o.opaque[key] = &opaque{Operand: operand, download: make(chan *input.Input, 1)}
			o.roots = append(o.roots, key)
		}
	}
	if config.Order != ByName {
		o.given = make(map[string]bool)
		for _, root := range o.roots {
			o.given[root] = true
		}
	}
	return o
}

// named reports whether the user has named this very entry.
func (o *operands) named(entry *walk.Entry) bool {
	return entry.Root && (o.given == nil || o.given[entry.Path])
}

func (o *operands) walkOptions(filter *filefilter.Filter) walk.Options {
	return walk.Options{
		Threads:     o.config.Threads,
		Flat:        !o.config.Recursive(),
		FollowLinks: o.config.Files.FollowLinks,
		Devices:     o.config.Files.Devices == filefilter.ReadDevices,
		Opaque:      func(root string) bool { return o.opaque[root] != nil },
		Filter:      filter,
	}
}

// listOptions are for a walk on one thread that only lists, and leaves the totals alone.
func (o *operands) listOptions() walk.Options {
	opts := o.walkOptions(&filefilter.Filter{Rules: &o.config.Files})
	opts.Threads = 1
	return opts
}

// list walks roots with such options.
func list(ctx context.Context, roots []string, opts walk.Options, visit func(*walk.Entry) error) error {
	return walk.Run(ctx, roots, opts, io.Discard, func(*walk.Output) walk.Visit {
		return func(_ context.Context, entry *walk.Entry) error { return visit(entry) }
	})
}

// nameOf returns what a path of the walk is called in the output.
func (o *operands) nameOf(path string) string {
	switch {
	case o.opaque[path] != nil:
		return o.opaque[path].Label()
	case o.config.Files.ImplicitDot:
		return strings.TrimPrefix(path, "./")
	}
	return path
}

// size returns the sum of their sizes, or 0 unless all are known.
func (o *operands) size() (total int64) {
	for _, root := range o.roots {
		size, known := o.sizeOf(root)
		if !known || len(o.followed)+len(o.pipes) > 0 {
			return 0
		}
		total += size
	}
	return total
}

func (o *operands) sizeOf(root string) (size int64, known bool) {
	var (
		info fs.FileInfo
		err  error
	)
	switch operand := o.opaque[root]; {
	case operand == nil:
		info, err = os.Stat(root)
	case operand.Kind == Inherited:
		info, err = operand.File.Stat()
	default:
		size = operand.size.Load()
		return size, size > 0
	}
	if err != nil {
		return 0, false
	}
	return info.Size(), info.Mode().IsRegular()
}
