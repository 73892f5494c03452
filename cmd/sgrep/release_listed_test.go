//go:build unix

package main

import "strings"

// listedSearches are the uses that the generator does not make. Each prints something.
func listedSearches() []releaseCase {
	small := map[string]string{"in": "abracadabra\nno\nabra\n"}
	return []releaseCase{
		{flags: []string{"--type-list"}},
		{flags: []string{"--trace", "--json"}, operands: []string{"abra", "in"}, files: small},
		{flags: []string{"--trace", "--json", "--algorithm=bm"}, operands: []string{"abra", "in"}, files: small},
		{flags: []string{"--follow", "-n", "-m2"}, operands: []string{"abra", "in"}, files: small},
		{flags: []string{"--follow=new", "-c", "--timeout=0.1"}, operands: []string{"abra", "in"}, files: small},
		{flags: []string{"-m1"}, operands: []string{"abra", "in"}, files: small, appendTo: "in"},
		{flags: []string{"-c"}, operands: []string{"abra", "in"}, files: small, appendTo: "in"},
		{flags: []string{"-f-"}, operands: []string{"app.log"}, stdin: "patterns", piped: true},
		{operands: []string{"ERROR", "app.log", "-n"}, env: []string{"POSIXLY_CORRECT=1"}},
		{operands: strings.Fields("-rnA1 -m 2 --type go --replace x -M 20 -- ERROR tree")},
	}
}

// words returns a case for a command line that needs no quotes. Its operands follow " -- ".
func words(line string) releaseCase {
	flags, operands, _ := strings.Cut(line, " -- ")
	return releaseCase{flags: strings.Fields(flags), operands: strings.Fields(operands)}
}

// listedLogSearches ask each question of each format of log, so that none is left to
// chance, and add the uses that the generator does not make.
func listedLogSearches() []releaseCase {
	cases := []releaseCase{
		words("--follow --timeout=0.1 --last=2 -eERROR -- app.log"),
		words("--follow -m3 --where=level=error --fields=user --regexp= -- api.jsonl"),
		words("--color=always --hyperlink -Hn -m2 -eERROR -- app.log"),
		words("--color=always --hyperlink=vscode --column -H -m2 -eERROR -- app.log"),
		words("--pre=cat --pre-glob=*.gz -c -eERROR -- app.log app.log.gz"),
		words("--files0-from=list0 --order=oldest -c -eann"),
		words("--type-add=web:*.tmp -tweb --files -- tree"),
		words("--time-field=event.start --until=2026-03-01T13:00:30Z --regexp= -- api.jsonl"),
		words("--time-zone=Asia/Tokyo --histogram=1m -eERROR -- app.log"),
		{flags: []string{"--files-from=-", "-c", "-eann"}, stdin: "list", piped: true},
		{flags: []string{"--follow", "--top", "--fields=user", "--regexp="}, stdin: "api.jsonl", piped: true},
	}
	for _, format := range logFormats {
		questions := []string{"--since=2026-03-01T14:01:00Z -c -eann", "--histogram=1m -ebob", "--record -n -eNullPointer -ebob", "--merge -m9 -eann"}
		if format.fields != nil {
			questions = append(questions, "--regexp= --fields="+strings.Join(format.fields, ","), "--top --regexp= --fields="+format.fields[0])
		}
		for _, question := range questions {
			cases = append(cases, words(question+" -- "+format.file))
		}
		for _, condition := range format.conditions {
			cases = append(cases, releaseCase{flags: []string{"--where=" + condition, "-n", "--regexp="}, operands: []string{format.file}})
		}
	}
	return cases
}

