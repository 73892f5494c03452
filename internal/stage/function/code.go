package function

import "bytes"

// A codeReader follows the source of a programming language.
//
// A scope ends at the first line that is indented no more than its head. Once a brace has opened its body, it
// ends only at a line that closes a block there, at another head, or where all its braces have been closed.
type codeReader struct {
	*language

	continued     bool   // whether the line before ended with a backslash
	quote         quote  // that the line before has left open
	document      string // the word that ends the here-document that is open
	inComment     bool
	commentIndent int

	named       Head // the line before, if it may have the name of a function without its parameters; else its text is empty
	namedIndent int
}

func (r *codeReader) read(l *line, open *scopes) *scope {
	indent, text := cutIndent(l.text)
	continued := r.continued
	r.continued = endsWithAny(text, `\`)
	if last := open.innermost(); last != nil && last.kind == macro && !continued {
		open.close()
	}
	if !r.inComment && r.quote.end == "" && r.document == "" {
		text = r.afterComment(text)
	}
	switch {
	case r.document != "":
		if word, _ := cutName(text); string(word) == r.document {
			r.document = ""
		}
		return open.innermost()
	case r.quote.end != "":
		open.innermost().addBraces(r.readQuotes(l, text))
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
	braces := r.readQuotes(l, text)
	code := r.withoutComment(text)
	if r.hereDocuments {
		r.document = r.hereDocumentEnd(code)
	}
	if !continued {
		return r.readCode(l, indent, code, braces, open)
	}
	open.innermost().addBraces(braces)
	r.noteBrace(open.innermost(), indent, code)
	return open.innermost()
}

// readQuotes returns how many more braces a line opens than it closes. A quote that starts in a line which is cut is taken to end there.
func (r *codeReader) readQuotes(l *line, text []byte) (braces int) {
	if l.cut && r.quote.end == "" {
		return 0
	}
	r.quote, braces = r.followQuotes(text, r.quote)
	return braces
}

func (r *codeReader) readDirective(l *line, text []byte, open *scopes) *scope {
	around := open.around(0)
	switch name, _ := cutName(trimBlanks(text[1:])); {
	case string(name) == "define" && r.continued:
		open.open(l, macro, -1)
	case isOneOf(name, "else", "elif") && open.innermost() != nil:
		open.innermost().branches = true
	}
	return around
}

// readCode takes a line that is neither in a comment nor in a string.
func (r *codeReader) readCode(l *line, indent int, code []byte, braces int, open *scopes) *scope {
	if r.preprocessed {
		r.joinNameAndParameters(l, indent, code, open)
	}
	if starts := r.head(code, open.kindAround(indent), indent); starts != none && !r.endsAtOnce(code) {
		open.closeFrom(indent)
		around := open.innermost()
		if opened := open.open(l, starts, indent); opened != nil {
			opened.inBlock = r.blocks == byKeyword
			r.noteBrace(opened, indent, code)
		}
		open.innermost().addBraces(braces)
		return around
	}
	if ended := r.endScopes(indent, code, braces, open); ended != nil {
		return ended
	}
	open.innermost().addBraces(braces)
	r.noteBrace(open.innermost(), indent, code)
	return open.innermost()
}

// joinNameAndParameters starts a function at the line before, if that has its name and this one its parameters.
func (r *codeReader) joinNameAndParameters(l *line, indent int, code []byte, open *scopes) {
	if len(r.named.Text) > 0 && startsWithAny(code, "(") && !r.endsAtOnce(code) {
		open.closeFrom(r.namedIndent)
		open.open(&line{start: r.named.Start, text: r.named.Text}, routine, r.namedIndent)
	}
	r.named.Text = r.named.Text[:0]
	if within := open.kindAround(indent); (within == none || within == class) && len(l.text) <= maxHead && isOnlyNames(code) {
		r.named = Head{Start: l.start, Text: append(r.named.Text, l.text...)}
		r.namedIndent = indent
	}
}

// endScopes closes those that end before a line which is no head. If it is the last line of one, it closes that too and returns it.
func (r *codeReader) endScopes(indent int, code []byte, braces int, open *scopes) *scope {
	switch last := open.innermost(); {
	case last == nil || r.blocks != byBraces:
	case last.inBlock && braces < 0 && last.braces+braces == 0 && endsWithAny(code, "};"):
		open.close()
		return last
	case !last.inBlock && last.kind == routine && string(code) == "{": // the head may be indented more than its body
		last.level = min(last.level, indent)
	}
	for last := open.innermost(); last != nil && last.level >= indent; last = open.innermost() {
		closes := r.closesBlock(code) && (last.braces <= 0 || startsWithAny(code, "}") || r.blocks != byBraces)
		if last.level == indent && last.inBlock && closes && !endsWithAny(code, "{([") {
			open.close()
			return last
		}
		if last.level == indent && (last.inBlock || r.continuesHead(code)) || last.inBlock && !closes {
			break
		}
		open.close()
	}
	return nil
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
	return startsWithAny(code, "})]") && !startsWithAny(code[1:], "'\"`") // which would end a string of several lines
}

// continuesHead reports whether a line may be the rest of a head, although it is not indented more.
func (r *codeReader) continuesHead(code []byte) bool {
	if r.blocks != byBraces {
		return startsWithAny(code, "})]")
	}
	name, _ := cutName(code)
	return startsWithAny(code, "{}()]>:,-") || followsParameters(name)
}
