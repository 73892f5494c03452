package format

import (
	"math/bits"
	"slices"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

// maxWrappers is how many may be around a line.
const maxWrappers = 3

// Options are what the parsers of a search share.
type Options struct {
	Paths fields.Paths

	// Own has what makes the user's own formats, which are tried first. Each parser makes its own, so they may keep state.
	Own []func() Format

	summary *fields.Paths // the keys for levels and messages, if those are wanted
}

// WantSummary has parsers tell the level and the message of each line too.
func (o *Options) WantSummary() { o.summary = summaryPaths() }

// A Fault is why some of a line's fields may be missing or wrong.
type Fault uint8

// The faults.
const (
	NoFault      Fault = iota
	Unfinished         // its entry goes on in the next line, as after CRI's P
	PastLimit          // it is nested too deep, or has too many values in arrays
	OpenQuote          // a quoted value has no end; the fields before it count
	BrokenInside       // the program's line is Broken; its wrapper's fields count
	Misfit             // it is not in the user's own format, and is no part of a stack trace either
	Broken             // it looks structured and cannot be parsed, so that it counts as having no fields
)

func (f Fault) Error() string {
	return [...]string{
		NoFault:      "the line has no fault",
		Unfinished:   "the line is only a part of its entry",
		PastLimit:    "the line is nested too deep, or has too many values in arrays",
		OpenQuote:    "a quoted value has no closing quote",
		BrokenInside: "the line inside the wrapper looks like JSON, but is cut short or not valid",
		Misfit:       "the line is not in the given format",
		Broken:       "the line looks like JSON, but is cut short or not valid",
	}[f]
}

// A Parser takes one entry after another apart.
type Parser struct {
	Fields  fields.Set
	Fault   Fault
	NoEntry bool // whether the line is only a part of a header

	// These two need [Options.WantSummary].
	Level   level.Level  // None if the entry has none of its own
	Message fields.Value // what is left for people to read, without the time and the level

	// Formats has those that have taken the line, the innermost first.
	Formats []Format

	opts    *Options
	formats []row
	byFirst [256]uint16 // see rowsByFirst
	depth   int         // the number of wrappers around what is being parsed
	variant Format      // what to list in Formats for the format that is taking the line, if not itself
	joined  []byte      // the parts of a line that a container's runtime has split

	source levelSource
	keys   fields.Set // for the summary
	plain  []byte     // a line without its colours
}

// NewParser returns a parser for one thread.
func NewParser(opts *Options) *Parser {
	p := &Parser{Fields: fields.NewSet(&opts.Paths), opts: opts}
	if opts.summary != nil {
		p.keys = fields.NewSet(opts.summary)
	}
	for _, create := range opts.Own {
		p.formats = append(p.formats, rowOf(create(), ""))
	}
	p.formats = append(p.formats, formats()...)
	p.byFirst = rowsByFirst(p.formats)
	return p
}

// Parse takes an entry without its terminator, and the header that is in force there, or nil. The entry may
// be several lines, if a [Continuation] joins them. The capacity of a raw value reaches as far as its text does.
func (p *Parser) Parse(entry []byte, header *Header) {
	p.Fields.Clear()
	p.Fault = NoFault
	p.NoEntry = false
	p.Level = level.None
	p.source = fromText
	p.Message = fields.Value{}
	p.Formats = p.Formats[:0]
	if p.WantsSummary() {
		p.keys.Clear()
	}
	if last := len(entry) - 1; last >= 0 && entry[last] == '\r' {
		entry = entry[:last]
	}
	entry = slices.Clip(entry)
	if header != nil && header.Parse(p, entry) {
		p.Formats = append(p.Formats, header)
		return
	}
	p.NoEntry = ascii.At(entry, 0) == '#' && isPreamble(entry)
	p.parseAny(entry)
	if p.Fields.PastLimit() {
		p.noteFault(PastLimit)
	}
}

// Release forgets the entry, and gives back the memory that a long one has taken.
func (p *Parser) Release() {
	p.Fields.Clear()
	p.keys.Clear()
	p.Message = fields.Value{}
	p.joined = longbuf.Free(p.joined)
	p.plain = longbuf.Free(p.plain)
}

// noteFault keeps the worse of two.
func (p *Parser) noteFault(f Fault) { p.Fault = max(p.Fault, f) }

// ParseInner is for a wrapper's format. It parses what the program itself has written.
func (p *Parser) ParseInner(text []byte) {
	if p.depth < maxWrappers {
		p.depth++
		p.parseAny(slices.Clip(text))
		p.depth--
	}
}

// A levelSource is where a line has its level. A later one wins over an earlier one.
type levelSource uint8

const (
	fromText levelSource = iota
	fromWrapper
	fromKey
)

// WrapperLevel takes the priority that a wrapper gives its line, before or after [Parser.ParseInner]. It
// wins over a word in the program's text, and gives way to a key for the level.
func (p *Parser) WrapperLevel(l level.Level) { p.offerLevel(l, fromWrapper) }

func (p *Parser) offerLevel(l level.Level, source levelSource) {
	if l != level.None && source >= p.source {
		p.Level = l
		p.source = source
	}
}

// WantsSummary reports whether the level and the message are.
func (p *Parser) WantsSummary() bool { return p.opts.summary != nil }

func (p *Parser) parseAny(line []byte) {
	for rows := p.byFirst[ascii.At(line, 0)]; ; rows &= rows - 1 {
		if r := &p.formats[bits.TrailingZeros16(rows)]; r.parse(p, line) {
			name := r.name
			if p.variant != nil {
				name = p.variant
				p.variant = nil
			}
			p.Formats = append(p.Formats, name)
			return
		}
	}
}

// A variant is only the name of a format, for one that a function reads.
type variant string

func (v variant) Name() string { return string(v) }

func (variant) Parse(*Parser, []byte) bool { return false }
