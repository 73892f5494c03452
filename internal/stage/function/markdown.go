package function

import "bytes"

// maxRank is that of the smallest heading.
const maxRank = 6

// A markdownReader follows headings of both kinds: after some #, and above a line of = or -.
type markdownReader struct {
	fence     byte // what the open fence is made of, or 0
	fenceSize int

	inParagraph bool
	title       Head // the line before, if it may yet be underlined; else its text is empty
}

func (r *markdownReader) read(l *line, open *scopes) *scope {
	indent, text := cutIndent(l.text)
	title, inParagraph := line{start: r.title.Start, text: r.title.Text}, r.inParagraph
	r.title.Text = r.title.Text[:0]
	r.inParagraph = false
	if len(text) == 0 {
		return open.innermost()
	}
	if item := afterListMark(text); r.fence == 0 && startsWithAny(item, "`~") { // an item may start with a fence
		text = item
	}
	mark := text[0]
	rest := bytes.TrimLeft(text, string(text[:1]))
	size := len(text) - len(rest)
	switch {
	case r.fence != 0:
		if mark == r.fence && size >= r.fenceSize && len(rest) == 0 {
			r.fence = 0
		}
	case opensFence(mark, size, rest), l.start.Offset == 0 && string(text) == "---": // the second is front matter
		r.fence = mark
		r.fenceSize = size
	case indent > 3:
		r.inParagraph = inParagraph
	case mark == '#' && size <= maxRank && (len(rest) == 0 || isBlank(rest[0])):
		return startSection(l, size, open)
	case (mark == '=' || mark == '-') && len(rest) == 0:
		if len(title.text) > 0 {
			startSection(&title, 1+bytes.IndexByte([]byte("=-"), mark), open)
		}
	default:
		r.inParagraph = true
		if !inParagraph && !startsOtherBlock(text) && len(l.text) <= maxHead {
			r.title = Head{Start: l.start, Text: append(r.title.Text, l.text...)}
		}
	}
	return open.innermost()
}

// opensFence takes a line that starts with so many of one mark.
func opensFence(mark byte, size int, rest []byte) bool {
	return size >= 3 && (mark == '~' || mark == '`' && bytes.IndexByte(rest, '`') < 0)
}

// startsOtherBlock reports whether a line is a quotation, a row of a table, HTML or an item of a list.
func startsOtherBlock(text []byte) bool {
	return startsWithAny(text, ">|<") || afterListMark(text) != nil
}

// afterListMark returns the text of an item of a list, or nil for another line.
func afterListMark(text []byte) []byte {
	marks := "-*+"
	if isDigit(text[0]) {
		marks = ".)"
		text = bytes.TrimLeft(text, "0123456789")
	}
	if len(text) < 2 || !startsWithAny(text, marks) || !isBlank(text[1]) {
		return nil
	}
	return trimBlanks(text[1:])
}

// startSection returns the section around the new one.
func startSection(heading *line, rank int, open *scopes) *scope {
	open.closeFrom(rank)
	around := open.innermost()
	open.open(heading, section, rank)
	return around
}
