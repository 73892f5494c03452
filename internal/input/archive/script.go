package archive

import (
	"bufio"
	"bytes"
	"io"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode/unpack"
)

// maxScript is the longest script that is looked through for an archive after it.
const maxScript = 32 << 10

// scriptSize returns the length of a script that an archive or compressed data follows, as in an
// installer of makeself. Otherwise it returns 0.
func scriptSize(head []byte) int {
	if !bytes.HasPrefix(head, []byte("#!")) {
		return 0
	}
	head = head[:min(len(head), maxScript)]
	size := 0
	for line := range bytes.Lines(head[:max(bytes.IndexByte(head, 0), 0)]) {
		size += len(line)
		if rest := head[size:]; line[len(line)-1] == '\n' && (unpack.Compressed(rest) || FormatOf(rest) != nil) {
			return size
		}
	}
	return 0
}

// readScript reads a script and the archive after it. A zip archive that ends the file is no part of that one.
func readScript(in *input.Input, visit visitor) error {
	last := zipAtVeryEnd(in.File)
	if last == nil {
		_, err := visitScript(in, in.Pace, visit)
		return err
	}
	more, err := visitScript(last.stub, in.Pace, visit)
	if more && err == nil {
		last.visit(visit)
	}
	return err
}

func visitScript(text io.Reader, pace input.Pace, visit visitor) (more bool, err error) {
	s := &sequence{source: bufio.NewReaderSize(text, maxScript), pace: pace}
	var head []byte
	for err == nil && scriptSize(head) == 0 { // it has been seen, so this does not wait
		_, err = s.source.Peek(len(head) + 1)
		head, _ = s.source.Peek(s.source.Buffered())
	}
	more, err = s.member(entry{kind: Stub, size: int64(scriptSize(head))}, visit)
	return more && err == nil && visit(entry{kind: Rest, content: s, pace: pace}), err
}
