package stamp

// readOptionalAMPM reads the AM or PM that may follow a time.
func (c *civil) readOptionalAMPM(text []byte) []byte {
	if c.hour > 12 {
		return text
	}
	half := trimSpaces(text)
	pm, rest, ok := cutAMPM(half)
	switch {
	case !ok, len(text)-len(half) > maxZoneGap, isAlnum(byteAt(rest, 0)), byteAt(rest, 0) == '=':
		return text
	case c.isClassic() && len(half) < len(text) && goesOnAsName(rest): // a host
		return text
	}
	c.twelveHour = true
	c.pm = pm
	return rest
}

// cutAMPM reads PM, p.m. or p. m., or the same for AM, in any letter case.
func cutAMPM(text []byte) (pm bool, rest []byte, ok bool) {
	first := byteAt(text, 0) | 0x20
	if first != 'a' && first != 'p' {
		return false, nil, false
	}
	rest = text[1:]
	dotted := byteAt(rest, 0) == '.'
	if dotted {
		rest = trimSpaces(rest[1:])
	}
	if byteAt(rest, 0)|0x20 != 'm' {
		return false, nil, false
	}
	rest = rest[1:]
	if dotted && byteAt(rest, 0) == '.' {
		rest = rest[1:]
	}
	return first == 'p', rest, true
}

// trimSpaces also cuts off the no-break and thin spaces that locales put before AM and PM.
func trimSpaces(text []byte) []byte {
	for {
		switch c := byteAt(text, 0); {
		case isBlank(c):
			text = text[1:]
		case c < 0x80:
			return text
		case hasPrefix(text, "\u00a0"):
			text = text[len("\u00a0"):]
		case hasAnyPrefix(text, "\u202f", "\u2009"):
			text = text[len("\u202f"):]
		default:
			return text
		}
	}
}
