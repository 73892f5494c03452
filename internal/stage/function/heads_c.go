package function

import "bytes"

// In C, C++ and Java, no keyword starts a function. Its head is a name before parentheses, where no call can be.

func cHead(code []byte, within kind, _ int) kind {
	if within == routine && isLocalClass(code) {
		return class
	}
	if within == routine || within == value {
		return none
	}
	if _, rest := cutName(code); startsWithAny(rest, ":") && !hasPrefix(rest, "::") && startsWithName(code) { // after a label
		code = trimBlanks(rest[1:])
	}
	if name, rest := cutName(code); string(name) == "template" {
		code = skipBrackets(rest, '<', '>')
	}
	code = bytes.TrimLeft(skipBrackets(code, '[', ']'), "~*") // after attributes
	name, rest := cutName(skipModifiers(code, "typedef", "static", "const", "inline", "export"))
	if len(name) == 0 || startsStatement(name) || followsParameters(name) || string(name) == "namespace" {
		return none
	}
	before, _, hasParameters := bytes.Cut(code, []byte("("))
	switch {
	case contains(before, "=") && !contains(before, "operator"):
		return value
	case string(name) == "class", string(name) == "struct" && hasParameters && isPartOfType(before):
		return class
	case hasParameters:
		return routine
	case within == class && !startsWithName(rest): // a part without a name
		return none
	case string(name) == "enum":
		return value
	case isOneOf(name, "struct", "union"):
		return class
	}
	return none
}

// isPartOfType takes the text before a parenthesis, and reports whether that is in a template's arguments or an attribute.
func isPartOfType(before []byte) bool {
	return bytes.Count(before, []byte("<")) > bytes.Count(before, []byte(">")) ||
		bytes.HasSuffix(before, []byte("alignas")) || bytes.HasSuffix(before, []byte("__attribute__"))
}

// isOnlyNames reports whether a line may be the type and name of a function.
func isOnlyNames(code []byte) bool {
	name, _ := cutName(code)
	_, rest := cutNameWith(code, " \t*&:")
	return len(name) > 0 && len(rest) == 0 && !startsStatement(name) && isNameByte(code[len(code)-1])
}

func isLocalClass(code []byte) bool {
	return endsWithAny(code, "{") && (hasPrefix(code, "class ") || hasPrefix(code, "struct ")) && !bytes.ContainsAny(code, "=()") &&
		string(code) != "struct {"
}

func javaHead(code []byte, within kind, _ int) kind {
	code = skipAnnotations(code)
	declared := skipModifiers(code, "public", "protected", "private", "static", "final", "abstract", "sealed", "default", "synchronized", "strictfp")
	name, rest := cutName(declared)
	if isOneOf(name, "class", "interface", "enum", "record") && startsWithName(rest) || hasPrefix(declared, "@interface") || hasPrefix(rest, "@interface") {
		return class
	}
	before, _, hasParameters := bytes.Cut(declared, []byte("("))
	switch {
	case len(name) == 0 && !startsWithAny(declared, "<"), startsStatement(name):
		return none
	case within == class && contains(before, "="):
		return value
	case within == class && hasParameters:
		return routine
	case hasParameters && isTypeAndName(before) && (endsWithAny(code, "{") || len(declared) < len(code)): // of a class without a name
		return routine
	}
	return none
}

func skipAnnotations(code []byte) []byte {
	for startsWithAny(code, "@") && !hasPrefix(code, "@interface") {
		_, rest := cutNameWith(code, "@.")
		code = skipBrackets(rest, '(', ')')
	}
	return code
}

// isTypeAndName reports whether text is what comes before the parameters of a method.
func isTypeAndName(text []byte) bool {
	text = trimBlanks(text)
	blank := bytes.LastIndexByte(text, ' ')
	if blank < 0 || !endsWithAny(text[:blank], ">]") && !isNameByte(text[blank-1]) || hasPrefix(text[max(blank-4, 0):], " new ") {
		return false
	}
	_, afterType := cutNameWith(text[:blank], " .,<>[]?&")
	_, afterName := cutName(text[blank+1:])
	return len(afterType)+len(afterName) == 0
}
