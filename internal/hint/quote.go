package hint

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// quote spells a text as one word for a shell. What a terminal would not show as it is becomes an escape in $'...'.
func quote(text string) string {
	isSpecial := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-+=.,:/@%", r)
	}
	switch {
	case strings.ContainsFunc(text, isHidden):
		return quoteWithEscapes(text)
	case text == "" || text[0] == '=' || strings.ContainsFunc(text, isSpecial): // zsh expands =name
		return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
	}
	return text
}

func isHidden(r rune) bool { return r == utf8.RuneError || !unicode.IsPrint(r) }

func quoteWithEscapes(text string) string {
	word := []byte("$'")
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		for _, b := range []byte(text[:size]) {
			if isHidden(r) || b == '\'' || b == '\\' {
				word = fmt.Appendf(word, `\x%02x`, b)
			} else {
				word = append(word, b)
			}
		}
		text = text[size:]
	}
	return string(word) + "'"
}

func quoteEach(texts []string) []string {
	words := make([]string, len(texts))
	for i, text := range texts {
		words[i] = quote(text)
	}
	return words
}

// list spells the first few of some names or values from an input. It cuts those that are long.
func list(texts []string) string {
	const (
		most    = 6
		longest = 40
	)
	var words []string
	for _, text := range texts[:min(len(texts), most)] {
		if utf8.RuneCountInString(text) > longest {
			text = fmt.Sprintf("%.*s...", longest, text)
		}
		words = append(words, quote(text))
	}
	if len(texts) > most {
		words = append(words, "...")
	}
	return strings.Join(words, ", ")
}
