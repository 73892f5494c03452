//go:build unix

package main

// A rowList collects the rows of one table.
type rowList struct {
	table table
	rows  []row
}

// add adds a row of real data for each pattern. The size is in MiB.
func (l *rowList) add(name string, target float64, c corpus, size int64, flags string, patterns ...string) {
	for _, pattern := range patterns {
		l.rows = append(l.rows, row{table: l.table, name: name, corpus: c, size: size << 20, flags: flags, pattern: pattern, target: target})
	}
}

// everydayRows are searches such as people type. sgrep has been profiled and tuned on them.
func everydayRows() []row {
	l := rowList{table: everyday}
	l.add(`\K`, 0.85, realLogs, 32, "oP", `from \K[0-9.]+`, `\w+=\K\d+`)
	l.add("lazy repeat", 0.85, realLogs, 32, "oP", `\[.*?\]`, `"(.+?)"`)
	l.add("look-around", 0.85, realLogs, 32, "oP", `(?<=user )\w+`, `\d+(?= ?(ms|bytes))`, `(?<![\d.])\d{4}(?![\d.])`)
	l.add("look-around", 0.85, realLogs, 32, "P", `^(?=.*INFO)(?=.*block)(?!.*delete)`, `(?i)(?=.*error)(?=.*connect)`)
	l.add("look-around", 0.85, realLogs, 32, "cP", `^((?!INFO).)*$`)
	l.add("back-reference", 1.25, english, 32, "nP", `\b(\w+) \1\b`)
	l.add("back-reference", 1.25, english, 32, "cE", `([a-z])\1([a-z])\2`)
	l.add("many matches", 0.85, realLogs, 32, "oE", `[0-9]+`)
	l.add("many matches", 0.85, english, 32, "oE", `\w+`)
	l.add("literal in the middle", 0.85, realLogs, 32, "oE", `([0-9]{1,3}\.){3}[0-9]{1,3}`, `[a-z]+://[^ ]+`)
	l.add("literal in the middle", 0.85, cSource, 32, "oE", `[A-Za-z0-9._-]+@[A-Za-z0-9.-]+\.[a-z]{2,}`)
	l.add("many states", 1, english, 32, "cE", `[aeiou].{14}[aeiou]{3}`, `[a-q][^u-z]{13}x`)
	l.add("many states", 1, russian, 32, "cE", `[аеиоу][а-я ]{14}[жшщ]`)
	l.add("many states", 1, realLogs, 32, "oE", `.{0,30}failed.{0,30}`)
	l.add("30,000 ids", 0.85, realLogs, 32, "wFf", string(blockIDs))
	l.add("50,000 lines", 0.25, cSource, 32, "xFf", string(sourceLines))
	l.add("UTF-16", 0.85, logsUTF16, 32, "n", "Exception")
	l.add("UTF-16", 0.85, russianUTF16, 32, "c", "Шерлок")
	l.add("gzip", 1, englishGzip, 32, "n", "whale")
	l.add("bzip2", 0.70, englishBzip2, 32, "n", "whale")
	l.add("xz", 1.25, englishXZ, 32, "n", "whale")
	l.add("zstd", 1, englishZstd, 32, "n", "whale")
	l.add("2,000 files", 0.85, linuxPrefix+"fs", 0, "rn", "deadlock")
	l.add("500 files", 1, linuxPrefix+"kernel", 0, "rnE", `spin_(un)?lock_bh`)
	l.add("170 files", 1.25, linuxPrefix+"mm", 0, "rnw", "TODO")
	l.add("strings", 1.50, english, 32, "n", "Shakespeare")
	l.add("strings", 1.50, english, 32, "ciE", "whale|dolphin|porpoise")
	l.add("strings", 1.50, russian, 32, "ci", "шерлок холмс")
	l.add("strings", 1.50, chinese, 32, "n", "夏洛克")
	l.add("lines of a log", 1, realLogs, 32, "n", "INFO")
	l.add("lines of a log", 1, realLogs, 32, "v", "INFO")
	l.add("lines of a log", 1, realLogs, 32, "iE", "error|fail|warn")
	return l.rows
}

