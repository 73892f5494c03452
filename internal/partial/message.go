package partial

import (
	"errors"
	"math"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/wire"
)

// A Kind starts each record up to the head. The report's records follow that.
type Kind uint8

// The kinds. All but the first are those of messages.
const (
	headRecord Kind = iota
	Warning
	Guess // at why the shard has selected no line
	Failure

	// A shard that has only a part of an input may warn of what no line of that part has. It then says
	// whether it has selected any, in a message without a text.
	PartWarning
	PartWithLines
	PartWithoutLines
)

// A Message is one that a shard had for its user.
type Message struct {
	output.Message
	Kind Kind
}

func appendMessage(record []byte, kind Kind, m *output.Message, text string) []byte {
	const longest = 64 << 10
	record = wire.AppendCount(wire.AppendText(append(record, byte(kind)), m.Input), m.Line)
	return append(record, text[:min(len(text), longest)]...)
}

func readMessage(r *wire.Reader, kind Kind) Message {
	m := output.Message{Input: string(r.Text()), Line: r.Count(math.MaxInt64), Err: errors.New(string(r.Rest())), Failure: kind == Failure}
	return Message{Message: m, Kind: kind}
}
