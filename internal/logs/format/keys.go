package format

import (
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
)

// Keys are the level of some listed fields, and the paths that have it and the message.
type Keys struct {
	Level       level.Level
	LevelPath   string // empty if no field states it, as when it comes from a status
	MessagePath string // empty if there is no message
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
