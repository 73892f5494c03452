//go:build unix

package main

import (
	"slices"
	"strings"
)

func allContests() []contest {
	return slices.Concat(streamContests(), treeContests(), questionContests(), indexContests(), bucketContests())
}

// A contestList collects the contests of one table.
type contestList struct {
	table    table
	contests []contest
}

// add takes a size in MiB for a real text. The rival's programs are told from its words.
func (l *contestList) add(name string, target float64, c corpus, size int64, rival string, own ...string) *contest {
	needs := slices.DeleteFunc(strings.Fields(rival), func(word string) bool {
		return !slices.Contains([]string{"rg", "jq", "igzip", "bgzip", "pzstd", "duckdb", "cindex"}, word)
	})
	r := row{table: l.table, name: name, corpus: c, size: size << 20, own: own, target: target}
	l.contests = append(l.contests, contest{row: r, rival: rival, needs: needs})
	return &l.contests[len(l.contests)-1]
}

// quoted returns some arguments for sh.
func quoted(args []string) string {
	words := slices.Clone(args)
	for i, word := range words {
		if word == "" || strings.ContainsAny(word, ` \|<>()[]{}$*?^+`) {
			words[i] = "'" + word + "'"
		}
	}
	return strings.Join(words, " ")
}

// streamContests have their input from a pipe or a decoder.
func streamContests() []contest {
	l := contestList{table: streams}
	pipe := func(c corpus, size int64, args ...string) {
		l.add("a pipe, beside the file", 1.50, c, size, `exec $SGREP `+quoted(args)+` "$1"`, args...).plumbing = piped
	}
	pipe(realLogs, 256, "-oE", `[0-9]+\.[0-9]+`)
	pipe(english, 256, "-oE", `\w+ing`)
	pipe(jsonLog, 0, "--where=http.status>=500", "")
	for _, c := range []corpus{realLogs, tracedLogs, cSource} {
		l.add("one gzip stream", 1, c+".gz", 256, `igzip -dc "$1" | rg -an denied`, "-n", "denied")
	}
	for _, c := range []corpus{tracedLogs, cSource} {
		l.add("gzip in members", 1, c+".bgz", 256, `bgzip -@2 -dc "$1" | rg -an denied`, "-n", "denied")
		l.add("zstd in frames", 1, c+".pzst", 256, `pzstd -p2 -qdc "$1" | rg -an denied`, "-n", "denied")
	}
	return l.contests
}

// treeContests are on the whole tree of Linux.
func treeContests() []contest {
	const (
		all     = `exec rg --no-config -uuu `
		ignores = `exec rg --no-config --hidden --binary --no-require-git `
	)
	l := contestList{table: trees}
	both := func(name, theirs string, own ...string) {
		l.add(name, 0.90, linuxPrefix, 0, all+theirs+` "$1"`, own...)
		l.add(name, 0.90, linuxPrefix, 0, ignores+theirs+` "$1"`, append([]string{"--gitignore"}, own...)...)
	}
	both("the names", "--files", "--files")
	both("a rare type", "-n -t rust unsafe", "-rn", "-t", "rust", "unsafe")
	both("small files", "-n --max-filesize=1K TODO", "-rn", "--max-filesize=1K", "TODO")
	both("all files", "-n PM_RESUME", "-rn", "PM_RESUME")
	both("all files", `-n '[A-Z]+_SUSPEND\('`, "-rnE", `[A-Z]+_SUSPEND\(`)

	const (
		asRipgrep = `--no-config --no-require-git -n `
		ownFlags  = `exec $SGREP -rnIE --gitignore --no-hidden `
	)
	for _, pattern := range []string{"PM_RESUME", `[A-Z]+_SUSPEND\(`, "spin_lock"} {
		args := strings.Fields("--rg " + asRipgrep + pattern)
		l.add("as ripgrep", 0, linuxPrefix, 0, `exec rg `+asRipgrep+`'`+pattern+`' "$1"`, args...)
		l.add("as ripgrep, beside its own flags", 1.05, linuxPrefix, 0, ownFlags+`'`+pattern+`' "$1"`, args...)
	}
	l.add("functions of a rare name", 1.05, linuxPrefix, 0, `exec $SGREP -rn PM_RESUME "$1"`, "-rn", "--show-function", "PM_RESUME").unequal = true
	return l.contests
}

