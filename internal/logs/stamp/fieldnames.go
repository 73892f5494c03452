package stamp

import (
	"bytes"
	"slices"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// A rank is how surely a field's name says that it has the line's time. The lower, the surer.
type rank uint8

const (
	sureName     rank = iota // no later field can override it
	fallbackName             // it may also hold some other date
	likelyName
	subjectName // it may be about the thing that the line tells of: when that began or was made
	hintingName // it only has a word for time in it
	otherName
	noField
)

// rankOfName ignores case, and for the less usual names punctuation too.
func rankOfName(name []byte) rank {
	var buffer [32]byte
	lowered := ascii.Lower(name, &buffer)
	if lowered == nil {
		return otherName
	}
	if r := rankOfUsualName(lowered); r != otherName {
		return r
	}
	letters := slices.DeleteFunc(lowered, func(c byte) bool { return !ascii.IsAlnum(c) })
	switch string(letters) {
	case "startutc", "timeunixnano", "epochsecond", "epoch", "localtime", "timelocal", "systemtime", "timegenerated", "timecreated",
		"requesttime", "requestreceivedtimestamp", "devtime", "rt", "isotime", "unixtime", "when":
		return likelyName
	case "startedat", "creationtime", "createdat", "created", "published":
		return subjectName
	}
	if namesTimeOfEntry(letters) {
		return likelyName
	}
	switch hints := containsAny(letters, "time", "date", "stamp") || bytes.HasSuffix(name, []byte("_at")) || bytes.HasSuffix(name, []byte("At")); {
	case !hints:
		return otherName
	case containsAny(letters, "start"):
		return subjectName
	}
	return hintingName
}

func rankOfUsualName(lowered []byte) rank {
	switch string(lowered) {
	case "time", "ts", "timestamp", "@timestamp", "@t", "time_local", "time_iso8601", "timemillis", "__realtime_timestamp":
		return sureName
	case "t", "date", "datetime", "asctime", "eventtime", "event_time", "_time":
		return fallbackName
	}
	return otherName
}

// IsUsualName reports whether loggers write the time of an entry at a path, and whether they write nothing else there.
func IsUsualName(path []byte) (usual, sure bool) {
	var buffer [32]byte
	r := rankOfUsualName(ascii.Lower(bytes.TrimSuffix(path, []byte(".$date")), &buffer))
	return r != otherName, r == sureName
}

// namesTimeOfEntry knows the names that are a word for time, with at most a word for the log's
// entry before it, and a zone or a unit after it.
func namesTimeOfEntry(letters []byte) bool {
	prefixed := false
	for _, word := range []string{"logged", "log", "event", "recorded", "record", "entry", "occurred", "emitted", "utc"} {
		if ascii.HasPrefix(letters, word) {
			letters = letters[len(word):]
			prefixed = true
			break
		}
	}
	for _, word := range []string{"utc", "gmt", "ms", "millis", "iso"} {
		letters = bytes.TrimSuffix(letters, []byte(word))
	}
	switch string(letters) {
	case "time", "timestamp", "ts", "date", "datetime":
		return true
	case "at", "on":
		return prefixed
	}
	return false
}

func containsAny(text []byte, parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return bytes.Contains(text, []byte(part)) })
}

// rankOf ranks a field. One that is nested is never sure, but its value may be an object, as in
// {"t":{"$date":…}} and {"timestamp":{"seconds":…}}.
func rankOf(s *fieldScanner) rank {
	name := s.name
	switch {
	case s.depth == 1:
		return rankOfName(name)
	case s.depth == 2 && (string(name) == "$date" || string(name) == "seconds"):
		return max(rankOfName(s.topLevel), fallbackName)
	}
	r := rankOfName(name)
	if r == subjectName {
		return hintingName
	}
	return max(r, subjectName)
}

// isOtherTime reports whether a field's name says that its time is not the line's.
func isOtherTime(name []byte) bool {
	return containsAny(bytes.ToLower(name), "expir", "birth", "dead", "due", "until", "valid", "next", "last", "modified", "updated")
}

// isOtherCandidate reports whether a field of the top level has as good a claim as one with a subjectName. The
// end of what has begun has not.
func isOtherCandidate(s *fieldScanner, r rank) bool {
	return s.depth == 1 && r <= hintingName && !isOtherTime(s.name) &&
		!hasPrefixFold(s.name, "end") && !containsAny(s.name, "_end", "End", "finish", "Finish", "complet", "Complet", "stop", "Stop")
}
