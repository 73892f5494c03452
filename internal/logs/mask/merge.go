package mask

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"slices"
)

// maxRounds bounds the parts of a form that one merge masks. Real logs need up to four.
const maxRounds = 10

// A Merger makes templates of forms. Each form proposes the forms that it would become if one more part
// were masked, with a weight for how likely that part is to be variable. It becomes the proposal that has
// most weight from all forms, if that is enough. This goes on in rounds, until no form changes.
//
// Only the set of forms counts, and neither their order nor how often each has come up.
type Merger struct {
	proposer
	weights map[uint64]weight // by the hash of a proposal
}

// NewMerger returns a merger for one thread.
func NewMerger() *Merger {
	return &Merger{proposer: proposer{seed: maphash.MakeSeed(), uses: make(map[uint64]int32)}, weights: make(map[uint64]weight)}
}

// Merge replaces each form in the list by its template. It does not change their bytes. It returns how
// many it has replaced in the first round.
func (m *Merger) Merge(forms [][]byte) (replaced int) {
	order := make([]int, len(forms))
	for i := range order {
		order[i] = i
	}
	var distinct [][]byte
	for range maxRounds {
		slices.SortFunc(order, func(a, b int) int { return bytes.Compare(forms[a], forms[b]) })
		distinct = distinct[:0]
		for _, i := range order {
			distinct = append(distinct, forms[i])
		}
		m.weigh(slices.CompactFunc(distinct, bytes.Equal))

		var from, to []byte
		changed := 0
		for n, i := range order {
			if n == 0 || !bytes.Equal(forms[i], from) {
				from = forms[i]
				to = m.best(from)
			}
			if to != nil {
				forms[i] = to
				changed++
			}
		}
		if changed == 0 {
			break
		}
		replaced = cmp.Or(replaced, changed)
	}
	return replaced
}

// weigh adds up the weights of all proposals.
func (m *Merger) weigh(forms [][]byte) {
	m.countWords(forms)
	clear(m.weights)
	var proposed []uint64 // by one form, which counts once for each
	for _, form := range forms {
		proposed = proposed[:0]
		for proposal, w := range m.proposals(form) {
			if hash := maphash.Bytes(m.seed, proposal); !slices.Contains(proposed, hash) {
				proposed = append(proposed, hash)
				m.weights[hash] += w
			}
		}
	}
}

// best returns what a form becomes, or nil if it stays.
func (m *Merger) best(form []byte) (best []byte) {
	most := enough - 1
	for proposal := range m.proposals(form) {
		if w := m.weights[maphash.Bytes(m.seed, proposal)]; w > most && !bytes.Equal(proposal, form) {
			most = w
			best = append(best[:0], proposal...)
		}
	}
	return best
}
