// Package access describes the places in compressed data from which decoding can start.
package access

// A Point is such a place. It is plain data, which an index can keep.
type Point struct {
	Bit  int64 // its offset in the compressed data, in bits
	Text int64 // and in the decoded bytes

	// State is what a decoder must know there. It is empty at the start of a stream, a
	// member or a frame.
	State []byte
}

const (
	// minSpacing keeps points so far apart that each is complete before the next is due.
	minSpacing = 128 << 10

	// slack is how much too early a start is still taken, as it needs no state. A member
	// of BGZF has less text than that.
	slack = 66 << 10
)

// A Recorder chooses the points of one input while that is decoded in order. It wants one at or
// shortly before each multiple of its spacing. Where a format has none there, it takes the next.
type Recorder struct {
	spacing int64
	found   func(Point)
	due     int64
}

// NewRecorder returns a recorder that calls found for each point, in order. The zero Point, which
// every input has, is left out. A point may be found up to 32 KiB of text after its place.
func NewRecorder(spacing int64, found func(Point)) *Recorder {
	spacing = max(spacing, minSpacing)
	return &Recorder{spacing: spacing, found: found, due: spacing}
}

// Due returns the offset in the text at which the next point is wanted.
func (r *Recorder) Due() int64 { return r.due }

// Start tells of a stream, a member or a frame that starts at a byte of the compressed data.
func (r *Recorder) Start(offset, text int64) {
	if text >= r.due-slack {
		r.Add(Point{Bit: 8 * offset, Text: text})
	}
}

// Add takes the point that was due.
func (r *Recorder) Add(p Point) {
	r.due = ((p.Text+slack)/r.spacing + 1) * r.spacing
	r.found(p)
}
