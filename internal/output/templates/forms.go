package templates

import (
	"bytes"
	"hash/maphash"

	"github.com/sgrep/sgrep/internal/sys/spool"
)

const (
	firstSlots = 256
	formSize   = 64 // what a form takes beside its text, with its slots
)

// A formTable has a tally for each form, in the order in which they came. A form takes no allocation.
type formTable struct {
	seed  maphash.Seed
	slots []int32 // an index in forms plus one, or zero
	forms []form
	text  []byte
}

type form struct {
	hash       uint32
	start, end int32 // in the table's text
	tally
}

func newFormTable() formTable {
	return formTable{seed: maphash.MakeSeed(), slots: make([]int32, firstSlots)}
}

func (t *formTable) size() int { return len(t.text) + formSize*len(t.forms) }

func (t *formTable) textOf(f *form) []byte { return t.text[f.start:f.end] }

// tallyOf returns that of a form, which is zero if it is new. It is valid until the next call.
func (t *formTable) tallyOf(text []byte) *tally {
	if 2*len(t.forms) >= len(t.slots) {
		t.grow()
	}
	hash := uint32(maphash.Bytes(t.seed, text))
	slot := t.find(hash, func(f *form) bool { return f.hash == hash && bytes.Equal(t.textOf(f), text) })
	if *slot == 0 {
		t.forms = append(t.forms, form{hash: hash, start: int32(len(t.text)), end: int32(len(t.text) + len(text))})
		t.text = append(t.text, text...)
		*slot = int32(len(t.forms))
	}
	return &t.forms[*slot-1].tally
}

// find returns the slot of the form that is wanted, or else a free one.
func (t *formTable) find(hash uint32, wanted func(*form) bool) *int32 {
	for last := uint32(len(t.slots) - 1); ; hash++ {
		if slot := &t.slots[hash&last]; *slot == 0 || wanted(&t.forms[*slot-1]) {
			return slot
		}
	}
}

func (t *formTable) grow() {
	t.slots = make([]int32, 2*len(t.slots))
	for i := range t.forms {
		*t.find(t.forms[i].hash, func(*form) bool { return false }) = int32(i + 1)
	}
}

// CopyTo implements [spool.Table].
func (t *formTable) CopyTo(sorter *spool.Sorter) error {
	var record []byte
	for i := range t.forms {
		f := &t.forms[i]
		record = f.append(record[:0])
		if err := sorter.Add(t.textOf(f), record); err != nil {
			return err
		}
	}
	return nil
}

// Clear implements [spool.Table].
func (t *formTable) Clear() {
	clear(t.slots)
	t.forms = t.forms[:0]
	t.text = t.text[:0]
}
