package function

import "bytes"

// A codeReader follows the source of a programming language.
//
// A scope ends at the first line that is indented no more than its head. Once a brace has opened its body, it
// ends only at a line that closes a block there, or at another head.
type codeReader struct {
	*language

	continued     bool   // whether the line before ended with a backslash
	quote         string // that ends the string that the line before has left open
	document      string // the word that ends the here-document that is open
	inComment     bool
	commentIndent int
}

func (r *codeReader) read(l *line, open *scopes) *scope {
	indent, text := cutIndent(l.text)
	continued := r.continued
	r.continued = endsWithAny(text, `\`)
	if last := open.innermost(); last != nil && last.kind == macro && !continued {
		open.close()
	}
	switch {
	case r.document != "":
		if word, _ := cutName(text); string(word) == r.document {
			r.document = ""
		}
		return open.innermost()
	case r.quote != "":
		r.quote = r.quoteLeftOpen(text, r.quote)
		return open.innermost()
	case r.inComment:
		r.inComment = !contains(text, r.commentEnd)
		return open.around(r.commentIndent)
	case len(text) == 0:
		return open.innermost()
	case r.commentStart != "" && hasPrefix(text, r.commentStart):
		r.inComment = !contains(text[len(r.commentStart):], r.commentEnd)
		r.commentIndent = indent
		return open.around(indent)
	case hasPrefix(text, r.comment):
		r.continued = r.continued && continued // a backslash in a comment joins nothing, but for one in a macro
		return open.around(indent)
	case r.preprocessed && text[0] == '#' && !continued:
		return r.readDirective(l, text, open)
	}
	if !l.cut {
		r.quote = r.quoteLeftOpen(text, "")
	}
	code := r.withoutComment(text)
	if r.hereDocuments {
		r.document = r.hereDocumentEnd(code)
	}
	if !continued {
		return r.readCode(l, indent, code, open)
	}
	r.noteBrace(open.innermost(), indent, code)
	return open.innermost()
}

func (r *codeReader) readDirective(l *line, text []byte, open *scopes) *scope {
	around := open.around(0)
	if name, _ := cutName(trimBlanks(text[1:])); string(name) == "define" && r.continued {
		open.open(l, macro, -1)
	}
	return around
}

// readCode takes a line that is neither in a comment nor in a string.
func (r *codeReader) readCode(l *line, indent int, code []byte, open *scopes) *scope {
	if starts := r.head(code, open.kindAbove(indent), indent); starts != none && !r.endsAtOnce(code) {
		open.closeFrom(indent)
		around := open.innermost()
		if opened := open.open(l, starts, indent); opened != nil {
			opened.inBlock = r.blocks == byKeyword
			r.noteBrace(opened, indent, code)
		}
		return around
	}
	closes := r.closesBlock(code)
	for last := open.innermost(); last != nil && last.level >= indent; last = open.innermost() {
		if last.level == indent && last.inBlock && closes && !endsWithAny(code, "{([") {
			open.close()
			return last
		}
		if last.level == indent && (last.inBlock || r.continuesHead(code)) || last.inBlock && !closes {
			break
		}
		open.close()
	}
	r.noteBrace(open.innermost(), indent, code)
	return open.innermost()
}

// noteBrace sees whether a line opens the body of a scope, which may be nil. Within a value, deeper braces are its parts'.
func (r *codeReader) noteBrace(s *scope, indent int, code []byte) {
	if s == nil || s.inBlock || r.blocks != byBraces || s.kind == value && indent > s.level {
		return
	}
	s.inBlock = endsWithAny(code, "{") || bytes.Count(code, []byte("{")) > bytes.Count(code, []byte("}"))
}

// endsAtOnce reports whether a head has all of its definition in its own line.
func (r *codeReader) endsAtOnce(code []byte) bool {
	switch r.blocks {
	case byBraces:
		return endsWithAny(code, ";}")
	case byKeyword:
		return bytes.HasSuffix(code, []byte(" end")) || bytes.HasSuffix(code, []byte(";end"))
	default:
		return false
	}
}

func (r *codeReader) closesBlock(code []byte) bool {
	if r.blocks == byKeyword {
		name, _ := cutName(code)
		return string(name) == "end"
	}
	return startsWithAny(code, "})]")
}

// continuesHead reports whether a line may be the rest of a head, although it is not indented more.
func (r *codeReader) continuesHead(code []byte) bool {
	if r.blocks != byBraces {
		return startsWithAny(code, "})]")
	}
	name, _ := cutName(code)
	return startsWithAny(code, "{}()]>:,") || string(name) == "where" || string(name) == "throws"
}