// heldOutRows are of the same kinds. They were written down before the engines were tuned, and
// first run afterwards. Do not tune on them: write new ones.
func heldOutRows() []row {
	l := rowList{table: heldOut}
	l.add(`\K`, 0.85, realLogs, 32, "oP", `port \K\d+`)
	l.add(`\K`, 0.85, cSource, 32, "oP", `^#include\s+<\K[^>]+`)
	l.add("lazy repeat", 0.85, cSource, 32, "oP", `<(.+?)>`)
	l.add("lazy repeat", 0.85, english, 32, "oP", `\{(.*?)\}`)
	l.add("look-around", 0.85, cSource, 32, "oP", `\w+(?=\()`, `(?<=return )\w+(?!;)`)
	l.add("look-around", 0.85, english, 32, "nP", `^(?=.*\bthe\b)(?=.*\bof\b)(?=.*sea)`)
	l.add("look-around", 0.85, realLogs, 32, "cP", `session (?!closed)`)
	l.add("back-reference", 1.25, cSource, 32, "nP", `\b(\w+) = \1\b`)
	l.add("back-reference", 1.25, realLogs, 32, "oP", `(\d+)\.\1\b`)
	l.add("many matches", 0.85, cSource, 32, "onE", `[A-Za-z_]+`)
	l.add("many matches", 0.85, russian, 32, "oE", `[А-Яа-я]+`)
	l.add("literal in the middle", 0.85, realLogs, 32, "oE", `[a-z0-9-]+\.(edu|gov|io)`)
	l.add("literal in the middle", 0.85, cSource, 32, "oE", `\w+ == \w+`)
	l.add("many states", 1, cSource, 32, "cE", `[a-z_]{4}.{20}[0-9]{2}`)
	l.add("many states", 1, russian, 32, "cE", `[А-Я].{12}[бвгд]{2}`)
	l.add("UTF-16", 0.85, logsUTF16, 32, "ciE", "timeout|refused")
	l.add("bzip2", 0.70, cBzip2, 32, "c", "mutex_lock")
	l.add("xz", 1.25, cXZ, 32, "c", "mutex_lock")
	l.add("zstd", 1, cZstd, 32, "c", "mutex_lock")
	l.add("2,000 files", 0.85, linuxPrefix+"net", 0, "rliE", "checksum (error|fail)")
	l.add("500 files", 1, linuxPrefix+"lib", 0, "rn", "EXPORT_SYMBOL")
	l.add("170 files", 1.25, linuxPrefix+"crypto", 0, "rnF", "kfree(")
	l.add("strings", 1.50, english, 32, "cw", "ship")
	l.add("strings", 1.50, russian, 32, "nE", "деньги|работа")
	l.add("strings", 1.50, chinese, 32, "cE", "朋友|警察|医生")
	l.add("lines of a log", 1, realLogs, 32, "E", `(FATAL|WARN).*[Tt]imeout`)
	return l.rows
}

// spanRows are in texts that are large enough for the start not to count.
func spanRows() []row {
	const mail = `[A-Za-z0-9._-]+@[A-Za-z0-9.-]+\.[a-z]{2,}`
	l := rowList{table: spans}
	l.add("literal in the middle", 0.90, cSource, 256, "oE", mail, `https?://[^ ]+`, `\w+ == \w+`)
	l.add("literal in the middle", 0.90, realLogs, 256, "oE", mail, `[a-z]+://[^ ]+`, `[a-z0-9-]+\.(edu|gov|io)`, `[0-9]+\.[0-9]+`)
	l.add("lazy repeat", 1, realLogs, 256, "oP", `\[.*?\]`, `"(.+?)"`)
	l.add("lazy repeat", 1, english, 256, "oP", `\{(.*?)\}`)
	l.add("around a word", 1, realLogs, 256, "oE", `.{0,120}failed.{0,120}`)
	l.add("around a word", 1, english, 256, "oE", `.{0,120}whale.{0,120}`)
	l.add("rare last character", 1, english, 256, "cE", `[a-q][^u-z]{13}x`, `[a-z]{10,20}q`)
	l.add("rare last character", 1, cSource, 256, "cE", `[a-z_ ]{12,30}\?`)
	return l.rows
}

// sizeRows show how the lead grows with the size of a file.
func sizeRows() []row {
	l := rowList{table: bySize}
	for _, size := range []int64{1, 32, 1024} {
		l.add("rare string", 0, cSource, size, "n", "PM_RESUME")
		l.add("common word", 0, cSource, size, "nw", "return")
		l.add("regex", 0, cSource, size, "cE", `[a-z]+_(init|exit)\(`)
		l.add("only matches", 0, realLogs, size, "oE", `[0-9]+\.[0-9]+`)
	}
	return l.rows
}

// startRows search one line, which takes no time beside starting the program.
func startRows() (rows []row) {
	for _, pattern := range []string{"INFO", "took [0-9][0-9]*ms"} {
		rows = append(rows, row{table: startUp, name: "start-up", corpus: tinyFile, flags: "n", pattern: pattern, target: 2.20, onlyRipgrep: true})
	}
	return rows
}

// threadRows have their work after the matcher. The peer is sgrep itself on one thread.
func threadRows() (rows []row) {
	const window = "--since=2026-03-01T00:10Z"
	for _, args := range [][]string{
		{"-oE", "[0-9]+"},
		{"-nE", "--color=always", "[0-9]+"},
		{"--json", "-E", "[0-9]{3,}"},
		{"-E", "--replace=$2.$1", "([a-z]+)=([0-9]+)"},
		{"-c", window, "INFO"},
		{"-n", window, "INFO", "--and=[0-9]ms", "--not=GET", "-E"},
		{"-n", "--record", "INFO"},
	} {
		rows = append(rows, row{table: twoThreads, name: "two threads", corpus: logFile, own: args, target: 0.65})
	}
	return rows
}

// patternRows are searches across lines, and with typos.
func patternRows() []row {
	const across = string(multiline)
	l := rowList{table: patterns}
	for _, where := range []struct {
		corpus corpus
		size   int64
		flags  string
	}{{cSource, 1024, "nP"}, {linuxPrefix + "drivers", 0, "rnP"}} {
		l.add("across lines", 0.85, where.corpus, where.size, where.flags+across,
			`void \w+\(void\)\s*\{\s*\}`, `kfree\(\w+\);\s+return -ENOMEM`, `(?s)#if 0\n.*?#endif`, `\w+\s*\n\s*\?\s`)
	}
	l.add("typos", 0.70, english, 256, "c"+string(oneEdit), "Shakespeer", "wether")
	l.add("typos", 0.70, realLogs, 256, "c"+string(twoEdits), "conection refuzed")
	l.add("typos", 0.70, cSource, 256, "n"+string(twoEdits), "recieve_bufer")
	return l.rows
}