// questionContests are beside what people use today to ask the same of a log.
func questionContests() []contest {
	const (
		rank      = ` | sort | uniq -c | sort -s -k1,1nr | head | sed -E 's/^ *([0-9]+) /\1\t/'`
		from      = ` from read_ndjson('$1') `
		everyLine = `exec $SGREP -c '--where=http.status>=500' '' "$1"`
	)
	l := contestList{table: questions}
	l.add("two conditions", 0.6, jsonLog, 0, `rg -F error "$1" | jq -c 'select(.level == "error" and .http.status >= 500)'`, "--where=level=error", "--where=http.status>=500", "")
	l.add("a condition on every line", 0.05, jsonLog, 0, `jq -c 'select(.http.status >= 500)' "$1"`, "--where=http.status>=500", "")
	l.add("a condition on every line", 0.50, jsonLog, 0, `exec duckdb -c "select count(*)`+from+`where http.status >= 500"`, "-c", "--where=http.status>=500", "")
	l.add("a condition on every line", 0.50, jsonLog, 0, `exec duckdb -c "select count(*)`+from+`where ip <> '10.0.0.1'"`, "-c", "--where=ip!=10.0.0.1", "")
	for _, pattern := range []string{`for \w+ from`, `[0-9]+ms`, `\[[a-z]+-[0-9]+\]`} {
		l.add("the top values", 0.3, logFile, 0, `rg -o '`+pattern+`' "$1"`+rank, "--top", "-E", pattern)
	}
	for _, key := range []string{"http.status", "user"} {
		query := `select ` + key + `, count(*), approx_quantile(http.ms, 0.99)` + from + `group by 1 order by 2 desc`
		l.add("a percentile by group", 0.60, jsonLog, 0, `exec duckdb -c "`+query+`"`, "--group-by="+key, "--calc=count,p99(http.ms)", "").unequal = true
	}
	for _, report := range []string{"--templates", "--pretty"} {
		l.add("beside a condition", 4, logsAsJSON, 256, everyLine, report, "").unequal = true
		l.add("the same, where all messages differ", 4, jsonLog, 0, everyLine, report, "").unequal = true
	}
	return l.contests
}

// indexContests are with an index of the corpus, or build one.
func indexContests() []contest {
	const tenMinutes = "-n --since=2026-03-01T09:00Z --until=2026-03-01T09:10Z ERROR"
	l := contestList{table: indexed}
	for _, c := range []corpus{realLogs, tracedLogs} {
		l.add("a rare id", 0.15, c, 1024, `exec rg --no-config -n `+rareID+` "$1"`, "-n", rareID)
		l.add("a rare id", 0.05, c+".gz", 1024, `exec rg --no-config -zn `+rareID+` "$1"`, "-n", rareID)
	}
	for _, c := range []corpus{tracedLogs, tracedLogs + ".gz"} {
		l.add("ten minutes", 0.10, c, 1024, `exec $SGREP --no-index `+tenMinutes+` "$1"`, strings.Fields(tenMinutes)...)
	}
	for _, name := range []string{"PM_RESUME", "tcp_rcv_established"} {
		l.add("a rare name", 0.45, linuxPrefix, 0, `exec rg --no-config -uuu -n `+name+` "$1"`, "-rn", name)
	}
	l.add("what it cannot help", 1.05, tracedLogs, 1024, `exec $SGREP --no-index -vc INFO "$1"`, "-vc", "INFO")
	l.add("what it cannot help", 1.05, linuxPrefix, 0, `exec $SGREP --no-index -rvc e "$1"`, "-rvc", "e")
	for _, c := range []corpus{realLogs, tracedLogs} {
		l.add(building, 0.35, c, 1024, `exec gzip -1 -c "$1"`, "--update-index").unequal = true
	}
	l.add(building, 1, linuxPrefix, 0, `exec cindex -reset "$1"`, "--update-index").unequal = true
	return l.contests
}
