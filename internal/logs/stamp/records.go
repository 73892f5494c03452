package stamp

// A Role is what a line means for the edges of records. A line that is not wrapped starts one
// if it has a timestamp, or something like one. In a wrapper each line has, so the text decides.
type Role struct {
	starts  bool // unless the line above says otherwise
	depends dependence

	wrapped bool
	source  uint64 // a hash
	text    textKind
	partial bool

	open bool // whether the rest of the line may change it
}

// A dependence is a set of things in the line above that change a line's role.
type dependence uint8

const (
	onSource     dependence = 1 << iota // it starts a record if that is another
	onPartial                           // it does not if that line is only a part of one
	onOwnStamp                          // nor if that has a timestamp of its own
	onSourceLine                        // nor if that is a line of Python's trace
)

// DependsOnAbove reports whether Starts needs the line above.
func (r Role) DependsOnAbove() bool { return r.depends != 0 }

// Starts reports whether a line starts a record, after one with the given role.
func (r Role) Starts(above Role) bool {
	switch {
	case !above.wrapped:
		return r.starts
	case above.source != r.source:
		return r.starts || r.depends&onSource != 0
	case r.depends&onPartial != 0 && above.partial,
		r.depends&onOwnStamp != 0 && above.text == ownStamp,
		r.depends&onSourceLine != 0 && above.text == sourceLine:
		return false
	}
	return r.starts
}

// Open reports whether a role from [Reader.Peek] may change although the time is settled.
func (r Role) Open() bool { return r.open }

// wrappers is what has been learnt about those of a log.
type wrappers struct {
	prefixed bool // whether its lines start with the name of a container

	// If most lines of one source have timestamps of their own, only those start records.
	stampedSource      uint64
	stamped, unstamped int
}

func (w *wrappers) learnPrefix(line []byte) {
	_, _, found := cutContainerName(line)
	w.prefixed = w.prefixed || found
}

func (w *wrappers) cutPrefix(line []byte) (name, rest []byte) {
	if w.prefixed {
		if name, rest, ok := cutContainerName(line); ok {
			return name, rest
		}
	}
	return nil, line
}

// A wrappedLine is a line as a reader has seen it.
type wrappedLine struct {
	text, source []byte // source is the container's name, which was before text
	known        bool   // whether it has a timestamp that was read
	stamped      bool   // whether it has one, or something like one
}

// roleOf tells a line's role, and learns from it if asked to.
func (w *wrappers) roleOf(line *wrappedLine, m *match, learning bool) Role {
	var inner wrapper
	if line.known && line.source == nil && m.place < field && !m.hasNanoseconds() && startsWithLevel(m.rest) {
		return Role{starts: true} // no wrapper has one there
	}
	if line.known {
		inner = unwrap(line.text, m)
	}
	if inner.kind == noWrapper && line.source == nil {
		return Role{starts: line.stamped}
	}
	r := Role{wrapped: true, partial: inner.partial, source: hash(line.source) ^ hash(inner.source)*31}
	switch {
	case inner.kind == noWrapper && line.stamped:
		r.text = ownStamp
	case inner.kind == noWrapper:
		inner.kind = namedSources
		r.text = classifyText(line.text, true)
	case hasOwnStamp(inner.text, inner.kind != maybeWrapper):
		r.text = ownStamp
	default:
		r.text = classifyText(inner.text, inner.kind != maybeWrapper)
	}

	program := r.source
	if inner.kind == container { // both its streams
		program = hash(line.source)
	}
	if learning {
		w.learn(program, r.text)
	}
	stampsOwnLines := program == w.stampedSource && w.stamped > 0 && w.stamped >= w.unstamped
	r.starts = r.text == ownStamp || !stampsOwnLines && (r.text == otherText || r.text == errorName)
	r.depends = w.dependence(r, inner.kind, line.source != nil)
	return r
}

func (w *wrappers) learn(program uint64, text textKind) {
	if w.stamped == 0 && text == ownStamp {
		w.stampedSource = program
	}
	switch {
	case w.stamped > 0 && program != w.stampedSource:
	case text == ownStamp:
		w.stamped++
	case text == otherText:
		w.unstamped++
	}
}

// dependence leaves out what cannot change the role, as it costs the reading of another line.
func (w *wrappers) dependence(r Role, kind wrapperKind, named bool) (d dependence) {
	if kind == container {
		d |= onPartial
	}
	if !r.starts && (kind != maybeWrapper || named) {
		d |= onSource
	}
	if r.starts && r.text == errorName {
		d |= onSourceLine
	}
	if r.starts && kind != maybeWrapper && (r.text == errorName || r.text == otherText && w.stamped > 0) {
		d |= onOwnStamp
	}
	return d
}

func startsWithLevel(rest []byte) bool {
	if byteAt(rest, 0) != ' ' {
		return false
	}
	word := rest[1:]
	size := countWhile(word, isUpper)
	return byteAt(word, size) == ' ' && isLevel(word[:size])
}

// hasOwnStamp reports whether a program has begun a line with a timestamp. Unless the line is
// surely wrapped, that must come first.
func hasOwnStamp(text []byte, sure bool) bool {
	if sure && hasAnyPrefix(text, `{"`, `{\"`, "level=", "time=", "ts=") {
		return true
	}
	const reach = 40
	for i := 0; i < min(len(text), reach) && !isBlank(text[0]); i++ {
		if i > 0 && isAlnum(text[i-1]) || !isAlnum(text[i]) {
			continue
		}
		if startKindOf(text[i:]) != noStart {
			var m match
			f := newFinder()
			return f.readAt(text, i, &m) && m.place <= afterLevel && !m.digitsOnly
		}
		if !sure || !isLevel(text[i:i+countWhile(text[i:], isLetter)]) {
			return false
		}
	}
	return false
}
