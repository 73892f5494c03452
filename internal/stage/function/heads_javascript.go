package function

import "bytes"

// javaScriptHead is for TypeScript too. A function without a name counts if it is assigned to one, or
// follows a string in a call, as a test does.
func javaScriptHead(code []byte, within kind, _ int) kind {
	declared := skipModifiers(skipAnnotations(code), "export", "default", "declare", "abstract", "async", "public", "protected", "private",
		"static", "readonly", "override", "get", "set", "const", "let", "var", "type")
	name, rest := cutMemberName(declared)
	opens := endsWithAny(code, "{([") || bytes.HasSuffix(code, []byte("=>"))
	switch {
	case len(name) == 0, string(name) == "import", startsStatement(name) && (within != class || !endsWithAny(code, "{(")):
		return none
	case string(name) == "function" && !startsWithAny(rest, ":"):
		return routine
	case isOneOf(name, "class", "interface") && (startsWithName(rest) || startsWithAny(rest, "{")):
		return class
	case startsWithAny(rest, "(<") && (within == class || within == value && string(rest) == "(" || isMethod(name, rest) || isCallWithFunction(rest, within)):
		return routine
	case opens && assignsFunction(rest, within):
		return routine
	case opens && within == none && (startsWithAny(rest, "=:") || len(declared) < len(code) && !isOneOf(name, "namespace", "module", "global")):
		return value
	}
	return none
}

// cutMemberName is cutName for one that may be private, computed or in quotes, and for that of a generator.
func cutMemberName(code []byte) (name, rest []byte) {
	if modifier, rest := cutName(code); startsWithAny(rest, "*#['\"") && isOneOf(modifier, "async", "static", "get", "set", "readonly") {
		code = rest
	}
	code = bytes.TrimLeft(code, "* ")
	switch {
	case startsWithAny(code, "["):
		return code[:1], skipBrackets(code, '[', ']')
	case startsWithAny(code, `'"`):
		_, rest, _ = bytes.Cut(code[1:], code[:1])
		return code[:1], trimBlanks(rest)
	}
	return cutNameWith(code, ".#")
}

// isMethod takes a name and what follows it in an object.
func isMethod(name, rest []byte) bool {
	after := skipBrackets(skipBrackets(rest, '<', '>'), '(', ')')
	return !contains(name, ".") && endsWithAny(after, "{") && startsWithAny(after, "{:")
}

// isCallWithFunction takes the arguments of a call, and reports whether they open a function that is worth showing.
func isCallWithFunction(arguments []byte, within kind) bool {
	opensFunction := bytes.HasSuffix(arguments, []byte("=> {")) || endsWithAny(arguments, "{") && contains(arguments, "function")
	return opensFunction && (within == none || startsWithAny(arguments[1:], "'\"`"))
}

// assignsFunction takes what follows the name of a variable or a property.
func assignsFunction(rest []byte, within kind) bool {
	if !startsWithAny(rest, "=:") || hasPrefix(rest, "=>") {
		return false
	}
	assigned := rest[1:]
	if _, afterType, typed := bytes.Cut(rest, []byte(" = ")); typed && rest[0] == ':' {
		assigned = afterType
	}
	name, rest := cutName(trimBlanks(assigned))
	if string(name) == "async" {
		name, rest = cutName(rest)
	}
	if len(name) > 0 {
		return string(name) == "function" || hasPrefix(rest, "=>")
	}
	rest = skipBrackets(rest, '<', '>')
	if string(rest) == "(" { // parameters, or within a function as often an expression
		return within != routine
	}
	return startsWithAny(rest, "(") && contains(skipBrackets(rest, '(', ')'), "=>")
}
