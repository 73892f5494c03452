package store

import (
	"cmp"
	"encoding/binary"
)

// A Key tells a file from all others that exist at the same time. A rename keeps it.
type Key struct{ Device, Inode uint64 }

func (k Key) compare(other Key) int {
	if k.Device != other.Device {
		return cmp.Compare(k.Device, other.Device)
	}
	return cmp.Compare(k.Inode, other.Inode)
}

// A Record is what an index knows of a file.
type Record struct {
	Key
	Size              int64
	Modified, Changed int64  // in nanoseconds since 1970
	Name              uint32 // a checksum of the last name in its path
	Ends              uint64 // of its first and last bytes

	Kind     Kind
	Traits   Traits
	Decoding uint32 // stands for the options by which its bytes became text
	Mark     int64  // the size of a byte-order mark before the text

	// TimeOptions stands for those by which the times were read, and TimeFormat for what had been learnt
	// of them. The second is zero if the blocks have no times.
	TimeOptions, TimeFormat uint64

	Blocks []Block
	Points []Point // if it is Resumable
}

// A Kind says what the text of a file is.
type Kind uint8

// The kinds.
const (
	Unusable  Kind = iota // a search has something to say of the file, whatever it finds
	Plain                 // the file itself, but for a mark
	Resumable             // the file, decompressed from any of its points on
	Decoded               // what it is decoded to in any other way
	Members               // all its members, as it is an archive
	Directory             // it has none, and its record only tells that its files have been indexed
)

// Traits are a set of facts about a file.
type Traits uint8

// The traits.
const (
	Archive Traits = 1 << iota // whether or not its members were looked at
	Remote                     // it is on a server, and its status is sure to be current only once it is open
)

// A Block is some whole lines of a text.
type Block struct {
	Size, Lines, NULs int64
	Flags             Flags
	Filter            Ref

	// The times of its lines are from First to Last, in seconds since 1970. Some may be read in another year once
	// the file's time has passed Expires, unless that is zero.
	First, Last, Expires int64
}

// Flags are a set of facts about a block.
type Flags uint8

// The flags.
const (
	Unended Flags = 1 << iota // its last line has no line end
	NotUTF8
	Split    // it has a line that a container's runtime has cut
	Stamped  // First and Last are set
	Inherits // its first line has the time of an earlier one
	Doubtful // a search would warn of some time
	Untimed  // some time depends on what is searched for, or when
)

// A Point is a place from which a compressed file can be decoded.
type Point struct {
	Bit, Text int64
	State     Ref // zero if it needs none
}

// A Ref names a filter or a state in a segment.
type Ref struct {
	Item    uint32
	Column  uint16
	Segment uint8 // from 1
}

// refs calls visit with each reference that the record has.
func (r *Record) refs(visit func(*Ref)) {
	for i := range r.Blocks {
		visit(&r.Blocks[i].Filter)
	}
	for i := range r.Points {
		if state := &r.Points[i].State; *state != (Ref{}) {
			visit(state)
		}
	}
}

// TextSize returns the size of all blocks.
func (r *Record) TextSize() (size int64) {
	for i := range r.Blocks {
		size += r.Blocks[i].Size
	}
	return size
}

// encode appends all but the key.
func (r *Record) encode(out []byte) []byte {
	out = appendNumbers(out, r.Size, r.Mark, int64(r.Kind), int64(r.Traits), int64(r.Decoding))
	out = binary.LittleEndian.AppendUint64(out, uint64(r.Modified))
	out = binary.LittleEndian.AppendUint64(out, uint64(r.Changed))
	out = appendNumbers(out, int64(r.Name), int64(r.Ends), int64(r.TimeOptions), int64(r.TimeFormat), int64(len(r.Blocks)))
	for i := range r.Blocks {
		b := &r.Blocks[i]
		out = b.Filter.encode(appendNumbers(out, b.Size, b.Lines, b.NULs, int64(b.Flags)))
		if b.Flags&Stamped != 0 {
			out = appendNumbers(out, b.First, b.Last-b.First, b.Expires)
		}
	}
	out = appendNumbers(out, int64(len(r.Points)))
	for _, p := range r.Points {
		out = p.State.encode(appendNumbers(out, p.Bit, p.Text))
	}
	return out
}

func (r Ref) encode(out []byte) []byte {
	return appendNumbers(out, int64(r.Segment), int64(r.Item), int64(r.Column))
}

// maxText keeps the sums of a record's sizes from overflowing.
const maxText = 1 << 56

// decode reuses the record's lists.
func (r *Record) decode(key Key, data []byte) error {
	d := decoder{data: data}
	*r = Record{Key: key, Blocks: r.Blocks[:0], Points: r.Points[:0]}
	r.Size = d.upTo(maxText)
	r.Mark = d.upTo(4)
	r.Kind = Kind(d.upTo(int64(Directory)))
	r.Traits = Traits(d.number())
	r.Decoding = uint32(d.number())
	r.Modified = int64(d.word())
	r.Changed = int64(d.word())
	r.Name = uint32(d.number())
	r.Ends = uint64(d.number())
	r.TimeOptions = uint64(d.number())
	r.TimeFormat = uint64(d.number())
	var text int64
	for n := d.count(); n > 0 && d.err == nil; n-- {
		b := Block{Size: d.upTo(maxText - text)}
		b.Lines = d.upTo(b.Size)
		b.NULs = d.upTo(b.Size)
		b.Flags = Flags(d.number())
		b.Filter = d.ref()
		if b.Flags&Stamped != 0 {
			b.First = d.number()
			b.Last = b.First + d.number()
			b.Expires = d.number()
		}
		text += b.Size
		r.Blocks = append(r.Blocks, b)
	}
	var last int64
	for n := d.count(); n > 0 && d.err == nil; n-- {
		p := Point{Bit: d.upTo(8 * r.Size), Text: d.upTo(r.Mark + text), State: d.ref()}
		d.require(p.Text > last)
		last = p.Text
		r.Points = append(r.Points, p)
	}
	return d.end()
}
