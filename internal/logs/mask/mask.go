// Package mask finds the variable parts of messages.
//
// [Append] makes the form of one message, by itself and on any thread. It masks what is variable by its look, such
// as a number or a path. A [Merger] then compares forms, and masks the words in which they differ.
//
//	message                        form                          template
//	job 17 of ann took 250 ms      job <*> of ann took <*> ms    job <*> of <*> took <*> ms
package mask

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

const (
	// variable stands for a variable part in a form. A form has no other control character.
	variable = 0x01

	// MaxMessage is how much of a message goes into its form.
	MaxMessage = 1 << 10
)

// AppendTemplate appends a form as people read it.
func AppendTemplate(text, form []byte) []byte {
	for {
		before, after, found := bytes.Cut(form, []byte{variable})
		text = append(text, before...)
		if !found {
			return text
		}
		text = append(text, "<*>"...)
		form = after
	}
}

// Append appends the form of a message's first line to an empty buffer. Blanks become one space, and
// variable parts that follow each other become one. A [Cache] relies on all digits being treated alike.
func Append(form, message []byte) []byte {
	text, cut := firstLine(message)
	form, text = appendRequest(form, text)
	for at := 0; at < len(text); {
		switch c := text[at]; classes[c] {
		case blank:
			if len(form) > 0 && form[len(form)-1] != ' ' {
				form = append(form, ' ')
			}
			at++
		case mark:
			form = append(form, c)
			at++
			if c == '=' && isEmptyValue(text[at:]) {
				form = append(form, variable)
			}
		default:
			var w word
			w.text, w.has = cutWord(text[at:])
			w.rest = text[at+len(w.text):]
			if size := w.variableSize(form); size > 0 {
				form = appendVariable(form)
				at += size
			} else {
				form = append(form, w.text...)
				at += len(w.text)
			}
		}
	}
	if cut {
		form = appendVariable(form)
	}
	return bytes.TrimSuffix(form, []byte{' '})
}

// firstLine returns the first that has any text, and reports whether it has been cut for its length.
func firstLine(message []byte) (line []byte, cut bool) {
	line = message[ascii.Count(message, func(c byte) bool { return c <= ' ' }):]
	cut = len(line) > MaxMessage
	line = line[:min(len(line), MaxMessage)]
	if end := bytes.IndexByte(line, '\n'); end >= 0 {
		return line[:end], false
	}
	if cut {
		line = line[:bytes.LastIndexAny(line, " ,")+1]
	}
	return line, cut
}

// isEmptyValue is for the text after an equals sign. It is nothing, or starts with the next pair.
func isEmptyValue(after []byte) bool {
	if len(after) > 0 && classes[after[0]] != blank {
		return false
	}
	next := bytes.TrimSpace(after)
	name := ascii.Count(next, ascii.IsNameByte)
	return len(next) == 0 || name > 0 && ascii.At(next, name) == '='
}

// appendVariable joins it to one that only joiners follow.
func appendVariable(form []byte) []byte { return append(form[:variableStart(form)], variable) }

// variableStart returns where a variable part starts that is put after a form.
func variableStart(form []byte) int {
	i := len(form) - 1
	for i >= 0 && isJoiner(form[i]) {
		i--
	}
	if i >= 0 && form[i] == variable {
		return i
	}
	return len(form)
}

// variableEnd returns how much of the start of a form belongs to a variable part that is put before it.
func variableEnd(form []byte) int {
	if i := ascii.Count(form, isJoiner); ascii.At(form, i) == variable {
		return i + 1
	}
	return 0
}

// isJoiner is for what may be between the parts of a list, an address or a time.
func isJoiner(c byte) bool { return c == ' ' || c == ',' || c == ':' || c == '-' || c == ';' }
