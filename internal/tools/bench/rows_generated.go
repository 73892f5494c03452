//go:build unix

package main

import (
	"cmp"
	"strings"
)

// generatedRows are on large generated files. There are several patterns for each kind of search, so that none is tuned for.
func generatedRows() (all []row) {
	add := func(r row, patterns ...string) {
		for _, r.pattern = range patterns {
			r.table = cmp.Or(r.table, special)
			all = append(all, r)
		}
	}
	files := func(name string, target float64, c corpus, flags string, patterns ...string) {
		r := row{table: large, name: name, corpus: c, flags: flags, target: target}
		if strings.ContainsRune(flags, oneThread) {
			r.table = special
		}
		add(r, patterns...)
	}
	const (
		reset    = "Connection reset by peer"
		password = "Failed password for .* from [0-9.]+"
		troubles = "FATAL|Exception|denied|timed out|segfault"
		ends     = "refused|unreachable|expired|corrupt|killed"
		sixes    = "[a-z]{6} [a-z]{6} [a-z]{6}"
		mixed    = "[A-Za-z]+[0-9]+[g-z]{2}[0-9]"
	)
	files("rare string", 0.70, sourceFile, "c", "PM_RESUME", "interrupt handler", "deadlock")
	files("rare string, line numbers", 0.85, logFile, "n", reset, "Disk is full")
	files("common string", 0.70, logFile, "n", "INFO", "request")
	files("inverted count", 0.60, logFile, "vc", "INFO", "HTTP/1.1")
	files("ignoring case", 0.70, logFile, "ic", "authentication failure", "disk is full", "exception")
	files("five strings", 0.65, logFile, "Ec", troubles, ends)
	files("regex, required string", 0.80, logFile, "Ec", password, `took [0-9]{4,}ms.*retry`, `(open|read) /etc/[a-z]+`)
	files("regex, address and port", 0.50, logFile, "Ec", `[0-9]{1,3}(\.[0-9]{1,3}){3}:[0-9]+`, `([0-9]+\.){3}[0-9]+ port [0-9]+`)
	files("regex, no required string", 0.60, logFile, "Ec", sixes, mixed, "[A-Z]{3,}[a-z]{3,}")
	files("10,000 strings", 0.70, logFile, "cFf", string(wordList))
	files("DNA", 0.50, dnaFile, "c", "GATTACAGATTACAGATTACA", "CCGTAAGCTTGC")
	files("Cyrillic, ignoring case", 0.70, russianText, "ic", "шерлок холмс", "ошибка соединение", "страна")
	files("compressed", 1, gzipLog, "c", "denied")
	files("compressed", 1, zstdLog, "c", "denied")
	add(row{name: "pipe", corpus: logFile, flags: "c", plumbing: piped, target: 1}, reset, "denied")
	files("one thread, rare string", 1.10, sourceFile, "c"+string(oneThread), "PM_RESUME", "interrupt handler")
	files("one thread, five strings", 1.10, logFile, "Ec"+string(oneThread), troubles, ends)
	files("one thread, regex", 1.10, logFile, "Ec"+string(oneThread), sixes, mixed)
	for _, text := range []string{"ERROR", "Failed password", ""} {
		own := []string{"--sorted", "--since=2026-03-04T14:00Z", "--until=2026-03-04T14:10Z", text}
		add(row{name: "ten minutes of a week", corpus: weekLog, target: 0.02, onlyRipgrep: true, own: own}, strings.TrimSuffix("^2026-03-04T14:0.*"+text, ".*"))
	}
	add(row{name: "TCP", corpus: logFile, flags: "c", plumbing: socket}, reset)
	add(row{name: "TCP", corpus: logFile, flags: "En", plumbing: socket}, password)

	memory := func(name string, c corpus, flags, pattern string, how plumbing) {
		add(row{name: "memory: " + name, corpus: c, flags: flags, plumbing: how, onlyRipgrep: true, once: true}, pattern)
	}
	memory("TCP, ten times the size", logFile, "En", password, socketTenfold)
	memory("one long line", longLine, "", "needle", piped)
	memory("one long line", longLine, "Eob", "ne+dle[0-9]*", piped)
	memory("stalled reader", logFile, "", "[0-9]", stalled)
	memory("stalled reader, tree", sourceTree, "rna", "[;#]", stalled)
	return all
}
