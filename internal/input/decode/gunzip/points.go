package gunzip

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"errors"
	"io"

	"github.com/sgrep/sgrep/internal/input/decode/access"
)

// early is how long before a point is due the decoder makes for a stop.
const early = minRoom

// ErrPoint is the error for a point that no recorder has made.
var ErrPoint = errors.New("invalid access point")

// A snapshot is the state of a point between two tokens. It is followed by the history, and both
// are compressed.
type snapshot struct {
	CRC, Size uint32
	Final     bool
	IsStored  bool
	Stored    uint16
	Lengths   codeLengths
}

// A recording makes the points of a Reader.
//
// The text after a point refers to only a part of the history, so a point is pending until the
// history is out of reach. The bytes that were never copied stay zero, and take next to no room.
type recording struct {
	*access.Recorder

	pending  bool
	point    access.Point
	snapshot snapshot
	history  []byte // at the point
	needed   []byte // those of its bytes that have been copied

	packer *flate.Writer
}

// Record has the reader tell its points. It takes the offsets at which its input and its text
// start, and must be called before the first Read.
func (r *Reader) Record(to *access.Recorder, offset, text int64) {
	r.recording = &recording{Recorder: to}
	r.inOffset = offset
	r.windowOffset = text
}

// watches reports whether each match must be told to copied. A nil recording does not.
func (c *recording) watches() bool { return c != nil && c.pending }

// beforeStep begins or finishes a point, and lowers the decoder's limit to where it must do so next.
func (c *recording) beforeStep(d *decoder) {
	text := d.textOffset()
	if c.pending && (text >= c.point.Text+history || d.phase == atTrailer) {
		c.finish()
	}
	if !c.pending && text >= c.Due()-early && (d.phase == inStoredBlock || d.phase == inCodedBlock) {
		c.begin(access.Point{Bit: d.bitOffset(), Text: text}, d.window[d.end-d.reach():d.end])
		c.snapshot = snapshot{d.crc, d.size, d.final, d.phase == inStoredBlock, uint16(d.stored), d.lengths}
	}
	stop := c.Due() - early
	if c.pending {
		stop = c.point.Text + history
	}
	d.limit = d.end + int(min(stop-text, int64(d.limit-d.end)))
}

func (c *recording) begin(p access.Point, history []byte) {
	c.pending = true
	c.point = p
	c.history = append(c.history[:0], history...)
	c.needed = append(c.needed[:0], history...)
	clear(c.needed)
}

// copied tells of a match that copies from an offset in the text.
func (c *recording) copied(from int64, length int) {
	if from < c.point.Text {
		at := len(c.history) - int(c.point.Text-from)
		copy(c.needed[at:], c.history[at:min(at+length, len(c.history))])
	}
}

func (c *recording) finish() {
	// None of this can fail, as the level is valid and the writer is a buffer.
	var state bytes.Buffer
	if c.packer == nil {
		c.packer, _ = flate.NewWriter(nil, flate.BestSpeed)
	}
	c.packer.Reset(&state)
	_ = binary.Write(c.packer, binary.LittleEndian, &c.snapshot)
	_, _ = c.packer.Write(c.needed)
	_ = c.packer.Close()

	c.pending = false
	c.point.State = state.Bytes()
	c.Add(c.point)
}

// Resume returns a reader that starts at a point with a state. Its input starts with the byte
// that has the point's bit.
func Resume(packed io.Reader, p access.Point) (*Reader, error) {
	var s snapshot
	state := flate.NewReader(bytes.NewReader(p.State))
	if binary.Read(state, binary.LittleEndian, &s) != nil || !s.Lengths.valid() {
		return nil, ErrPoint
	}
	needed, err := io.ReadAll(io.LimitReader(state, history+1))
	if err != nil || len(needed) > history || s.IsStored && p.Bit%8 != 0 {
		return nil, ErrPoint
	}

	r := NewReader(packed)
	r.end = copy(r.window, needed)
	r.delivered = r.end
	r.crc = s.CRC
	r.size = s.Size
	r.final = s.Final
	r.take(uint(p.Bit & 7))
	if s.IsStored {
		r.stored = int(s.Stored)
		r.phase = inStoredBlock
	} else {
		r.lengths = s.Lengths
		r.useCodes()
	}
	return r, nil
}
