package xmlscan

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strconv"
	"unicode/utf8"
)

type tagKind uint8

const (
	startTag tagKind = iota
	endTag
	emptyTag // as <a/>
)

type tag struct {
	kind tagKind
	name []byte // without a namespace's prefix; valid until the next read
}

// nextTag reads up to the end of the next tag, and adds what is before it to the text.
func (s *Scanner) nextTag() (tag, error) {
	for {
		raw, err := s.readUpTo('<')
		if err != nil {
			return tag{}, err
		}
		s.text, err = appendUnescaped(s.text, raw)
		if err != nil || len(s.text) > maxToken {
			return tag{}, ErrSyntax
		}
		inside, err := s.readUpTo('>')
		if err != nil {
			return tag{}, err
		}
		if len(inside) == 0 || inside[0] != '!' && inside[0] != '?' {
			return parseTag(inside)
		}
		if err := s.readMarkup(inside); err != nil {
			return tag{}, err
		}
	}
}

// readMarkup reads the rest of a comment, a declaration or a section of literal text.
func (s *Scanner) readMarkup(start []byte) (err error) {
	if literal, ok := bytes.CutPrefix(start, []byte("![CDATA[")); ok {
		s.text, err = s.appendSection(s.text, literal, "]]")
	} else if comment, ok := bytes.CutPrefix(start, []byte("!--")); ok {
		_, err = s.appendSection(nil, comment, "--")
	}
	return err
}

// appendSection appends a section that ends with closer and >, and may have > in it. The first
// piece, up to a >, has been read.
func (s *Scanner) appendSection(text, piece []byte, closer string) (_ []byte, err error) {
	for err == nil && len(text) <= maxToken {
		if last, closed := bytes.CutSuffix(piece, []byte(closer)); closed {
			return append(text, last...), nil
		}
		text = append(append(text, piece...), '>')
		piece, err = s.readUpTo('>')
	}
	if err == nil {
		err = ErrSyntax
	}
	return nil, err
}

// readUpTo returns the bytes before the next delimiter, and consumes that too.
func (s *Scanner) readUpTo(delimiter byte) ([]byte, error) {
	raw, err := s.source.ReadSlice(delimiter)
	switch {
	case err == nil:
		return raw[:len(raw)-1], nil
	case errors.Is(err, bufio.ErrBufferFull):
		return nil, ErrSyntax
	case errors.Is(err, io.EOF):
		return nil, io.ErrUnexpectedEOF
	}
	return nil, err
}

// parseTag reads what is between < and >.
func parseTag(inside []byte) (tag, error) {
	t := tag{name: inside}
	if name, ok := bytes.CutPrefix(inside, []byte("/")); ok {
		t = tag{endTag, name}
	} else if name, ok := bytes.CutSuffix(inside, []byte("/")); ok {
		t = tag{emptyTag, name}
	}
	start := 0
	end := 0
	for ; end < len(t.name) && t.name[end] > ' '; end++ {
		switch t.name[end] {
		case ':':
			start = end + 1
		case '/', '<':
			return t, ErrSyntax
		}
	}
	if start == end {
		return t, ErrSyntax
	}
	t.name = t.name[start:end]
	return t, nil
}

// appendUnescaped appends raw with each reference, such as &amp;, replaced by its character.
func appendUnescaped(text, raw []byte) ([]byte, error) {
	for len(raw) > 0 {
		plain, rest, found := bytes.Cut(raw, []byte("&"))
		text = append(text, plain...)
		if !found {
			break
		}
		name, rest, closed := bytes.Cut(rest, []byte(";"))
		character, known := characterNamed(name)
		if !closed || !known {
			return nil, ErrSyntax
		}
		text = utf8.AppendRune(text, character)
		raw = rest
	}
	return text, nil
}

func characterNamed(name []byte) (_ rune, known bool) {
	switch string(name) {
	case "quot":
		return '"', true
	case "amp":
		return '&', true
	case "lt":
		return '<', true
	case "gt":
		return '>', true
	case "apos":
		return '\'', true
	}
	digits, numeric := bytes.CutPrefix(name, []byte("#"))
	base := 10
	if hex, ok := bytes.CutPrefix(digits, []byte("x")); ok {
		digits = hex
		base = 16
	}
	code, err := strconv.ParseUint(string(digits), base, 31)
	return rune(code), numeric && err == nil && utf8.ValidRune(rune(code))
}
