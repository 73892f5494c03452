package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/sgrep/sgrep/internal/input/archive"
	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/output"
)

// searchArchive searches the members. Nothing is left to say of the archive itself but an error.
// What lies around the members goes by the archive's own name, and so does the reason to skip it.
func (w *worker) searchArchive(ctx context.Context, content *decode.Content, skip filefilter.Reason) {
	if content.Path != "" {
		skip = w.stages.filter.OnlyAsArchive(content.Path, content.Operand)
	}
	outer := w.name
	var searched, unwanted bool // whether any member was
	var latest watchedReader    // of a member
	for member, err := range content.Archive.Members(&content.Input) {
		err = cmp.Or(err, context.Cause(ctx))
		if w.stopped() {
			return
		}
		if err != nil {
			// An archive that breaks inside a member has the error of that member.
			if said := errors.Is(w.failure, err) && errors.Is(latest.err, err); !said {
				w.fail(content.Name, err)
			}
			return
		}
		latest = watchedReader{ReadCloser: member.ReadCloser}
		member.ReadCloser = &latest
		w.failure = nil
		w.name = content.Name // it changes if a member is searched, at any depth
		if w.searchMember(ctx, &member, skip) && w.stages.firstAnswer {
			return
		}
		searched = searched || w.name != content.Name
		unwanted = unwanted || !searched && member.Kind == archive.Regular && w.stages.filter.Member(member.Path, 0).UnlessArchive
	}
	if searched {
		w.name = content.Name
		return
	}
	w.name = outer
	if unwanted {
		w.noteNoMembers(content)
	}
}

// A watchedReader keeps its latest error.
type watchedReader struct {
	io.ReadCloser
	err error
}

func (r *watchedReader) Read(p []byte) (n int, _ error) {
	n, r.err = r.ReadCloser.Read(p)
	return n, r.err
}

// noteNoMembers is for an archive whose members a filter has all left out. That is a surprise only if
// the filter names the archive itself.
func (w *worker) noteNoMembers(content *decode.Content) {
	path := cmp.Or(content.Path, content.Name)
	if content.Depth > 0 {
		path = content.Name[strings.LastIndexByte(content.Name, '!')+1:]
	}
	if option := w.stages.filter.Rules.NamedBy(path); option != "" {
		w.out.Report(output.Message{Input: content.Name, Err: &filefilter.NoMembersError{Option: option}})
	}
}

// searchMember reports whether a line was selected.
func (w *worker) searchMember(ctx context.Context, member *archive.Member, skip filefilter.Reason) bool {
	filter, decoding := &w.stages.filter, w.stages.decoding
	switch member.Kind {
	case archive.HardLink:
		if filter.Member(member.Path, 0).Reason == filefilter.Kept && filter.Member(member.Target, 0).Reason != filefilter.Kept {
			w.fail(member.Name, fmt.Errorf("not searched: it is a hard link to %s, which the filters leave out", member.Target))
		}
		return false
	case archive.Stub:
		decoding.Archives = false
	case archive.Rest:
	case archive.Regular:
		decision := filter.Member(member.Path, member.Size)
		mayBeArchive := decision.UnlessArchive && (member.Err == nil || filefilter.NamedLikeArchive(member.Path))
		if !mayBeArchive && filter.Skip(decision.Reason) {
			return false
		}
		skip = decision.Reason
	}
	if member.Err != nil {
		w.finishUnread(&member.Input, member.Err)
		return false
	}
	return w.decodeAndSearch(ctx, &member.Input, &decoding, skip).Selected > 0
}
