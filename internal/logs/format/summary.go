package format

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/logs/wrapper"
	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

// The keys for a summary. In each list, the first that a line has counts.
var (
	// levelKeys start with those for names, as a logger's numbers may be its own.
	levelKeys = [...]string{
		"level_name", "levelname", "levelName", "severity_text", "severityText", "SeverityText", "error_severity",
		"level", "Level", "LEVEL", "lvl", "severity", "Severity", "SEVERITY", "log.level", "loglevel", "logLevel", "LogLevel", "log_level",
		"@l", "@level", "L", "level.name", "record.level.name",
		"levelno", "severityNumber", "SeverityNumber", "severity_number", "message.level",
	}
	messageKeys = [...]string{
		"msg", "message", "Message", "MESSAGE", "short_message", "@m", "@mt", "@message", "M", "RenderedMessage", "MessageTemplate",
		"fields.message", "record.message", "jsonPayload.message", "textPayload", "body", "Body", "event", "log",
	}
	statusKeys = [...]string{
		"status", "status_code", "statusCode", "response_code", "http.status", "http.status_code", "http.response.status_code",
		"res.statusCode", "response.status", "httpRequest.status", "DownstreamStatus", "EdgeResponseStatus",
	}
	otherKeys = [...]string{"PRIORITY", "@t", "s", "t.$date", "at", "reqId"}
)

// The slots of those keys.
const (
	firstMessageSlot = fields.Slot(len(levelKeys))
	firstStatusSlot  = firstMessageSlot + fields.Slot(len(messageKeys))

	journalMessageSlot = firstMessageSlot + 3
	shippedLineSlot    = firstStatusSlot - 1 // Fluent Bit and others keep a program's line in log
)

// The slots of otherKeys.
const (
	prioritySlot = firstStatusSlot + fields.Slot(len(statusKeys)) + iota
	serilogTimeSlot
	mongoLevelSlot
	mongoTimeSlot
	herokuLevelSlot
	requestIDSlot
)

func summaryPaths() *fields.Paths {
	var paths fields.Paths
	for _, keys := range [][]string{levelKeys[:], messageKeys[:], statusKeys[:], otherKeys[:]} {
		for _, key := range keys {
			paths.Add(key)
		}
	}
	return &paths
}

// summarise finds the level and the message of a program's line, if they are wanted.
func (p *Parser) summarise(line []byte) {
	if p.WantsSummary() {
		p.readSummary(p.withoutColours(line))
	}
}

func (p *Parser) readSummary(line []byte) {
	header := level.Header{Message: line, Structure: line}
	if !fields.StartsObject(line) {
		if _, rest, ok := wrapper.CutContainerName(line); ok && !ascii.HasPrefix(rest, "|") {
			line = rest
		}
		if ascii.At(line, 0) == '<' && ascii.At(line, 2) == '>' { // the kernel's priority, which systemd takes from services too
			if l := level.OfField([]byte("priority"), line[1:2]); l != level.None {
				p.WrapperLevel(l)
				line = line[len("<3>"):]
			}
		}
		header = level.ReadHeader(line)
	}
	p.Message = fields.Plain(fields.String, header.Message)
	if header.Level != level.None && ascii.At(header.Message, 0) == '"' && level.IsKlog(line) {
		if quoted, _ := fields.CutWord(header.Message, 0); quoted.Kind != fields.Missing {
			p.Message = quoted
		}
	}
	p.offerLevel(header.Level, fromText)
	if len(header.Structure) == 0 {
		return
	}
	p.keys.Forget()
	if header.Structure[0] == '{' {
		p.keys.PutJSON(header.Structure)
	} else {
		p.keys.PutLogfmt(header.Structure)
	}
	p.takeKeys()
}

// takeKeys takes the level and the message from the keys of a structured line.
func (p *Parser) takeKeys() {
	messageSlot := p.messageSlot()
	hasMessage := messageSlot < firstStatusSlot
	if hasMessage {
		p.Message = *p.keys.Value(messageSlot)
	}
	own, _ := p.keyedLevel(hasMessage)
	p.offerLevel(own, fromKey)
	if own != level.None {
		return
	}
	p.offerLevel(p.statusLevel(), fromText)
	p.WrapperLevel(level.OfField([]byte("priority"), p.keys.Value(prioritySlot).Raw()))
	if (messageSlot == journalMessageSlot || messageSlot == shippedLineSlot) && p.depth < maxWrappers {
		p.depth++
		p.summarise(bytes.TrimRight(p.keys.Decode(&p.Message), "\r\n"))
		p.depth--
	}
}

