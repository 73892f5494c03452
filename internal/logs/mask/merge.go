package mask

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"slices"
)

// maxRounds bounds the parts of a form that one merge masks.
const maxRounds = 10

// A Merger makes templates of forms. Each form proposes the forms that it would become if one more part
// were masked, with a weight for how likely that part is to be variable. It becomes the proposal that has
// most weight from all forms, if that is enough. This goes on in rounds, until no form changes.
//
// Only the set of forms counts, and neither their order nor how often each has come up.
type Merger struct {
	proposer
	places   counter // of each form among the distinct ones, plus one
	weights  counter
	distinct []distinctForm
	proposed []uint64 // the hashes of all proposals
	pending  []weight // of the present form's proposals, while their slots are fetched
}

// A distinctForm is one of a round.
type distinctForm struct {
	text     []byte
	words    span // among those of the proposer
	proposed span // among those of the merger
	becomes  []byte
}

// NewMerger returns a merger for one thread.
func NewMerger() *Merger { return &Merger{proposer: proposer{seed: maphash.MakeSeed()}} }

// Merge replaces each form in the list by its template. It does not change their bytes. It returns how
// many it has replaced in the first round.
func (m *Merger) Merge(forms [][]byte) (replaced int) {
	places := make([]int32, len(forms)) // of each among the distinct ones
	for range maxRounds {
		m.findDistinct(forms, places)
		m.weigh()
		for i := range m.distinct {
			m.choose(&m.distinct[i])
		}
		changed := 0
		for i, place := range places {
			if next := m.distinct[place].becomes; next != nil {
				forms[i] = next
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

func (m *Merger) findDistinct(forms [][]byte, places []int32) {
	m.distinct = m.distinct[:0]
	m.places.clear()
	m.forgetWords()
	for i, form := range forms {
		hash := maphash.Bytes(m.seed, form)
		if m.places.sum(hash) == 0 {
			m.distinct = append(m.distinct, distinctForm{text: form, words: m.addWords(form)})
			m.places.add(hash, int32(len(m.distinct)))
		}
		places[i] = m.places.sum(hash) - 1
	}
}

// weigh adds up the weights of all proposals. A form counts once for each.
func (m *Merger) weigh() {
	m.weights.clear()
	m.proposed = m.proposed[:0]
	for i := range m.distinct {
		f := &m.distinct[i]
		start := len(m.proposed)
		m.pending = m.pending[:0]
		for proposal, w := range m.proposals(f.text, f.words) {
			if hash := maphash.Bytes(m.seed, proposal); !slices.Contains(m.proposed[start:], hash) {
				m.proposed = append(m.proposed, hash)
				m.pending = append(m.pending, w)
				m.weights.prefetch(hash)
			}
		}
		for j, w := range m.pending {
			m.weights.add(m.proposed[start+j], int32(w))
		}
		f.proposed = span{int32(start), int32(len(m.proposed))}
	}
}

// choose finds what a form becomes, if it does not stay.
func (m *Merger) choose(f *distinctForm) {
	hasEnough := func(hash uint64) bool { return weight(m.weights.sum(hash)) >= enough }
	if !slices.ContainsFunc(m.proposed[f.proposed.start:f.proposed.end], hasEnough) {
		return
	}
	most := enough - 1
	for proposal := range m.proposals(f.text, f.words) {
		if w := weight(m.weights.sum(maphash.Bytes(m.seed, proposal))); w > most && !bytes.Equal(proposal, f.text) {
			most = w
			f.becomes = append(f.becomes[:0], proposal...)
		}
	}
}