// negations are the flags that undo others, each with a search in which that shows, if it can in a pipe.
var negations = []struct{ flag, negation, search string }{
	{"-S", "--no-smart-case", "-eerror -- app.log"},
	{"--ignore-accents", "--no-ignore-accents", "-c -ecafe -- app.log"},
	{"--fuzzy", "--no-fuzzy", "-c -eERROX -- app.log"},
	{"--multiline", "--no-multiline", `-cP -eException\s+at -- app.log`},
	{"-w", "--no-word-regexp", "-e77 -- app.log"},
	{"-r", "--no-recursive", "-c -eERROR -- tree app.log"},
	{"--archives", "--no-archives", "-c -eERROR -- logs.zip"},
	{"-a", "--no-text", "-eERROR -- binary.dat app.log"},
	{"-U", "--no-binary", "-eERROR -- app.log.gz"},
	{"--encoding=windows-1252", "--no-encoding", "-c -ecafé -- latin1.log"},
	{"--strip-ansi", "--no-strip-ansi", "-eann -- coloured.log"},
	{"--pre=wc", "--no-pre", "-eERROR -- app.log"},
	{"-s", "--messages", "-eERROR -- missing app.log"},
	{"--include=*.go", "--no-include", "--files -- tree"},
	{"--exclude-dir=src", "--no-exclude", "--files -- tree"},
	{"--iglob=*.GO", "--no-glob", "--files -- tree"},
	{"-tgo", "--no-type", "--files -- tree"},
	{"--gitignore", "--no-gitignore", "--files -- tree"},
	{"--ignore-file=excluded", "--no-ignore-file", "--files -- tree"},
	{"--no-hidden", "--hidden", "--files -- tree"},
	{"--one-file-system", "--no-one-file-system", "--files -- tree"},
	{"--max-depth=1", "--no-max-depth", "--files -- tree"},
	{"--max-filesize=1K", "--no-max-filesize", "--files -- tree"},
	{"--column", "--no-line-number", "-eERROR -- app.log"},
	{"-b", "--no-byte-offset", "-eERROR -- app.log"},
	{"-T", "--no-initial-tab", "-n -eERROR -- app.log"},
	{"-Z", "--no-null", "-H -eERROR -- app.log"},
	{"--line-buffered", "--no-line-buffered", "-eERROR -- app.log"},
	{"--json", "--no-json", "-eERROR -- app.log"},
	{"--vimgrep", "--no-vimgrep", "-eERROR -- app.log"},
	{"--column", "--no-column", "-eERROR -- app.log"},
	{"--heading", "--no-heading", "-H -eERROR -- app.log"},
	{"--hyperlink", "--no-hyperlink", "--color=always -H -eERROR -- app.log"},
	{"--passthru", "--no-passthru", "-eERROR -- app.log"},
	{"-M20", "--no-max-columns", "-eERROR -- app.log"},
	{"--stats", "--no-stats", "-eERROR -- app.log"},
	{"--no-progress", "--progress", "-eERROR -- app.log"},
	{"-A2", "--no-context", "-eERROR -- app.log"},
	{"--record", "--no-record", "-eERROR -- app.log"},
	{"--sorted", "--no-sorted", "--since=2026-03-01T14:02Z -eERROR -- app.log"},
	{"--reconnect", "--no-reconnect", "-eERROR -- app.log"},
	{"--insecure", "--no-insecure", "-eERROR -- app.log"},
}

// listedNegations undo each flag on the command line, and as a default.
func listedNegations() (cases []releaseCase) {
	for _, row := range negations {
		search := words(row.search)
		asDefault := search.with(row.negation)
		asDefault.defaults = []string{row.flag}
		cases = append(cases, search.with(row.flag, row.negation), asDefault)
	}
	return cases
}

// listedDefaults have each rule of the file's format, and each way for the command line to win.
func listedDefaults() (cases []releaseCase) {
	for _, row := range []struct{ file, line string }{
		{"# a comment\n\n  -nE \t\n--max-count\n2\n--smart-case", "-eerror|warn -- app.log"},
		{"\ufeff-n\r\n\r\n-A1\r\n", "-eERROR -- app.log"},
		{"\xff\xfe-\x00n\x00\r\x00\n\x00", "-eERROR -- app.log"},
		{"--type-add=web:*.{tmp,py}\n--glob\n!left*", "-tweb --files -- tree"},
		{"--replace=$0 ~ and # more", "-eERROR -- app.log"},
		{"-n\n--heading", "--no-config -H -eERROR -- app.log"},
		{"-A3\n-B3", "-C1 -eERROR -- app.log"},
		{"-m1", "-m2 -eERROR -- app.log"},
		{"--pre=wc\n--pre-glob=*.txt", "--pre=tac -eERROR -- app.log"},
		{"--type-not=go", "-tgo --files -- tree"},
		{"--exclude=*.log", "--include=*.log --files -- tree"},
		{"-g*.go", "-g*.py --files -- tree"},
		{"-F", "-E -eERROR|WARN -- app.log"},
		{"-x", "-w -eERROR -- app.log"},
		{"-l", "-c -eERROR -- app.log"},
		{"--json", "--heading -H -eERROR -- app.log"},
		{"--vimgrep", "--json -eERROR -- app.log"},
		{"-M20\n-n", "--json -eERROR -- app.log"},
		{"-C2\n--heading\n-n", "--merge -eERROR -- app.log crlf.log"},
		{"-C2\n--json", "--top -eERROR -- app.log"},
		{"--column\n-M20\n-H", "--fields=user -eERROR -- app.log"},
		{"-m1\n--passthru", "--last=2 -eERROR -- app.log"},
		{"--heading\n--order=newest\n-n", "--shard=1/2 -eERROR -- app.log"},
		{"--fuzzy\n-n", "--multiline -eERROR -- app.log"},
		{"--where=level=error\n--fields=user", "--where=user!=ann --regexp= -- api.jsonl"},
	} {
		c := words(row.line)
		c.defaults = strings.Split(row.file, "\n")
		cases = append(cases, c)
	}
	recursive := releaseCase{defaults: []string{"-r"}, flags: []string{"-eERROR"}, stdin: "app.log", piped: true}
	return append(cases, recursive)
}
