package gunzip

import "sync"

// numLengthCodes is the size of the alphabet in which a block's header has the lengths of its codes.
const numLengthCodes = 19

// alphabets has the entry of each symbol, without the length of its code.
type alphabets struct {
	literals    [numLiterals]entry
	distances   [numDistances]entry
	codeLengths [numLengthCodes]entry // which read as distances
}

var (
	theAlphabets  alphabets
	makeAlphabets sync.Once
)

func meanings() *alphabets {
	a := &theAlphabets
	makeAlphabets.Do(func() {
		for symbol := range a.literals {
			a.literals[symbol] = literalOrLength(entry(symbol))
		}
		for symbol := range a.distances {
			a.distances[symbol] = distance(entry(symbol))
		}
		for symbol := range a.codeLengths {
			a.codeLengths[symbol] = isMatch | entry(symbol)<<16
		}
	})
	return a
}

// literalOrLength follows RFC 1951, 3.2.5: after eight lengths, each group of four
// has one more extra bit.
func literalOrLength(symbol entry) entry {
	switch n := symbol - endOfBlock - 1; {
	case symbol < endOfBlock:
		return oneLiteral | symbol<<16
	case symbol == endOfBlock:
		return isEnd
	case n < 8:
		return isMatch | n<<24
	case n < 28:
		extra := n/4 - 1
		return isMatch | (4+n%4)<<extra<<24 | extra
	case n == 28:
		return isMatch | (maxMatch-minMatch)<<24
	}
	return 0
}

// distance follows the same section: after four distances, each pair has one more extra bit.
func distance(symbol entry) entry {
	switch {
	case symbol < 4:
		return isMatch | (1+symbol)<<16
	case symbol < 30:
		extra := symbol/2 - 1
		return isMatch | (1+(2+symbol%2)<<extra)<<16 | extra
	}
	return 0
}