// messageSlot returns that of the first key that has a message, or one past those.
func (p *Parser) messageSlot() fields.Slot {
	slot := p.keys.Next(firstMessageSlot)
	for slot < firstStatusSlot && !isText(p.keys.Value(slot)) {
		slot = p.keys.Next(slot + 1)
	}
	return slot
}

func isText(v *fields.Value) bool { return v.Kind == fields.String || v.Kind == fields.Bare }

// keyedLevel also returns the key that states the level, if one does.
func (p *Parser) keyedLevel(hasMessage bool) (_ level.Level, key string) {
	for slot := p.keys.Next(0); slot < firstMessageSlot; slot = p.keys.Next(slot + 1) {
		key, v := levelKeys[slot], p.keys.Value(slot)
		if !isText(v) {
			continue
		}
		text := p.withoutColoursIn(v)
		isDigit := len(text) == 1 && ascii.IsDigit(text[0]) && (key == "level" || key == "Level")
		switch {
		case isDigit && !hasMessage: // it may be that of a battery or a game
		case isDigit && p.keys.Has(requestIDSlot): // Nextcloud counts upwards
			return [...]level.Level{level.Debug, level.Info, level.Warn, level.Error, level.Fatal}[min(text[0]-'0', 4)], key
		default:
			if l := level.OfField([]byte(key), text); l != level.None {
				return l, key
			}
		}
	}
	switch {
	case p.keys.Has(mongoTimeSlot):
		return level.OfLetter(p.keys.Value(mongoLevelSlot).Raw()), otherKeys[mongoLevelSlot-prioritySlot]
	case p.keys.Has(serilogTimeSlot):
		return level.Info, ""
	}
	return level.OfName(p.keys.Value(herokuLevelSlot).Raw()), otherKeys[herokuLevelSlot-prioritySlot]
}

func (p *Parser) statusLevel() level.Level {
	for slot := firstStatusSlot; slot < prioritySlot; slot++ {
		if status := p.keys.Value(slot).Raw(); len(status) == 3 && ascii.Digits(status) == 3 && status[0] >= '1' && status[0] <= '5' {
			return level.OfStatus(status)
		}
	}
	return level.None
}

// withoutColoursIn returns the text of a level, which winston and zap may colour even in JSON.
func (p *Parser) withoutColoursIn(v *fields.Value) []byte {
	text := p.keys.Decode(v)
	if ascii.At(text, 0) == escape {
		text = text[colourSize(text):]
		text, _, _ = bytes.Cut(text, []byte{escape})
	}
	return bytes.TrimSpace(text)
}

const escape = 0x1b

// withoutColours may return a copy, which is valid until the next one.
func (p *Parser) withoutColours(line []byte) []byte {
	if bytes.IndexByte(line, escape) < 0 {
		return line
	}
	p.plain = longbuf.Grow(p.plain[:0], len(line))
	for {
		i := bytes.IndexByte(line, escape)
		if i < 0 {
			p.plain = append(p.plain, line...)
			return p.plain
		}
		p.plain = append(p.plain, line[:i]...)
		line = line[i+colourSize(line[i:]):]
	}
}

// colourSize returns that of the escape sequence that text starts with.
func colourSize(text []byte) int {
	size := 1 + ascii.Count(text[1:], func(c byte) bool { return c == '[' || c == '(' || c >= '0' && c <= '?' })
	return min(size+1, len(text))
}

// IsKey reports whether a field may tell the level or the message. It needs [Options.WantSummary].
func (p *Parser) IsKey(path []byte) bool { return p.opts.summary.Wants(path) }

// ReadKeys finds those as it does in a line of JSON or logfmt. It needs only the fields for which [Parser.IsKey].
func (p *Parser) ReadKeys(list []*fields.Field) (k Keys) {
	p.keys.Clear()
	for _, f := range list {
		p.keys.Put(f.Path, f.Value)
	}
	if slot := p.messageSlot(); slot < firstStatusSlot {
		k.MessagePath = messageKeys[slot-firstMessageSlot]
	}
	k.Level, k.LevelPath = p.keyedLevel(k.MessagePath != "")
	if k.Level == level.None {
		k.LevelPath = ""
		p.Level = level.None
		p.source = fromText
		p.takeKeys()
		k.Level = p.Level
	}
	return k
}
