//go:build unix

package main

import (
	"bytes"
	"math/rand/v2"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// A generator writes logs and source code from templates, the same for every run.
type generator struct {
	*rand.Rand
	words []string // the most frequent first
	now   time.Time

	russian []string // likewise, made when first needed
}

const commonWords = `request user server cache session error worker client queue event value update service
order token stream buffer config status result handler record device packet thread socket policy object backend
from with for the to of in and on is not was after before while than has been new old read write open close start
stop check found missing invalid pending complete database connection transaction response message payment account
resource interrupt register channel partition replica snapshot scheduler container certificate permission`

func newGenerator() *generator {
	a := &generator{Rand: rand.New(rand.NewPCG(1, 1)), now: time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC)}
	for a.words = strings.Fields(commonWords); len(a.words) < 20_000; {
		a.words = append(a.words, a.inventWord(1+a.IntN(3)))
	}
	return a
}

func (a *generator) pick(from ...string) string { return from[a.IntN(len(from))] }

// rarely returns rare once in n times, and otherwise usual.
func (a *generator) rarely(n int, rare, usual string) string {
	if a.IntN(n) == 0 {
		return rare
	}
	return usual
}

// inventWord makes up a word that could be English.
func (a *generator) inventWord(syllables int) (word string) {
	for range syllables {
		word += a.pick("b", "c", "d", "f", "g", "h", "l", "m", "n", "p", "r", "r", "s", "s", "t", "t", "v", "w", "st", "tr", "ch", "pl", "k", "") +
			a.pick("a", "a", "e", "e", "e", "i", "i", "o", "o", "u", "ea", "ou", "y") +
			a.pick("", "", "", "n", "r", "s", "t", "l", "nd", "ck", "m", "x")
	}
	return word
}

// word picks by a law close to Zipf's.
func (a *generator) word() string { return a.words[a.IntN(min(16<<a.IntN(12), len(a.words)))] }

// wordList returns n different words of six letters or more, of which one in a
// hundred is from the vocabulary of the other corpora.
func (a *generator) wordList(n int) (list []byte) {
	for seen := make(map[string]bool); len(seen) < n; {
		word := a.rarely(100, a.words[a.IntN(len(a.words))], a.inventWord(3))
		if len(word) >= 6 && !seen[word] {
			seen[word] = true
			list = append(append(list, word...), '\n')
		}
	}
	return list
}

// expand appends template with its fields filled in.
func (a *generator) expand(text []byte, template string) []byte {
	for {
		before, rest, found := strings.Cut(template, "{")
		text = append(text, before...)
		if !found {
			return text
		}
		var field string
		field, template, _ = strings.Cut(rest, "}")
		text = a.field(text, field)
	}
}

func (a *generator) field(text []byte, name string) []byte {
	switch name {
	case "w":
		return append(text, a.word()...)
	case "W":
		return append(text, strings.ToUpper(a.word())...)
	case "n":
		return strconv.AppendInt(text, a.Int64N(10<<a.IntN(12)), 10)
	case "b":
		return strconv.AppendInt(text, a.Int64N(256), 10)
	case "x":
		return strconv.AppendUint(text, a.Uint64()>>(32*a.IntN(2)), 16)
	case "ip":
		return a.expand(text, "10.{b}.{b}.{b}")
	case "phrase":
		return a.expand(text, "{w}"+strings.Repeat(" {w}", 2+a.IntN(8)))
	case "(":
		return append(text, '{')
	}
	return a.now.AppendFormat(text, name)
}

func (a *generator) logLine(text []byte) []byte {
	a.now = a.now.Add(time.Duration(a.IntN(20_000)) * time.Microsecond)
	text = a.expand(text, a.pick("{2006-01-02T15:04:05.000Z07:00} ", "{2006-01-02T15:04:05.000000Z07:00} "))
	level := a.pick("INFO", "INFO", "INFO", "INFO", "INFO", "INFO", "DEBUG", "DEBUG", "DEBUG", "WARN")
	message := a.pick(
		`{ip} "GET /api/v2/{w}/{n}?{w}={w} HTTP/1.1" 200 {n} "Mozilla/5.0 (X11; Linux x86_64) Chrome/{b}.0" rt={n}ms`,
		`{ip} "POST /{w}/{w} HTTP/2.0" 201 {n} "curl/8.{b}" upstream={w}-{b}.internal`,
		`{phrase} id={x} trace={x}{x} took {n}ms`,
		`{phrase}: {phrase} ({w}={n}, {w}={n})`,
		`{(}"event":"{w}.{w}","user":"{w}{n}","ok":true,"msg":"{phrase}","span":"{x}"}`,
		`SELECT {w}, {w}_id FROM {w}s WHERE {w} = $1 AND created_at > $2 LIMIT {n}; rows={n} {phrase}`,
		`Accepted publickey for {w} from {ip} port {n} ssh2: ED25519 SHA256:{x}{x}`,
		`wrote /var/lib/{w}/{w}/{x}.dat, {n} bytes, {phrase}`,
		`pod {w}-{x} on node-{b}: {phrase}`,
		a.rarely(5, `connected to {ip}:{n} after {n} attempts, {phrase}`, `GC pause (young) {n}M->{n}M({n}M) {b}.{b}ms, {phrase}`),
	)
	if a.IntN(200) == 0 {
		level = a.rarely(20, "FATAL", "ERROR")
		message = a.pick(
			`Failed password for {w} from {ip} port {n} ssh2`,
			`pam_unix(sshd:auth): authentication failure; logname= uid=0 rhost={ip} user={w}`,
			`java.lang.IllegalStateException: {phrase} at com.{w}.{w}.run({w}.java:{n})`,
			`open /etc/{w}/{w}.conf: permission denied`,
			`call to {w} timed out, took {n}ms, will retry`,
			`dial tcp {ip}:{n}: connection refused`,
			`{w}[{n}]: segfault at {x} ip {x} error 4`,
			a.rarely(10, `read from {ip}: Connection reset by peer`, `the {w} has expired: {phrase}`),
			a.rarely(10, `cannot write {w}: Disk is full`, `{phrase}`),
		)
	}
	return a.expand(text, level+" [{w}-{b}] {w}.{w}: "+message+"\n")
}

