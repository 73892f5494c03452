package partial

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"hash/crc32"
	"strconv"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/output"
)

// A line has the version, the shard, its own number, some bytes in base64, and the checksum of all that:
//
//	sgrep-part/1 3/8 1 H4sIAAAAAAAE/... 9c1185a5
//	sgrep-part/1 3/8 2. AQAA//8xmFJ+ 0b7d3e41
//
// The number of a shard's last line has a full stop. With lineData, a line stays below the 512 bytes
// that any pipe takes in one piece, so the lines of shards that share a pipe stay whole.
const (
	lineMark     = "sgrep-part/"
	lastMark     = "."
	lineData     = 336
	checksumSize = 8
)

// A Line is one of a partial result.
type Line struct {
	Shard  ID
	Number int64 // from 1
	Last   bool
	Data   []byte
}

// The errors of [Line.Cut] and of a [Reader].
var (
	ErrNoLine  = errors.New("there is no line of a partial result")
	ErrDamaged = errors.New("its partial result is damaged")
)

// Append appends the line, with its end.
func (l *Line) Append(text []byte) []byte {
	start := len(text)
	text = fmt.Appendf(text, "%s%d %v %d", lineMark, Version, l.Shard, l.Number)
	if l.Last {
		text = append(text, lastMark...)
	}
	text = base64.StdEncoding.AppendEncode(append(text, ' '), l.Data)
	return fmt.Appendf(text, " %08x\n", crc32.ChecksumIEEE(text[start:]))
}

// Cut reads the first line of a partial result that a text holds, and returns what follows it. So a
// line may have anything around it, as the time that a job's log puts first. It overwrites the line's data.
func (l *Line) Cut(text []byte) (rest []byte, _ error) {
	text, version := findLine(text)
	switch {
	case text == nil:
		return nil, ErrNoLine
	case string(version) != strconv.Itoa(Version):
		return nil, fmt.Errorf("this partial result is of version %.20s, and this sgrep reads only version %d; combine with the sgrep that the shards have", version, Version)
	}
	var words [4][]byte
	rest = text
	for i := range words {
		words[i], rest, _ = bytes.Cut(rest, []byte{' '})
	}
	checksum, err := strconv.ParseUint(string(rest[:min(len(rest), checksumSize)]), 16, 32)
	if err != nil || len(rest) < checksumSize || uint32(checksum) != crc32.ChecksumIEEE(text[:len(text)-len(rest)-1]) {
		return nil, damagedLine(words[1])
	}
	return rest[checksumSize:], l.read(words[1], words[2], words[3])
}

// findLine returns the text from the first mark on that is followed by a version and a shard, or nil.
func findLine(text []byte) (line, version []byte) {
	for {
		at := bytes.Index(text, []byte(lineMark))
		if at < 0 {
			return nil, nil
		}
		line = text[at:]
		text = line[len(lineMark):]
		digits := ascii.Digits(text)
		if digits > 0 && ascii.At(text, digits) == ' ' && ascii.IsDigit(ascii.At(text, digits+1)) {
			return line, text[:digits]
		}
	}
}

func (l *Line) read(shard, number, data []byte) (err error) {
	number, l.Last = bytes.CutSuffix(number, []byte(lastMark))
	l.Shard = parseID(shard)
	l.Number = parseCount(number, 62)
	l.Data, err = base64.StdEncoding.AppendDecode(l.Data[:0], data)
	if err != nil || l.Number == 0 || l.Shard == (ID{}) {
		return damagedLine(shard)
	}
	return nil
}

// damagedLine names the shard, if that much of the line can be read.
func damagedLine(shard []byte) error {
	if id := parseID(shard); id != (ID{}) {
		return fmt.Errorf("this line of the partial result of shard %v is cut or damaged", id)
	}
	return errors.New("this line of a partial result is cut or damaged")
}

// parseID returns zero unless the text is an ID.
func parseID(text []byte) ID {
	index, count, _ := bytes.Cut(text, []byte{'/'})
	id := ID{Index: parseCount(index, 31), Count: parseCount(count, 31)}
	if id.Index == 0 || id.Index > id.Count {
		return ID{}
	}
	return id
}

// parseCount returns zero unless the digits are a number of at most so many bits.
func parseCount(digits []byte, bits int) int64 {
	n, err := strconv.ParseUint(string(digits), 10, bits)
	if err != nil {
		return 0
	}
	return int64(n)
}

// A lineWriter prints bytes as the lines of one shard, each by a write of its own.
type lineWriter struct {
	console output.Console
	next    Line // its data waits until it is known whether more follows
	text    []byte
}

func (w *lineWriter) Write(p []byte) (int, error) {
	for _, c := range p {
		if len(w.next.Data) == lineData {
			if err := w.print(); err != nil {
				return 0, err
			}
		}
		w.next.Data = append(w.next.Data, c)
	}
	return len(p), nil
}

func (w *lineWriter) print() error {
	w.next.Number++
	w.text = w.next.Append(w.text[:0])
	w.next.Data = w.next.Data[:0]
	if _, err := w.console.Write(w.text); err != nil {
		return err
	}
	return w.console.Flush()
}

// close prints the last line.
func (w *lineWriter) close() error {
	w.next.Last = true
	return w.print()
}
