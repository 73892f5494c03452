package function

// A plainReader is for a file of no known language. Each line that starts with a name, in its first column, starts a section.
type plainReader struct{}

func (plainReader) read(l *line, open *scopes) *scope {
	if !startsPlainScope(l.text) {
		return open.innermost()
	}
	open.closeFrom(0)
	open.open(l, section, 0)
	return nil
}

// startsPlainScope has git's rule for such files, but that any letter beyond ASCII counts too.
func startsPlainScope(text []byte) bool {
	return len(text) > 0 && isNameByte(text[0]) && !isDigit(text[0])
}
