package format

import (
	"bytes"
	"slices"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/wrapper"
	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

const dockerStart = `{"log":"`

// parseDocker takes the logs of containers: Docker's json-file, and that of a runtime of CRI.
func parseDocker(p *Parser, entry []byte) bool {
	switch c := ascii.At(entry, 0); {
	case c == '{':
		return p.depth == 0 && ascii.HasPrefix(entry, dockerStart) && parseJSONFile(p, entry)
	case c == '2' && p.depth == 0:
		return parseCRI(p, entry)
	}
	return false
}

// parseJSONFile reads the program's own line, and then the fields of the first line around it, which win.
func parseJSONFile(p *Parser, entry []byte) bool {
	first, _, isSplit := bytes.Cut(entry, []byte{'\n'})
	logged, _ := fields.CutWord(first, len(dockerStart)-1)
	p.joined = logged.AppendText(longbuf.Grow(p.joined[:0], len(entry)))
	if isSplit {
		for line := range bytes.Lines(entry[len(first)+1:]) {
			if ascii.HasPrefix(line, dockerStart) {
				part, _ := fields.CutWord(line, len(dockerStart)-1)
				p.joined = part.AppendText(p.joined)
			}
		}
		logged = fields.Plain(fields.String, p.joined)
	}
	isOpen := !bytes.HasSuffix(p.joined, []byte{'\n'}) && bytes.Contains(first, []byte(`","stream":"std`)) && bytes.Contains(first, []byte(`,"time":"`))
	p.parseLogged(bytes.TrimRight(p.joined, "\r\n"), isOpen)
	if p.Fault == Broken {
		p.Fields.Clear()
		p.Fault = BrokenInside
	}

	if rest, ok := p.Fields.PutJSON(first); !ok || len(bytes.TrimSpace(rest)) > 0 {
		p.noteFault(Broken)
	}
	if isSplit {
		p.Fields.Put([]byte("log"), logged)
	}
	return true
}

// parseCRI reads lines such as
//
//	2026-03-01T14:00:05.769756612Z stdout F text
func parseCRI(p *Parser, entry []byte) bool {
	first := cutCRI(entry)
	if first.Kind == wrapper.None {
		return false
	}
	text, isOpen := first.Text, first.Partial
	if bytes.IndexByte(text, '\n') >= 0 {
		text, isOpen = p.joinCRI(entry)
	}
	p.parseLogged(text, isOpen)
	p.Fields.PutIfAbsent([]byte("stream"), fields.Plain(fields.Bare, first.Source))
	p.variant = variant("CRI")
	return true
}

func cutCRI(line []byte) wrapper.Line {
	const shortest, longest = len("2026-03-01T14:00:05Z"), len("2026-03-01T14:00:05.769756612+00:00")
	if len(line) <= shortest || line[len("2026-03-01")] != 'T' {
		return wrapper.Line{}
	}
	space := shortest + bytes.IndexByte(line[shortest:min(len(line), longest+1)], ' ')
	return wrapper.CRI(line[space+1:])
}

// joinCRI returns the text of some lines, and whether the last is partial.
func (p *Parser) joinCRI(entry []byte) (text []byte, isOpen bool) {
	text = slices.Grow(p.joined[:0], len(entry))
	for line := range bytes.SplitSeq(entry, []byte{'\n'}) {
		part := cutCRI(bytes.TrimSuffix(line, []byte{'\r'}))
		text = append(text, part.Text...)
		isOpen = part.Partial
		if !isOpen {
			text = append(text, '\n')
		}
	}
	p.joined = text
	return bytes.TrimSuffix(text, []byte{'\n'}), isOpen
}

// parseLogged takes the program's line. If more of it is to come, that it is cut is no other fault.
func (p *Parser) parseLogged(text []byte, isOpen bool) {
	p.ParseInner(text)
	if isOpen {
		p.Fault = Unfinished
	}
}
