//go:build unix

package main

import (
	"fmt"
	"strings"
)

// A row is one search, in GNU grep's terms.
type row struct {
	name    string
	corpus  corpus
	flags   string // letters
	pattern string // or with the flag f, the corpus to read patterns from
	plumbing

	target      float64  // the ratio to reach, if there is one
	inMean      bool     // whether it is on files or trees, with all threads
	once        bool     // whether one run is enough, as it is about memory
	onlyRipgrep bool     // whether that is what the target is about
	own         []string // sgrep's arguments, if it has a way that the peers lack
}

// The letters for flags that each tool spells in its own way.
const (
	gitignore = '!'
	oneThread = '1'
	colour    = '*'
)

// plumbing is how a tool gets its input and is rid of its output.
type plumbing uint8

const (
	direct        plumbing = iota // it opens the corpus, and its output is read at once
	piped                         // it gets the corpus through a pipe
	stalled                       // its output is not read for some seconds
	socket                        // it gets the corpus over TCP on loopback: sgrep by itself, a peer through socat
	socketTenfold                 // likewise, ten times over
)

// String returns the search as sgrep is given it, for a Markdown table.
func (r row) String() string {
	spelled := strings.NewReplacer(string(gitignore), " --gitignore", string(oneThread), " -j1", string(colour), " --color=always").Replace(r.flags)
	search := strings.TrimPrefix(fmt.Sprintf("-%s '%s'", spelled, r.pattern), "- ")
	if r.own != nil {
		search = fmt.Sprintf("%s '%s'", strings.Join(r.own[:len(r.own)-1], " "), r.own[len(r.own)-1])
	}
	return fmt.Sprintf("`%s` in %s", strings.ReplaceAll(search, "|", `\|`), r.corpus)
}

// rows has several patterns for each kind of search, so that none is tuned for.
func rows() (all []row) {
	add := func(r row, patterns ...string) {
		for _, r.pattern = range patterns {
			all = append(all, r)
		}
	}
	files := func(name string, target float64, c corpus, flags string, patterns ...string) {
		add(row{name: name, corpus: c, flags: flags, target: target, inMean: !strings.ContainsRune(flags, oneThread)}, patterns...)
	}
	const (
		reset    = "Connection reset by peer"
		password = "Failed password for .* from [0-9.]+"
		troubles = "FATAL|Exception|denied|timed out|segfault"
		ends     = "refused|unreachable|expired|corrupt|killed"
		sixes    = "[a-z]{6} [a-z]{6} [a-z]{6}"
		mixed    = "[A-Za-z]+[0-9]+[g-z]{2}[0-9]"
	)
	files("rare string", 0.80, sourceFile, "c", "PM_RESUME", "interrupt handler", "deadlock")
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
	files("tree, string", 0.90, sourceTree, "rn", "PM_RESUME", "deadlock")
	files("tree, regex", 0.90, sourceTree, "rnE", `[A-Z]+_SUSPEND\(`, `spin_(un)?lock_bh\(&sk`)
	files("tree, with --gitignore", 0.90, sourceTree, "rn"+string(gitignore), "PM_RESUME")
	add(row{name: "pipe", corpus: logFile, flags: "c", plumbing: piped, target: 1}, reset, "denied")
	files("one thread, rare string", 1.10, sourceFile, "c"+string(oneThread), "PM_RESUME", "interrupt handler")
	files("one thread, five strings", 1.10, logFile, "Ec"+string(oneThread), troubles, ends)
	files("one thread, regex", 1.10, logFile, "Ec"+string(oneThread), sixes, mixed)
	add(row{name: "start-up", corpus: tinyFile, flags: "n", target: 1.75, onlyRipgrep: true}, "INFO", "took [0-9][0-9]*ms")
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
