// Package wrapper knows what a container's runtime or a syslog server puts around a program's line.
package wrapper

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
)

// A Line is a program's line, and what its wrapper says of it.
type Line struct {
	Kind    Kind
	Source  []byte // the stream, container or program, if it is named
	Text    []byte // what the program wrote
	Partial bool   // whether that goes on in the source's next line
}

// A Kind is a kind of wrapper.
type Kind uint8

// The kinds.
const (
	None         Kind = iota
	Possible          // a timestamp such as kubectl adds, or a program might write itself
	NamedSources      // syslog, journald and docker compose, where many programs write
	Container         // the log of one container
)

// CRI takes what follows the timestamp in the log of containerd or CRI-O.
func CRI(text []byte) Line {
	const size = len("stdout F ")
	if !ascii.HasAnyPrefix(text, "stdout F", "stderr F", "stdout P", "stderr P") {
		return Line{}
	}
	return Line{Kind: Container, Source: text[:len("stdout")], Partial: text[size-2] == 'P', Text: text[min(size, len(text)):]}
}

// JSON knows Docker's json-file, and journalctl -o json. It leaves the text escaped.
func JSON(line []byte) (w Line) {
	if !ascii.HasPrefix(line, `{"log":"`) && !bytes.Contains(line, []byte(`"__REALTIME_TIMESTAMP"`)) {
		return w
	}
	for s := fields.ScanJSON(line); s.NextNamed(); {
		switch text := s.Value.Raw(); string(s.Name) {
		case "log":
			w.Kind = Container
			w.Partial = !bytes.HasSuffix(text, []byte(`\n`))
			w.Text = bytes.TrimSuffix(bytes.TrimSuffix(text, []byte(`\n`)), []byte(`\r`))
		case "MESSAGE":
			w.Kind = NamedSources
			w.Text = text
		case "stream", "_PID":
			w.Source = text
		}
	}
	return w
}

// CutContainerName cuts off the prefix of docker compose, of kubectl --prefix or of pm2.
func CutContainerName(line []byte) (name, rest []byte, ok bool) {
	if ascii.HasPrefix(line, "[pod/") {
		return bytes.Cut(line, []byte("] "))
	}
	id := 0 // the size of pm2's number for the process, and the bar after it
	if digits := ascii.Digits(line); digits > 0 && ascii.At(line, digits) == '|' {
		id = digits + 1
	}
	name = line[:id+ascii.Count(line[id:], func(c byte) bool { return ascii.IsAlnum(c) || c == '-' || c == '_' || c == '.' })]
	rest = line[len(name):]
	bar := ascii.Count(rest, func(c byte) bool { return c == ' ' })
	if bar == 0 || ascii.At(rest, bar) != '|' || !ascii.IsLower(ascii.At(name, id)) || level.IsName(name[id:]) {
		return nil, line, false
	}
	return name, bytes.TrimPrefix(rest[bar+1:], []byte{' '}), true
}

// Syslog takes what follows the timestamp: RFC 5424's five fields, or a tag after any host
// and any priority. A tag with neither a host nor a process number counts only after a timestamp in
// syslog's classic form.
func Syslog(text []byte, structured, classic bool) Line {
	host := ascii.FirstWord(text)
	end := len(host)
	next := func() []byte {
		word := ascii.FirstWord(text[min(end+1, len(text)):])
		end = min(end+1+len(word), len(text))
		return word
	}
	switch {
	case end == 0, level.IsName(bytes.TrimSuffix(host, []byte{':'})), ascii.HasPrefix(text, "Caused by:"):
		return Line{}
	case structured:
		for range 4 {
			next()
		}
	case IsTag(host) && (classic || host[end-2] == ']'):
	case IsPriority(next()):
		next()
	}
	source := text[:end]
	last := text[end-1]
	if last != ':' && (last != '-' || !structured) || bytes.HasSuffix(source, []byte("sudo:")) { // sudo pads a name
		return Line{}
	}
	return Line{Kind: NamedSources, Source: source, Text: text[min(end+1, len(text)):]}
}

// IsTag reports whether a word names a program as syslog does: cron: or sshd[7]:.
func IsTag(word []byte) bool {
	name := ascii.Count(word, func(c byte) bool { return ascii.IsNameByte(c) || c == '/' })
	rest := word[name:]
	if ascii.At(rest, 0) == '[' {
		return name > 0 && string(rest[1+ascii.Digits(rest[1:]):]) == "]:"
	}
	return name > 0 && string(rest) == ":" && !level.IsName(word[:name])
}

// IsPriority reports whether a word is a facility and a level, such as BusyBox's daemon.err.
func IsPriority(word []byte) bool {
	facility := ascii.Count(word, ascii.IsAlnum)
	return ascii.At(word, facility) == '.' && level.IsName(word[facility+1:])
}
