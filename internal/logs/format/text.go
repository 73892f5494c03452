package format

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
)

func parseText(p *Parser, line []byte) bool {
	if isAudit(line) {
		putAudit(&p.Fields, line)
		p.variant = variant("Linux's audit log")
	} else {
		p.putText(line)
	}
	if endsInOpenValue(line) {
		p.noteFault(Unfinished)
	}
	p.summarise(line)
	return true
}

// putText takes the pairs and the objects among the words of a text. Where both have a name, the
// pair counts, as an object there is most often a part of the message.
func (p *Parser) putText(text []byte) {
	overwritten := false
	for s := p.Fields.ScanLogfmt(text); s.NextOrObject(); {
		switch {
		case s.Name == nil:
			size, taken := p.putObject(text, s.Rest(), s.AfterPairs)
			s.Skip(size)
			endsZapLine := size == len(s.Rest()) && bytes.HasSuffix(text[:len(text)-size], []byte{'\t'})
			overwritten = overwritten || taken && s.AfterPairs && !endsZapLine
		case s.Value.Kind == fields.Missing:
			if isLoggersPair(text, &s) {
				p.noteFault(OpenQuote)
			}
		case isQuotedMessage(&s) && bytes.IndexByte(ascii.FirstWord(s.Value.Raw()), '=') > 0: // an audit record by way of the journal
			p.Fields.PutPair(&s)
			p.Fields.PutLogfmt(s.Value.Raw())
		default:
			p.Fields.PutPair(&s)
		}
	}
	if overwritten {
		p.Fields.PutLogfmt(text)
	}
}

// putObject takes what starts like an object in a text, and returns how much of it to pass over.
func (p *Parser) putObject(text, object []byte, afterPairs bool) (size int, taken bool) {
	before := bytes.TrimRight(text[:len(text)-len(object)], " ")
	size, syntax := fields.CheckJSON(object)
	switch {
	case bytes.HasSuffix(before, []byte(`":`)) || bytes.HasSuffix(before, []byte(`':`)): // it is inside something that is no JSON
		return size, false
	case syntax == fields.Valid:
		p.Fields.PutJSON(object)
		return size, true
	case syntax == fields.Cut && bytes.Contains(object, []byte(`":"[object] (`)): // Monolog may write a stack trace with its line ends
		p.Fields.PutJSON(object)
		return len(object), true
	case afterPairs || ascii.IsBlank(text[0]) && len(before) > 0 || !hasName(object):
	case syntax == fields.Cut || isWholeMessage(text, object) && !isRepr(object):
		p.Fields.PutJSON(object) // its time still counts
		p.noteFault(Broken)
		return len(object), false
	}
	return size, false
}

// hasName reports whether an object gets as far as the colon after its first name.
func hasName(object []byte) bool {
	_, end := fields.CutWord(object, bytes.IndexByte(object, '"'))
	return ascii.At(ascii.TrimBlanks(object[end:]), 0) == ':'
}

// isWholeMessage reports whether an object has only a prefix before it, such as a container's name or a time.
func isWholeMessage(text, object []byte) bool {
	return len(text)-len(object) < maxPrefix && !ascii.IsBlank(text[0]) && len(level.ReadHeader(text).Structure) == len(object)
}

// isLoggersPair tells the pair that a scanner has found from source code, in which it is indented or follows a bracket or a quote.
func isLoggersPair(text []byte, pair *fields.Logfmt) bool {
	name := pair.Name
	before := text[:len(text)-len(pair.Rest())-len("=")-len(name)]
	return len(name) > 0 && ascii.Count(name, ascii.IsNameByte) == len(name) && !ascii.IsBlank(text[0]) &&
		(len(before) == 0 || ascii.IsBlank(before[len(before)-1]))
}

// endsInOpenValue reports whether an entry of klog lacks the line that closes a value of several lines.
func endsInOpenValue(entry []byte) bool {
	if !level.IsKlog(entry) {
		return false
	}
	last := entry[bytes.LastIndexByte(entry, '\n')+1:]
	return bytes.HasSuffix(last, []byte("=<")) || len(last) < len(entry) && !ascii.HasPrefix(last, " >")
}
