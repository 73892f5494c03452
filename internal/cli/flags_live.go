package cli

import (
	"errors"
	"fmt"
	"net/http"
	"os"
	"strconv"
	"strings"
	"time"
)

func liveFlags() []flag {
	return []flag{
		{
			long: "follow", own: true, arg: "FROM", implied: "all", choices: offer("all new"), help: "keep searching what is appended to files; FROM is all (the default) or new",
			apply: func(s *settings, from string) (err error) {
				s.live.follow, err = choose("follow", from, map[string]following{"all": followAll, "new": followNew})
				return err
			},
		},
		{
			long: "listen", own: true, arg: "URL", help: "search what is sent to tcp://:PORT, udp://:PORT or unix:///PATH; may be repeated",
			apply: with(func(s *settings, url string) { s.live.listen = append(s.live.listen, url) }),
		},
		{long: "timeout", own: true, arg: "TIME", help: "end the search after TIME, such as 90s or 1h", apply: setDuration(func(l *liveOptions) *time.Duration { return &l.timeout })},
		{long: "idle-timeout", own: true, arg: "TIME", help: "end the search when no input has come for TIME", apply: setDuration(func(l *liveOptions) *time.Duration { return &l.idleTimeout })},
		{long: "connect-timeout", own: true, arg: "TIME", help: "give up connecting after TIME (default 10s)", apply: setDuration(func(l *liveOptions) *time.Duration { return &l.dialer.ConnectTimeout })},
		{long: "reconnect", own: true, help: "dial a socket again when it closes", apply: do(func(s *settings) { s.live.dialer.Reconnect = true })},
		{
			long: "send", own: true, arg: "TEXT", help: `write TEXT to each socket first; it may hold \r, \n, \t, \\ and \xHH`,
			apply: func(s *settings, text string) (err error) {
				s.live.dialer.Send, err = appendUnescaped(s.live.dialer.Send, text)
				return err
			},
		},
		{long: "header", own: true, arg: "HEADER", help: "add 'Name: value', or the lines of @FILE, to HTTP requests; may be repeated", apply: addHeaders},
		{
			long: "retries", own: true, arg: "NUM", help: "resume a broken download up to NUM times without progress (default 3)",
			apply: func(s *settings, value string) (err error) {
				if s.live.dialer.Retries, err = strconv.Atoi(value); err != nil || s.live.dialer.Retries < 0 {
					return fmt.Errorf("%s: invalid number of retries", value)
				}
				return nil
			},
		},
		{long: "cacert", own: true, arg: "FILE", help: "also trust the PEM certificates in FILE", apply: addRoots},
		{long: "insecure", own: true, help: "do not verify TLS certificates", apply: do(func(s *settings) { s.live.tls().InsecureSkipVerify = true })},
	}
}

// setDuration reads a time with units, or a number of seconds. Zero is no limit.
func setDuration(field func(*liveOptions) *time.Duration) func(*settings, string) error {
	return func(s *settings, value string) error {
		d, err := time.ParseDuration(value)
		if err != nil && strings.Trim(value, "0123456789.") == "" {
			d, err = time.ParseDuration(value + "s")
		}
		if *field(&s.live) = d; err != nil || d < 0 {
			return fmt.Errorf("%s: invalid time: it takes seconds, or a form such as 500ms, 90s or 1h30m", value)
		}
		return nil
	}
}

func appendUnescaped(out []byte, text string) ([]byte, error) {
	for {
		before, after, found := strings.Cut(text, `\`)
		if out = append(out, before...); !found {
			return out, nil
		}
		c, _, rest, err := strconv.UnquoteChar(`\`+after, 0)
		if err != nil || strings.IndexAny(after, `rntx\`) != 0 {
			return nil, errors.New(`--send: a backslash must start \r, \n, \t, \\ or \xHH`)
		}
		out, text = append(out, byte(c)), rest
	}
}

// addHeaders has errors that do not quote the header, which may be a secret.
func addHeaders(s *settings, value string) (err error) {
	lines := []string{value}
	path, inFile := strings.CutPrefix(value, "@")
	if inFile {
		if lines, err = readLines(path); err != nil {
			return err
		}
	}
	if s.live.dialer.Header == nil {
		s.live.dialer.Header = make(http.Header)
	}
	for i, line := range lines {
		if line = strings.TrimSpace(strings.TrimPrefix(line, "\ufeff")); line == "" && inFile {
			continue
		}
		name, content, found := strings.Cut(line, ":")
		if !found || name == "" || strings.ContainsFunc(name, notInToken) || strings.ContainsAny(content, "\r\n\x00") {
			where := "--header"
			if inFile {
				where = fmt.Sprintf("%s:%d", path, i+1)
			}
			return fmt.Errorf("%s: a header has the form 'Name: value'", where)
		}
		s.live.dialer.Header.Add(name, strings.TrimSpace(content))
	}
	return nil
}

func notInToken(r rune) bool {
	return r <= ' ' || r > '~' || strings.ContainsRune(`"(),/;<=>?@[\]{}`, r)
}

func addRoots(s *settings, path string) error {
	pem, err := os.ReadFile(path)
	if err != nil {
		return fmt.Errorf("%s: %s", path, describe(err))
	}
	if !s.live.roots().AppendCertsFromPEM(pem) {
		return fmt.Errorf("%s: no certificate in PEM form", path)
	}
	return nil
}
