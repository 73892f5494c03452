// Package decode turns inputs as people keep them into plain text. It knows compressed
// data and Unicode's encodings by their first bytes, and goes by names only if it is asked to.
package decode

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"golang.org/x/text/encoding"
	"golang.org/x/text/transform"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/archive"
	"github.com/sgrep/sgrep/internal/input/decode/access"
	"github.com/sgrep/sgrep/internal/input/decode/unpack"
)

const (
	// HeadSize is how much of an input the guesses rest on.
	HeadSize = 32 << 10

	// maxLayers bounds compression inside compression. Some data expands to itself.
	maxLayers = 4
)

// Options say what is decoded.
type Options struct {
	Decompress bool
	Threads    int               // how many may decompress a large input
	Archives   bool              // tell archives from text
	Marks      bool              // obey byte-order marks
	GuessUTF16 bool              // also without a mark
	StripANSI  bool              // take out escape sequences
	SplitAtCR  bool              // in a file that has CRs and no LF
	Encoding   encoding.Encoding // of text that has no mark, or nil to leave it as it is
	Declared   bool              // obey the encoding that an input declares, unless its bytes show another

	// OverrulesUTF8Mark has Encoding hold after that mark too, which is still dropped.
	OverrulesUTF8Mark bool

	// ByExtension decompresses the files whose names say that they are compressed, and no others.
	// See [Options.Promised].
	ByExtension bool

	// Points, if set, records the access points of the one input that is opened with these
	// options. See [Content.Resumable].
	Points *access.Recorder
}

// Needed reports whether a file that starts with head is anything but plain text.
func (o *Options) Needed(head []byte) bool {
	head = head[:min(len(head), HeadSize)]
	if o.Decompress && unpack.Compressed(head) || o.Archives && (archive.FormatOf(head) != nil || archive.Behind(head, true, false) != nil) {
		return true
	}
	text, mark := o.Charset(head)
	return o.StripANSI || text != nil || mark > 0 || o.Splitter(head) != nil
}

// EndsWithArchive reports whether a file has an archive to search, whatever it starts with.
func (o *Options) EndsWithArchive(file input.File) bool {
	return o.Archives && file != nil && archive.EndsWithZip(file)
}

// A Content is an input, decoded. It inherits what is known of that input, and is a
// file only if that is one and needs no decoding. Closing it leaves that input open.
type Content struct {
	input.Input

	// Archive, if set, is the format that the reader gives, in place of text.
	Archive *archive.Format

	// Verbatim tells that the reader gives the input itself, but for its first Skipped bytes.
	Verbatim bool
	Skipped  int

	// Resumable tells that the reader gives what one decompressor makes of the input, but for its
	// first Skipped bytes. [unpack.NewReaderAt] then gives the same from any access point on.
	Resumable bool

	// Unicode tells that the text is known to be UTF-8, as it had a mark or has been converted.
	Unicode bool

	// Damaged tells that its very start cannot be read, as the reader will say.
	Damaged bool

	layers *layers
}

// Trailing reports whether the content has been read to its end, and compressed data was
// followed by other bytes there, which were passed over.
func (c *Content) Trailing() bool {
	return c.layers.ended && slices.ContainsFunc(c.layers.unpackers, func(r *unpack.Reader) bool { return r.Trailing })
}

// layers is a stack of decoders, each of which reads from the one below.
type layers struct {
	*peeker   // the top one
	count     int
	unpackers []*unpack.Reader
	closers   []func()
	ended     bool // whether the top one has given io.EOF

	conversion input.Conversion // that the lowest one makes
}

func (l *layers) Read(p []byte) (int, error) {
	n, err := l.peeker.Read(p)
	l.ended = errors.Is(err, io.EOF)
	return n, err
}

// failed reports whether the top one could not give its first bytes.
func (l *layers) failed() bool { return l.err != nil && !errors.Is(l.err, io.EOF) }

func (l *layers) push(decoder io.Reader) {
	l.peeker = newPeeker(decoder, l.pace)
	l.count++
}

func (l *layers) pushConversion(conversion input.Conversion, decoder io.Reader) {
	l.conversion = cmp.Or(l.conversion, conversion)
	l.push(decoder)
}

// Close stops the decoders.
func (l *layers) Close() error {
	for _, stop := range slices.Backward(l.closers) {
		stop()
	}
	return nil
}

