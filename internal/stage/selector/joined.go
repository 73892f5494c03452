package selector

import (
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// joinedUnits are selected units that follow each other. They wait to see whether the next is selected too.
type joinedUnits struct {
	any      bool
	from, to blocks.Position
}

func (j *joinedUnits) add(from, to blocks.Position) {
	if !j.any {
		j.any = true
		j.from = from
	}
	j.to = to
}

// SendJoined gives the sink the units that wait under [Options.JoinNeighbours]. It is for when no other can join them.
func (s *Selector) SendJoined() error {
	if !s.joined.any {
		return nil
	}
	return s.sendJoined() // apart, so that the test above is inlined
}

func (s *Selector) sendJoined() error {
	s.joined.any = false
	return s.out.SendAsOne(s.joined.from, s.joined.to, delivery.AsSelected)
}
