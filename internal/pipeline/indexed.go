package pipeline

import (
	"context"
	"io"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/index"
	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/shard"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/walk"
)

// To look up a file before it is opened adds a fifth to the cost of a small one. So a worker does that only while it
// pays, and otherwise for one file in so many. Each file that is skipped pays for some more to be looked up.
const (
	lookupsPerSkip = 6
	mostLookups    = 64
	filesPerProbe  = 32
)

// An indexUser has the index spare a worker the reading of files.
type indexUser struct {
	worker *worker
	shared *sharedIndex  // nil if there is no index
	finder *index.Finder // nil until it is needed

	lookups int // that have been paid for; if negative, the files since the last probe

	// The open file that is to be searched, until it has been looked up, and what came of that.
	pending  *input.Input
	size     int64
	shortcut shortcut
}

func newIndexUser(w *worker) indexUser {
	return indexUser{worker: w, shared: w.stages.index, lookups: mostLookups}
}

// ready reports whether there is an index, and it may know of an input.
func (u *indexUser) ready(in *input.Input) bool {
	if u.shared == nil || in.Path == "" || in.Part != (input.Part{}) {
		return false
	}
	if u.shared.get() == nil {
		u.shared = nil
		return false
	}
	if u.finder == nil {
		u.finder = u.shared.opened.NewFinder()
	}
	return true
}

// skipUnopened reports whether it has dealt with an entry of the walk, as the index rules it out.
func (u *indexUser) skipUnopened(entry *walk.Entry, in *input.Input) bool {
	if !entry.Type.IsRegular() || !u.ready(in) || !u.shared.opened.MayRuleOutFiles() {
		return false
	}
	if !u.shared.opened.TriesList() { // until then nothing is skipped, so the count would tell nothing
		u.lookups--
	}
	if u.lookups < 0 && u.lookups > -filesPerProbe {
		return false
	}
	u.lookups = max(u.lookups, 0)
	status, err := fsys.StatusOf(entry)
	if err != nil || u.finder.Find(&status, in.Path, nil) != index.NoObstacle || u.finder.MustOpen() {
		return false
	}
	if forbidden := u.worker.stages.forbidden; forbidden != nil && fsys.IDOf(forbidden) == status.ID() {
		return false
	}
	s := u.shared.plan.wholeShortcut(u.finder, in.Path)
	if s.whole {
		u.lookups = min(u.lookups+lookupsPerSkip, mostLookups)
		u.skip(in, status.Size, s.result)
	}
	return s.whole
}

// skip deals with a file of some size whose result is known.
func (u *indexUser) skip(in *input.Input, size int64, result stage.Result) {
	u.shared.note(result.Bytes, true)
	u.count(size)
	w := u.worker
	if u.finder.Kind() == store.Members { // a sink is told only of members, never of their archive
		w.stages.outcome.add(output.Tally{Searches: 1, Bytes: result.Bytes, Lines: result.Lines})
		return
	}
	w.sink.Begin(in)
	w.finish(in, result, nil)
}

// count takes so many stored bytes as read.
func (u *indexUser) count(size int64) {
	if count := u.worker.stages.meter.count; count != nil {
		count(int(size))
	}
}

// begin takes an input that is open.
func (u *indexUser) begin(in *input.Input) {
	u.pending = in
	u.shortcut = shortcut{}
}

// end is for when the text of that input has been searched.
func (u *indexUser) end() {
	if outline := u.shortcut.outline; outline != nil {
		u.shared.note(outline.Skipped, false)
	}
	u.shortcut = shortcut{}
}

// accepts reports whether a file that starts with head is to be searched as it is, and in full.
func (u *indexUser) accepts(head []byte) bool {
	return u.worker.stages.isPlain(head) && (len(head) < budget.Block || !u.helps(true))
}

// helps reports whether there is a shortcut for the input. Only strings and times make one for a plain file.
func (u *indexUser) helps(plain bool) bool {
	in := u.pending
	u.pending = nil
	if in == nil || !u.ready(in) || plain && !u.shared.opened.MayRuleOutBlocks() {
		return u.shortcut.helps()
	}
	if file, ok := in.File.(*fsys.File); ok {
		if status, err := file.Status(); err == nil && u.finder.Find(&status, in.Path, file) == index.NoObstacle {
			u.size = status.Size
			u.shortcut = u.shared.plan.shortcut(u.finder, in.Path)
		}
	}
	return u.shortcut.helps()
}

// search takes the shortcut.
func (u *indexUser) search(ctx context.Context, in *input.Input) (result stage.Result) {
	w, outline := u.worker, u.shortcut.outline
	if outline == nil {
		u.skip(in, u.size, u.shortcut.result)
		return u.shortcut.result
	}
	text, sink := stage.Input{Reader: in.File, Name: in.Name, Named: in.Operand, Changed: in.Changed, Outline: outline}, w.lines
	var err error
	if outline.Decoded {
		decoded := u.finder.Text(in.File, outline)
		defer decoded.Close()
		text.Reader = decoded
		sink.Progress = u.countShare(decoded.Size())
		in = new(*in)
		in.File = nil // the sink must not take the file's bytes for the text
		in.Conversion = input.Decompressed
	} else {
		sink.Progress = w.stages.meter.count
		_, err = in.File.Seek(u.finder.Mark(), io.SeekStart)
	}
	w.name = in.Name
	w.sink.Begin(in)
	if err == nil {
		result, err = w.stages.searcher.SearchInput(ctx, text, sink)
	}
	u.end()
	w.finish(in, result, err)
	return result
}

// countShare returns what counts the bytes of a text of some size as those of the compressed file, or nil if nobody is looking.
func (u *indexUser) countShare(textSize int64) func(bytes int) {
	if u.worker.stages.meter.count == nil {
		return nil
	}
	return func(bytes int) { u.count(shard.Fraction(u.size, min(int64(bytes), textSize), max(textSize, 1))) }
}
