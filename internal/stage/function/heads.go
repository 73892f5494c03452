package function

import "bytes"

// The languages here start each definition with a keyword.

func goHead(code []byte, _ kind, indent int) kind {
	if indent > 0 {
		return none
	}
	switch name, _ := cutName(code); string(name) {
	case "func":
		return routine
	case "type", "var", "const":
		return value
	}
	return none
}

func rustHead(code []byte, within kind, _ int) kind {
	name, rest := cutName(code)
	if string(name) == "pub" {
		name, rest = cutName(skipBrackets(rest, '(', ')'))
	}
	defines := isOneOf(name, "const", "static", "type")
	for isOneOf(name, "default", "const", "async", "unsafe", "extern") {
		if startsWithAny(rest, `"`) { // the calling convention
			_, rest = cutNameWith(rest, `"-`)
		}
		name, rest = cutName(rest)
	}
	switch named := startsWithName(rest); {
	case named && string(name) == "fn":
		return routine
	case named && isOneOf(name, "struct", "enum", "union", "trait", "mod"), isOneOf(name, "impl", "macro_rules"):
		return class
	case defines && within != routine:
		return value
	}
	return none
}

func pythonHead(code []byte, _ kind, _ int) kind {
	switch name, _ := cutName(skipModifiers(code, "async")); string(name) {
	case "def":
		return routine
	case "class":
		return class
	}
	return none
}

func rubyHead(code []byte, within kind, _ int) kind {
	name, rest := cutName(skipModifiers(code, "private", "protected", "public", "private_class_method", "module_function"))
	switch {
	case within != routine && isNamedBlock(code):
		return class
	case startsWithAny(rest, ":") && !hasPrefix(rest, "::"): // it is the key of a hash
		return none
	case string(name) == "def":
		_, rest = cutNameWith(rest, ".?!=")
		if hasPrefix(skipBrackets(rest, '(', ')'), "= ") { // it has no end
			return none
		}
		return routine
	case isOneOf(name, "class", "module") && (startsWithName(rest) || startsWithAny(rest, "<:")):
		return class
	}
	return none
}

// isNamedBlock reports whether a line of Ruby gives a block to a call that starts with a string, a symbol or a constant, as a test or a task does.
func isNamedBlock(code []byte) bool {
	call, parameters, found := bytes.Cut(code, []byte(" do |"))
	if !found {
		call, found = bytes.CutSuffix(code, []byte(" do"))
	}
	if !found || len(parameters) > 0 && !endsWithAny(parameters, "|") {
		return false
	}
	name, arguments := cutNameWith(call, ".")
	arguments = bytes.TrimPrefix(arguments, []byte("("))
	return len(name) > 0 && !startsStatement(name) && !hasPrefix(arguments, "::") && startsWithAny(arguments, `'":`+capitals)
}

func shellHead(code []byte, _ kind, _ int) kind {
	const inNames = "-:.+@/"
	name, rest := cutNameWith(code, inNames)
	if string(name) == "function" && startsWithName(rest) {
		return routine
	}
	if len(name) == 0 || !startsWithAny(rest, "(") || !startsWithAny(trimBlanks(rest[1:]), ")") {
		return none
	}
	if body := skipBrackets(rest, '(', ')'); len(body) > 0 && !startsWithAny(body, "{(") {
		return none
	}
	return routine
}
