package mask

import (
	"slices"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/level"
)

// A weight is how much one form speaks for masking a part.
type weight int32

// The weights. A part is masked if enough/weight forms differ only there. They were chosen on half of loghub's
// samples, as docs/templates.md tells.
const (
	enough weight = 120

	ofName      = enough / 2  // such as main.go or user_id, a unit, or several words in brackets or quotes
	ofPlainWord = enough / 4  // within a sentence
	ofRareWords = enough / 8  // several, which hardly any other form has
	ofOpenWord  = enough / 10 // that starts the form, or has only one other
	ofEventWord = enough / 20 // that tells what has happened, or is a segment of a request's path
	ofOnlyWord  = enough / 60

	never weight = 0
)

// sentence is how many words show that two forms are about the same thing.
const sentence = 3

// weightOfItself is for a form of so many words that others would become. That it has a variable part where
// they have a word speaks for their being variable too.
func weightOfItself(words int) weight {
	if words+1 < sentence {
		return ofName
	}
	return enough - ofPlainWord
}

// weightOfWord is for one of so many words of a form.
func weightOfWord(form []byte, word span, words int) weight {
	switch text := form[word.start:word.end]; {
	case words == 1:
		return ofOnlyWord
	case tellsEvent(text), isValueOfEvent(form[:word.start]), word.start > 0 && form[word.start-1] == '/':
		return ofEventWord
	case isName(text) && words >= sentence, isUnit(text) && variableStart(form[:word.start]) < int(word.start):
		return ofName
	case word.start == 0, words < sentence:
		return ofOpenWord
	}
	return ofPlainWord
}

// weightOfInside is for what brackets or quotes enclose, in a form that has some words.
func weightOfInside(form []byte, inside span, words []formWord) weight {
	enclosed, w := 0, ofName
	for _, word := range words {
		if inside.covers(word.span) {
			enclosed++
			if tellsEvent(form[word.start:word.end]) || isValueOfEvent(form[:word.start]) {
				w = ofEventWord
			}
		}
	}
	if 2*enclosed >= len(words) {
		return never
	}
	return w
}

func isName(word []byte) bool {
	return slices.ContainsFunc(word, func(c byte) bool { return c == '.' || c == '_' || c == '@' })
}

// tellsEvent is for a word such as failed, stopping, IOException, not, ERROR or POST.
func tellsEvent(word []byte) bool {
	var buffer [32]byte
	switch string(ascii.Lower(word, &buffer)) {
	case "not", "no", "up", "down", "on", "off", "start", "stop", "ok", "failure", "timeout":
		return true
	}
	for _, ending := range [...]string{"ed", "ing", "Exception", "Error"} {
		if stem := len(word) - len(ending); stem > 2 && string(word[stem:]) == ending {
			return true
		}
	}
	return level.IsName(word) || isMethod(word)
}

func isUnit(word []byte) bool {
	var buffer [32]byte
	switch string(ascii.Lower(word, &buffer)) {
	case "b", "kb", "mb", "gb", "tb", "kib", "mib", "gib", "tib", "byte", "bytes",
		"ns", "us", "ms", "s", "sec", "second", "seconds", "min", "minute", "minutes", "hour", "hours", "day", "days":
		return true
	}
	return false
}
