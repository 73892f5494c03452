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
	onSource      dependence = 1 << iota // it starts a record if that is another
	onPartial                            // it does not if that line is only a part of one
	onOwnStamp                           // nor if that has a timestamp of its own
	onSourceLine                         // nor if that is a line of Python's trace
	onFileLine                           // nor if that names a file in such a trace
	onBeforeTrace                        // nor if that is empty, or chains two traces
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
		r.depends&onSourceLine != 0 && (above.text == sourceLine || above.text == fileLine || above.text == paddedText),
		r.depends&onFileLine != 0 && above.text == fileLine,
		r.depends&onBeforeTrace != 0 && above.text == beforeTrace:
		return false
	}
	return r.starts
}

// Open reports whether a role from [Reader.Peek] may change although the time is settled.
func (r Role) Open() bool { return r.open }

// wrappers is what has been learnt about those of a log.
type wrappers struct {
	prefixed bool // whether its lines start with the name of a container

	// A reader is copied, so this is an array. Each line that teaches may be of another source.
	tallies    [2 * votesToLearn]tally
	sources    int  // how many of them are in use
	anyStamped bool // whether any source has had a timestamp of its own
}

// A tally counts the first lines of one stream, container or program.
type tally struct {
	source             uint64
	stamped, unstamped int32
	json               int32 // how many of the stamped are JSON
}

// stampsOwnLines reports whether most have timestamps of their own. Then only those start records.
func (t tally) stampsOwnLines() bool { return t.stamped > 0 && t.stamped >= t.unstamped }

// tallyOf returns an empty one for a source that is new.
func (w *wrappers) tallyOf(source uint64) (_ tally, index int) {
	for i, t := range w.tallies[:w.sources] {
		if t.source == source {
			return t, i
		}
	}
	return tally{source: source}, w.sources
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
	switch {
	case inner.kind == noWrapper:
		inner = wrapper{kind: namedSources, text: line.text, stamped: line.stamped}
	case line.source != nil && inner.kind != container && classifyText(inner.text, false).mayStart():
		// A runtime's timestamp has nanoseconds, so this one is the program's.
		inner = wrapper{kind: namedSources, text: line.text, stamped: true}
	}
	r := Role{wrapped: true, partial: inner.partial, source: hash(line.source) ^ hash(inner.source)*31}
	counts, index := w.tallyOf(r.source)
	var teaches bool
	r.text, teaches = classify(&inner, counts, line.known)
	if learning && teaches && index < len(w.tallies) {
		counts.add(r.text, inner.text)
		w.tallies[index] = counts
		w.sources = max(w.sources, index+1)
		w.anyStamped = w.anyStamped || counts.stamped > 0
	}
	r.starts = r.text == ownStamp || r.text.mayStart() && !counts.stampsOwnLines()
	r.depends = w.dependence(r, inner.kind, line.source != nil)
	return r
}

// classify also reports whether the line tells how its source writes others. An entry of an access
// log does not: the same stream often has messages without timestamps.
func classify(inner *wrapper, counts tally, searchStamp bool) (_ textKind, teaches bool) {
	sure := inner.kind != maybeWrapper
	switch {
	case inner.stamped:
		return ownStamp, true
	case sure && startsJSON(inner.text) && counts.stamped > counts.json && !isLogEntry(inner.text):
		return tracePart, true
	case !searchStamp:
	case startsWithStamp(inner.text, sure):
		return ownStamp, true
	case (sure || counts.stamped > 0) && hasLaterStamp(inner.text):
		return ownStamp, false
	}
	return classifyText(inner.text, sure), true
}

func (t *tally) add(kind textKind, text []byte) {
	switch kind {
	case ownStamp:
		t.stamped++
		if startsJSON(text) {
			t.json++
		}
	case otherText, paddedText:
		t.unstamped++
	default:
	}
}

// dependence leaves out what cannot change the role, as it costs the reading of another line.
func (w *wrappers) dependence(r Role, kind wrapperKind, named bool) (d dependence) {
	sure := kind != maybeWrapper
	if kind == container {
		d |= onPartial
	}
	if !r.starts && (sure || named) {
		d |= onSource
	}
	if !r.starts || r.text == ownStamp {
		return d
	}
	switch r.text {
	case errorName:
		d |= onSourceLine | onBeforeTrace
	case possibleName:
		d |= onSourceLine
	case paddedText:
		d |= onFileLine
	default:
	}
	if sure && (r.text == errorName || w.anyStamped) {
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

func startsJSON(text []byte) bool { return hasAnyPrefix(text, `{"`, `{\"`) }

// hasLaterStamp reports whether a program's line has its timestamp after an address or some tags.
func hasLaterStamp(text []byte) bool {
	var m match
	f := newFinder()
	return !isBlank(byteAt(text, 0)) && f.findNearStart(text, &m) && (m.format.distinct || m.followsTags())
}

// startsWithStamp reports whether a program has begun a line with a timestamp. Unless the line is
// surely wrapped, that must come first.
func startsWithStamp(text []byte, sure bool) bool {
	if sure && (startsJSON(text) || hasAnyPrefix(text, "level=", "time=", "ts=")) {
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
			return f.readAt(text, i, &m) && m.place <= afterLevel && !m.digitsOnly && !m.prose
		}
		if !sure || !isLevel(text[i:i+countWhile(text[i:], isLetter)]) {
			return false
		}
	}
	return false
}
