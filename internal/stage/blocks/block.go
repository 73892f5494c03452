// Package blocks reads an input in blocks: one after another, or as chunks for several threads. It
// also keeps what later stages still need of earlier blocks.
package blocks

import (
	"bytes"
	"slices"
	"sync/atomic"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/sys/vector"
)

// A Block is the bytes of one read, with what one pass over them has shown.
type Block struct {
	Data    []byte
	Lines   int // the number of terminators
	NUL     int // the index of the first NUL that makes it binary, or -1. It may lie after the data.
	NotUTF8 bool
}

// An Inspector makes blocks. Any thread may use it.
type Inspector struct {
	Terminator byte
	NULIsText  bool
	KeepsNULs  bool // whether they are only found, and end no lines
	CheckUTF8  atomic.Bool
}

// Inspect makes a block of data. From a NUL on the input is binary, where NULs
// end lines, so it turns them into terminators.
func (in *Inspector) Inspect(data []byte) Block {
	if text, ok := in.InspectText(data); ok {
		return text
	}
	nul := bytes.IndexByte(data, 0)
	if !in.KeepsNULs {
		vector.Replace(data[nul:], 0, in.Terminator)
	}
	return Block{Data: data, Lines: CountLines(data, in.Terminator), NUL: nul}
}

// InspectText is Inspect for data that is not binary. It never changes the data.
func (in *Inspector) InspectText(data []byte) (_ Block, ok bool) {
	lines, hasNUL := vector.CountAndFindNUL(data, in.Terminator)
	if hasNUL && !in.NULIsText {
		return Block{}, false
	}
	return Block{Data: data, Lines: lines, NUL: -1, NotUTF8: in.CheckUTF8.Load() && !couldBeUTF8(data)}, true
}

// CountLines returns the number of terminators.
func CountLines(data []byte, terminator byte) int {
	lines, _ := vector.CountAndFindNUL(data, terminator)
	return lines
}

// couldBeUTF8 allows a character that is cut at either end of data. Text in another
// script would take ten times as long to check as to search, and its start tells enough.
func couldBeUTF8(data []byte) bool {
	const sample = 1 << 10
	if len(data) > sample && slices.ContainsFunc(data[:sample/2], func(c byte) bool { return c >= utf8.RuneSelf }) {
		data = data[:sample]
	}
	for cut := 1; cut < utf8.UTFMax && len(data) > 0 && !utf8.RuneStart(data[0]); cut++ {
		data = data[1:]
	}
	for start := len(data) - 1; start >= max(len(data)-utf8.UTFMax+1, 0); start-- {
		if !utf8.FullRune(data[start:]) {
			return utf8.Valid(data[:start])
		}
	}
	return utf8.Valid(data)
}
