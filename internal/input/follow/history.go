package follow

import (
	"bytes"
	"hash/crc32"
	"io/fs"
	"maps"
	"slices"
	"time"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

const (
	// maxFormer is how many contents are remembered that are no longer in a followed file.
	maxFormer = MaxFollowed

	// knownLifetime is how long a file is remembered after it was last seen.
	knownLifetime = 10 * time.Minute
)

// A history is what a follower knows of text that is not in the files that it holds open. By
// that it tells a copy, compressed or not, from new text.
type history struct {
	former []*formerContent // the oldest first
	known  map[version]*knownFile
}

// A formerContent is what a file held until it was truncated or closed.
type formerContent struct {
	cursor
	owner  *tail
	closed *version // the file, if it was closed after it had been read to its end
}

// A version is a file as it is at some time, under whatever name.
type version struct {
	id            fsys.ID
	size, changed int64
}

func versionOf(info fs.FileInfo) version {
	return version{id: fsys.IDOf(info), size: info.Size(), changed: info.ModTime().UnixNano()}
}

// A knownFile is one that is not held open, and needs no second look.
type knownFile struct {
	head     []byte // up to headSize
	checksum uint32 // of up to sampleSize
	searched bool   // whether its text has been. If not, it belongs to no followed name.
	lastSeen time.Time
}

func (h *history) addFormer(c *formerContent) {
	h.former = append(h.former[max(len(h.former)+1-maxFormer, 0):], c)
}

func (h *history) removeFormer(c *formerContent) {
	h.former = slices.DeleteFunc(h.former, func(other *formerContent) bool { return other == c })
}

// takeClosed returns and forgets the content of a file that was closed, if that has not changed since.
func (h *history) takeClosed(info fs.FileInfo) *formerContent {
	for _, c := range h.former {
		if c.closed != nil && *c.closed == versionOf(info) {
			h.removeFormer(c)
			return c
		}
	}
	return nil
}

// forgetUnsearched forgets that a file belongs to no followed name. Its time may have been set
// since. The size tells it from a deleted file that had the same number, whose text still counts.
func (h *history) forgetUnsearched(info fs.FileInfo) {
	maps.DeleteFunc(h.known, func(v version, file *knownFile) bool {
		return v.id == fsys.IDOf(info) && v.size == info.Size() && !file.searched
	})
}

func (h *history) addKnown(info fs.FileInfo, head []byte, searched bool) {
	if h.known == nil {
		h.known = make(map[version]*knownFile)
	}
	h.known[versionOf(info)] = &knownFile{head: slices.Clone(head[:min(len(head), headSize)]), checksum: crc32.ChecksumIEEE(head), searched: searched, lastSeen: time.Now()}
}

// lookUp returns what is known of a file that has not changed, or nil.
func (h *history) lookUp(info fs.FileInfo) *knownFile {
	file := h.known[versionOf(info)]
	if file != nil {
		file.lastSeen = time.Now()
	}
	return file
}

// grown reports whether a plain sample is a known file that has been written to, and notes
// that. The number of a deleted file is soon given to another, so the heads must agree too.
func (h *history) grown(s *sample) bool {
	for v, file := range h.known {
		if v.id == fsys.IDOf(s.info) && s.startsLike(file.head) {
			delete(h.known, v)
			h.addKnown(s.info, s.head, file.searched)
			return true
		}
	}
	return false
}

// hasText reports whether a known file has the same sample of text.
func (h *history) hasText(head []byte) bool {
	checksum := crc32.ChecksumIEEE(head)
	for _, file := range h.known {
		if file.checksum == checksum && bytes.HasPrefix(head, file.head) {
			return true
		}
	}
	return false
}

func (h *history) forgetOld() {
	maps.DeleteFunc(h.known, func(_ version, file *knownFile) bool { return time.Since(file.lastSeen) > knownLifetime })
}
