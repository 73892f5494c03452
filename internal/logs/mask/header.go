package mask

import "github.com/sgrep/sgrep/internal/logs/ascii"

// maxHeaderWords is how far into a line a Unix time is looked for.
const maxHeaderWords = 8

// Message takes a line, and the message that the model of entries has found in it. It returns that message, or all
// of a line of JSON whose message is empty.
//
// It also takes off a header with a Unix time, which that model does not know. The words of such a header are
// names, and the first is not plain, as that of a sentence would be.
func Message(line, message []byte) []byte {
	if len(message) == 0 && ascii.At(line, 0) == '{' {
		return line
	}
	for i := range maxHeaderWords {
		word := line[:ascii.Count(line, ascii.IsNameByte)]
		if ascii.At(line, len(word)) != ' ' || i == 0 && ascii.Count(word, ascii.IsLetter) == len(word) {
			break
		}
		line = ascii.TrimBlanks(line[len(word):])
		if isUnixTime(word) && len(line) > 0 && len(line) < len(message) {
			return line
		}
	}
	return message
}

// isUnixTime is for the seconds of the years 2001 to 2033.
func isUnixTime(word []byte) bool {
	return len(word) == len("1000000000") && word[0] == '1' && ascii.Digits(word) == len(word)
}