// jsonLine has an error in one line of 200, and a status of 500 or more in half of those.
func (a *generator) jsonLine(text []byte) []byte {
	a.now = a.now.Add(time.Duration(a.IntN(20_000)) * time.Microsecond)
	level, status := a.pick("info", "info", "info", "debug", "warn"), a.pick("200", "200", "200", "201", "304", "404")
	if a.IntN(200) == 0 {
		level = "error"
		status = a.pick("500", "503", "400", "429")
	}
	return a.expand(text, `{(}"time":"{2006-01-02T15:04:05.000Z07:00}","level":"`+level+`","logger":"{w}.{w}","msg":"{phrase}`+a.rarely(10, `: \"{w}\"`, "")+
		`","http":{(}"method":"GET","path":"/api/{w}/{n}","status":`+status+`,"ms":{n}},"user":"{w}{b}","ip":"{ip}","trace":"{x}{x}"}`+"\n")
}

func (a *generator) sourceLine(text []byte) []byte {
	line := a.pick(
		"\n", "\t}\n", "\treturn {w};\n", "\tif (!{w}->{w}_{w}) {(}\n", "\t\t{w}_{w}({w}, &{w}->{w}, {W}_{W});\n",
		"#define {W}_{W}_{W}\t0x{x}\n", " * {phrase}.\n", "static int {w}_{w}(struct {w} *{w}, int {w})\n", "\t{w} = {w}[{n}] + {b};\n",
	)
	rare := a.pick("\tcase PM_RESUME:\n", "\t/* avoid a deadlock */\n", "\t{W}_SUSPEND({w});\n")
	return a.expand(text, a.rarely(100_000, rare, line))
}

func (a *generator) letters(text []byte, alphabet string, n int) []byte {
	for range n {
		text = append(text, alphabet[a.IntN(len(alphabet))])
	}
	return append(text, '\n')
}

const commonRussian = `и в не на что он с как это по но она из за от так было только уже для когда время если
человек дело жизнь день рука работа слово место вопрос дом сторона страна город система ошибка соединение`

// russianLine has Russian's commonest words, and others that could be Russian.
func (a *generator) russianLine(text []byte) []byte {
	if a.russian == nil {
		for a.russian = strings.Fields(commonRussian); len(a.russian) < 20_000; {
			word := ""
			for range 1 + a.IntN(4) {
				word += a.pick("н", "н", "т", "т", "с", "с", "р", "в", "л", "к", "м", "д", "п", "ст", "пр", "г", "з", "б", "ч", "ж", "ш", "х", "") +
					a.pick("о", "о", "о", "е", "е", "а", "а", "и", "и", "у", "я", "ы", "ю") + a.pick("", "", "", "", "н", "л", "м", "й", "ть")
			}
			a.russian = append(a.russian, word)
		}
	}
	for i := range 5 + a.IntN(15) {
		word := []rune(a.russian[a.IntN(min(16<<a.IntN(12), len(a.russian)))])
		if i == 0 || a.IntN(20) == 0 {
			word[0] = unicode.ToUpper(word[0])
		}
		text = append(append(text, string(word)...), a.rarely(8, ", ", " ")...)
	}
	return append(text, a.rarely(10_000, "Шерлок Холмс.\n", "конец.\n")...)
}

// week returns the lines of a log that takes a week to grow to the given size. To
// be quick, it says the same things again and again under new stamps.
func (a *generator) week(size int64) func([]byte) []byte {
	start, messages := a.now, make([][]byte, 300_007)
	for i := range messages {
		_, messages[i], _ = bytes.Cut(a.logLine(nil), []byte(" "))
	}
	var written, lines int64
	return func(text []byte) []byte {
		now := start.Add(time.Duration(float64(7*24*time.Hour) * float64(written) / float64(size)))
		text = append(now.AppendFormat(text, "2006-01-02T15:04:05.000Z "), messages[lines%int64(len(messages))]...)
		written += int64(len(text))
		lines++
		return text
	}
}