// Open looks at the start of an input, and returns its content.
func (o *Options) Open(in *input.Input) (*Content, error) {
	if in.Decoded {
		o = &Options{Decompress: o.Decompress, StripANSI: o.StripANSI}
	}
	origin, err := positionOf(in)
	if err != nil {
		return nil, err
	}
	endsWithZip := o.EndsWithArchive(in.File)
	l := &layers{peeker: newPeeker(in.ReadCloser, in.Pace)}
	l.inputArrived = in.Arrived
	if o.Promised(in.Path) {
		err = o.decompressPromised(l, in.Path)
	} else {
		err = o.decompress(l)
	}
	if err != nil {
		l.Close()
		return nil, err
	}
	c := &Content{Input: *in, layers: l}
	if l.count > 0 {
		l.conversion = input.Decompressed
	}
	if o.Archives {
		c.Archive = archive.FormatOf(l.peek(archive.MayBegin))
	}
	if o.Archives && c.Archive == nil {
		c.Archive = archive.Behind(l.head, l.count == 0 && in.File != nil, endsWithZip)
	}
	if c.Archive == nil {
		c.Skipped, c.Unicode = o.convert(l, in)
	}

	c.ReadCloser = l
	c.Conversion = cmp.Or(in.Conversion, l.conversion)
	c.Verbatim = l.count == 0
	c.Resumable = l.count == 1 && len(l.unpackers) == 1
	c.Damaged = l.failed()
	if !c.Verbatim || in.File == nil {
		c.File = nil
		return c, nil
	}
	c.ReadCloser = io.NopCloser(in.File)
	_, err = in.File.Seek(origin+int64(c.Skipped), io.SeekStart)
	return c, err
}

func positionOf(in *input.Input) (int64, error) {
	if in.File == nil {
		return 0, nil
	}
	return in.File.Seek(0, io.SeekCurrent)
}

// decompress adds a layer for each time that the input is compressed.
func (o *Options) decompress(l *layers) error {
	for o.Decompress && unpack.Compressed(l.peek(unpack.MayBegin)) {
		if l.count == maxLayers {
			return fmt.Errorf("the data is compressed more than %d times over", maxLayers)
		}
		unpacked := unpack.NewReader(l.peeker)
		if o.Points == nil && l.pace != input.OneOfMany {
			unpacked.Threads = o.Threads
		}
		if l.pace != input.Ready {
			unpacked.Arrived = l.arrived
		}
		unpacked.Lenient = true
		if l.count == 0 {
			unpacked.Points = o.Points
		}
		if o.Archives {
			unpacked.Plain = archive.Continues
		}
		l.unpackers = append(l.unpackers, unpacked)
		l.closers = append(l.closers, func() { unpacked.Close() })
		// Only what never waits is read ahead: a wait must be on the goroutine that searches.
		if unpacked.Threads <= 1 || l.pace != input.Ready {
			l.push(unpacked)
			continue
		}
		ahead := &readAhead{input: unpacked, sideBySide: unpacked.SideBySide}
		l.closers = append(l.closers, ahead.stop)
		l.push(ahead)
	}
	return nil
}

// convert adds layers for the encoding and the line ends of a text. It returns the length of
// the byte-order mark, which it skips, and whether it knows the encoding.
func (o *Options) convert(l *layers, in *input.Input) (mark int, known bool) {
	text, mark := o.Charset(l.peek(func(head []byte) bool { return o.Marks && BeginsMark(head) }))
	if o.Declared && in.Encoding != nil && text == nil && mark == 0 {
		text = declared(in.Encoding)
	}
	l.head = l.head[mark:]
	if text != nil {
		l.pushConversion(input.Transcoded, transcode(l.peeker, text, l.pace))
	}
	if o.StripANSI {
		l.pushConversion(input.Stripped, &ansiStripper{source: l.peeker})
	}
	// A member of an archive was a file, also if it comes live. A stream may never send an LF.
	if o.SplitAtCR && (in.Pace == input.Ready || in.Depth > 0) {
		head := l.peek(func(head []byte) bool { return bytes.IndexByte(head, '\n') < 0 })
		if splitter := o.Splitter(head); splitter != nil {
			l.pushConversion(input.SplitAtCR, transform.NewReader(l.peeker, splitter))
		}
	}
	return mark, mark > 0 || text != nil
}

// IsArchive reports whether a file is an archive, perhaps a compressed one.
func IsArchive(file input.File) (bool, error) {
	if archive.EndsWithZip(file) {
		return true, nil
	}
	l := &layers{peeker: newPeeker(file, input.OneOfMany)} // so that little is read
	defer l.Close()
	if err := (&Options{Decompress: true}).decompress(l); err != nil {
		return false, err
	}
	head := l.peek(func(head []byte) bool { return len(head) < 512 || archive.MayBegin(head) })
	if bytes.HasPrefix(head, []byte("#!")) {
		l.pace = input.Ready // so that all of the head is read
		head = l.peek(nil)
	}
	if archive.FormatOf(head) != nil || archive.Behind(head, l.count == 0, false) != nil {
		return true, nil
	}
	if errors.Is(l.err, io.EOF) {
		return false, nil
	}
	return false, l.err
}
