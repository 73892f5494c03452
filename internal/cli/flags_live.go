package cli

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net/http"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

func liveFlags() []flag {
	return []flag{
		{
			long: "follow", own: true, arg: "FROM", implied: "all", choices: offer("all new"),
			help: "keep searching what is appended to files; FROM is all (the default) or new",
			apply: func(s *settings, from string) (err error) {
				s.config.Follow, err = choose("follow", from, map[string]source.Follow{"all": source.FollowAll, "new": source.FollowNew})
				return err
			},
		},
		{
			long: "listen", own: true, arg: "URL",
			help:  "search what is sent to tcp://:PORT, udp://:PORT, unix:///PATH or unixgram:///PATH; may be repeated",
			apply: with(func(s *settings, url string) { s.listeners = append(s.listeners, source.Listener(url)) }),
		},
		{
			long: "timeout", own: true, arg: "TIME",
			help:  "end the search after TIME, such as 90s or 1h",
			apply: setDuration("timeout", func(s *settings) *time.Duration { return &s.timeout }),
		},
		{
			long: "idle-timeout", own: true, arg: "TIME",
			help:  "end the search when no input has come for TIME",
			apply: setDuration("idle-timeout", func(s *settings) *time.Duration { return &s.config.IdleTimeout }),
		},
		{
			long: "connect-timeout", own: true, arg: "TIME",
			help:  "give up connecting after TIME (default 10s)",
			apply: setDuration("connect-timeout", func(s *settings) *time.Duration { return &s.config.Dialer.ConnectTimeout }),
		},
		{
			long: "reconnect", own: true,
			help:  "dial a socket again when it closes",
			apply: do(func(s *settings) { s.config.Dialer.Reconnect = true }),
		},
		{
			long: "send", own: true, arg: "TEXT",
			help: `write TEXT to each socket first; it may hold \r, \n, \t, \\ and \xHH`,
			apply: func(s *settings, text string) (err error) {
				s.config.Dialer.Send, err = appendUnescaped(s.config.Dialer.Send, text)
				return err
			},
		},
		{
			long: "header", own: true, arg: "HEADER",
			help:  "add 'Name: value', or the lines of @FILE, to HTTP requests; may be repeated",
			apply: addHeaders,
		},
		{
			long: "retries", own: true, arg: "NUM",
			help: "resume a broken download up to NUM times without progress (default 3)",
			apply: checked("retries", func(s *settings, value string) (err error) {
				s.config.Dialer.RetriesGiven = true
				s.config.Dialer.Retries, err = strconv.Atoi(value)
				if err != nil || s.config.Dialer.Retries < 0 {
					return errors.New("it must be a number from 0 on")
				}
				return nil
			}),
		},
		{long: "cacert", own: true, arg: "FILE", help: "also trust the PEM certificates in FILE", apply: addRoots},
		{
			long: "insecure", own: true,
			help:  "do not verify TLS certificates",
			apply: do(func(s *settings) { tlsConfig(&s.config.Dialer).InsecureSkipVerify = true }),
		},
	}
}

// setDuration reads a time with units, or a number of seconds. Zero is no limit.
func setDuration(long string, field func(*settings) *time.Duration) func(*settings, string) error {
	return checked(long, func(s *settings, value string) error {
		d, err := time.ParseDuration(value)
		if err != nil && strings.Trim(value, "0123456789.") == "" {
			d, err = time.ParseDuration(value + "s")
		}
		*field(s) = d
		if err != nil || d < 0 {
			return errors.New("it must be seconds, or a form such as 500ms, 90s or 1h30m")
		}
		return nil
	})
}

func appendUnescaped(out []byte, text string) ([]byte, error) {
	for {
		before, after, found := strings.Cut(text, `\`)
		out = append(out, before...)
		if !found {
			return out, nil
		}
		c, _, rest, err := strconv.UnquoteChar(`\`+after, 0)
		if err != nil || strings.IndexAny(after, `rntx\`) != 0 {
			return nil, errors.New(`--send: a backslash must start \r, \n, \t, \\ or \xHH`)
		}
		out = append(out, byte(c))
		text = rest
	}
}

// addHeaders has errors that do not quote the header, which may be a secret.
func addHeaders(s *settings, value string) error {
	lines := []string{value}
	path, inFile := strings.CutPrefix(value, "@")
	if inFile {
		content, err := s.files.read(path)
		if err != nil {
			return fmt.Errorf("--header: %w", err)
		}
		lines = splitLines(content)
	}
	if s.config.Dialer.Header == nil {
		s.config.Dialer.Header = make(http.Header)
	}
	for i, line := range lines {
		line = strings.TrimSpace(strings.TrimPrefix(line, "\ufeff"))
		if line == "" && inFile {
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
		s.config.Dialer.Header.Add(name, strings.TrimSpace(content))
	}
	return nil
}

func notInToken(r rune) bool {
	return r <= ' ' || r > '~' || strings.ContainsRune(`"(),/;<=>?@[\]{}`, r)
}

func addRoots(s *settings, path string) error {
	pem, err := os.ReadFile(path)
	if err != nil {
		return fmt.Errorf("--cacert: %s: %s", path, fsys.Describe(err))
	}
	if !trustedRoots(tlsConfig(&s.config.Dialer)).AppendCertsFromPEM(pem) {
		return fmt.Errorf("--cacert: %s: no certificate in PEM form", path)
	}
	return nil
}

func tlsConfig(dialer *network.Dialer) *tls.Config {
	if dialer.TLS == nil {
		dialer.TLS = new(tls.Config)
	}
	return dialer.TLS
}

// trustedRoots returns the trusted certificates, at first the system's, to add to.
func trustedRoots(config *tls.Config) *x509.CertPool {
	if config.RootCAs == nil {
		config.RootCAs, _ = x509.SystemCertPool()
	}
	if config.RootCAs == nil {
		config.RootCAs = x509.NewCertPool()
	}
	return config.RootCAs
}
