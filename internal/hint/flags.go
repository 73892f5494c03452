package hint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/filefilter"
)

// unknownFlag is for a flag of another tool, a misspelt one, or a pattern that starts with a dash.
func unknownFlag(c *Command) string {
	if c.Unknown == "" {
		return ""
	}
	typed := c.Args[c.Rejected.At]
	name, isLong := strings.CutPrefix(c.Unknown, "--")
	oneDash, _, _ := strings.Cut(typed[1:], "=")
	switch advice := inPlaceOf(c.Unknown); {
	case !isLong && len(oneDash) > 2 && slices.Contains(c.LongNames, oneDash):
		return "a long flag has two dashes: write --" + oneDash
	case advice != "":
		return fmt.Sprintf("in place of %s, %s", c.Unknown, advice)
	case isLong && isType(name):
		return "to search the files of that type, give -t " + name
	}
	if near := nearest(name, c.LongNames); isLong && near != "" {
		return "the nearest flag is --" + near
	}
	return c.dashedPattern(typed)
}

// dashedPattern is for an argument that was read as flags, where no pattern is left.
func (c *Command) dashedPattern(typed string) string {
	later := c.Args[c.Rejected.At+1:]
	isPattern := func(arg string) bool { return !strings.HasPrefix(arg, "-") && isMissing(Operand{Text: arg}) }
	if len(c.typedPatterns()) > 0 || slices.ContainsFunc(later, isPattern) || strings.Contains(typed, "=") { // a value may be a secret
		return ""
	}
	return "if that is the pattern, write -e " + quote(typed)
}

// inPlaceOf says what does the job of a flag of ripgrep, ag, ack, jq, journalctl, kubectl or tail.
func inPlaceOf(flag string) string {
	switch flag {
	case "-N":
		return "give --no-line-number, or nothing: lines have numbers only with -n"
	case "--no-ignore-vcs", "--unrestricted", "--skip-vcs-ignores", "--all-types":
		return "give --no-gitignore, or nothing: files are ignored only with --gitignore"
	case "-.":
		return "give --hidden, or nothing: hidden files are skipped only with --no-hidden"
	case "--search-zip", "--crlf":
		return "give nothing: that is automatic"
	case "-0", "--print0":
		return "give -Z"
	case "-Q", "--literal":
		return "give -F"
	case "--pcre2":
		return "give -P"
	case "--case-sensitive":
		return "give --no-ignore-case, or nothing: case matters unless you give -i or -S"
	case "--multiline-dotall":
		return "give --multiline, and start the pattern with (?s)"
	case "--sortr", "--reverse":
		return "give --order=newest for the newest files first, or --last=NUM for the last lines"
	case "--ignore-dir":
		return "give --exclude-dir"
	case "--depth", "--maxdepth":
		return "give --max-depth"
	case "-p":
		return "give --level for a priority, or --heading -n --color=always for ripgrep's --pretty"
	case "--pretty":
		return "give --heading -n --color=always"
	case "--priority", "--severity":
		return "give --level, as in --level=warn"
	case "--lines", "--tail":
		return "give --last, as in --last=20"
	case "--grep", "--pattern":
		return "give -e"
	case "--unit":
		return "give --where _SYSTEMD_UNIT=NAME.service, on the output of journalctl -o json"
	case "--select", "--filter":
		return "give --where, as in --where level=error"
	case "--output-fields", "--raw-output":
		return "give --fields, as in --fields time,msg"
	case "--colors", "--colours":
		return "set GREP_COLORS"
	case "--no-pager":
		return "give nothing: sgrep starts no pager"
	case "--debug":
		return "give --explain or --stats"
	}
	return ""
}

func isType(name string) bool { return slices.Contains(filefilter.TypeNames(), name) }

// nearestType keeps the first letter, as the names are many and short. Without a near one, it takes the longest that starts the text.
func nearestType(text string) string {
	names := slices.DeleteFunc(filefilter.TypeNames(), func(name string) bool { return !strings.HasPrefix(strings.ToLower(text), name[:1]) })
	if near := nearest(text, names); near != "" {
		return near
	}
	longest := ""
	for _, name := range names {
		if strings.HasPrefix(text, name) && len(name) > max(len(longest), 1) {
			longest = name
		}
	}
	return longest
}

// misreadFlag is for the flags of other tools that sgrep takes, and that mean something else here.
func misreadFlag(c *Command) string {
	for _, f := range c.Flags {
		switch typed, _, _ := strings.Cut(c.Args[f.At], "="); {
		case typed == "-color" || typed == "-colour" || typed == "-help":
			return fmt.Sprintf("%s was read as single letters: write -%[1]s", typed)
		case typed == "-u" && len(c.inputs()) > 0 && isMissing(c.inputs()[0]):
			return "in place of journalctl's -u, " + inPlaceOf("--unit")
		case f.Long == "unix-byte-offsets":
			return "ripgrep's -u is --no-gitignore here, and -uu adds --hidden; without --gitignore and --no-hidden, -r skips nothing"
		case typed == "--no-ignore":
			return "--no-ignore is short for --no-ignore-case: ripgrep's flag is --no-gitignore here"
		case typed == "--sort":
			return "--sort is short for --sorted, which takes no value: files come by name, or by --order=oldest or --order=newest"
		}
	}
	return ""
}

// valueAfterSwitch is for a letter that takes a value in another tool, so that the real pattern is taken as a file.
func valueAfterSwitch(c *Command) string {
	pattern, ok := c.pattern()
	if !ok || pattern.At == 0 || !slices.ContainsFunc(c.inputs(), isMissing) {
		return ""
	}
	var meant string
	switch letter := c.Args[pattern.At-1]; {
	case letter == "-n" && isNumber(pattern.Text):
		meant = "for the last lines, write --last="
	case letter == "-T" && isType(pattern.Text):
		meant = "to skip a type, write --type-not="
	case letter == "-E" && isEncoding(pattern.Text):
		meant = "for an encoding, write --encoding="
	case letter == "-r" && strings.Contains(pattern.Text, "$1"):
		meant = "to replace the matches, write --replace="
	case letter == "-G" && strings.HasPrefix(pattern.Text, `\.`):
		return c.takenAs(pattern) + ": to choose files by name, give -r and a glob, as in -g '*.go'"
	case letter == "-o" && pattern.Text == "json":
		return c.takenAs(pattern) + ": for JSON, write --json"
	default:
		return ""
	}
	return c.takenAs(pattern) + ": " + meant + quote(pattern.Text)
}

func isEncoding(label string) bool {
	_, err := decode.Lookup(label)
	return err == nil
}

// followAsPatternFile is for the -f of tail and journalctl.
func followAsPatternFile(c *Command) string {
	if c.Rejected.Long != "file" || strings.HasPrefix(c.Args[c.Rejected.At], "--") || !isMissing(Operand{Text: c.Rejected.Value}) {
		return ""
	}
	if typed := c.Args[c.Rejected.At]; !strings.HasSuffix(typed, "f") {
		return c.dashedPattern(typed)
	}
	return "-f reads patterns from a file: to keep searching a file as it grows, give --follow"
}

// badValue is for a value that is written as another tool would take it.
func badValue(c *Command) string {
	switch value := c.Rejected.Value; c.Rejected.Long {
	case "where":
		return c.badCondition(value)
	case "level":
		if name := strings.Trim(value, "<>=+"); name != value && name != "" || strings.ContainsAny(value, ",|") {
			return "--level takes one level, and selects the worse ones too, as in --level=warn"
		}
	case "histogram", "since", "until":
		if isNumber(value) {
			return fmt.Sprintf("give a unit, as in --%s=%sm", c.Rejected.Long, value)
		}
	case "context", "after-context", "before-context":
		if !isNumber(strings.TrimPrefix(value, "-")) {
			return fmt.Sprintf("the number of lines cannot be left out: write --%s=2", c.Rejected.Long)
		}
	case "type", "type-not":
		if near := nearestType(strings.TrimLeft(value, "*.")); near != "" {
			return fmt.Sprintf("the nearest type is --%s=%s", c.Rejected.Long, near)
		}
	}
	return ""
}

func (c *Command) badCondition(text string) string {
	if strings.ContainsAny(text, "!=<>~") {
		return ""
	}
	if name, value, found := strings.Cut(text, ":"); found {
		return "write --where " + quote(name+"="+strings.TrimSpace(value))
	}
	if c.ToFile {
		return fmt.Sprintf("the shell may have taken a > for a redirection: quote the condition, as in --where %s", quote(text+">=500"))
	}
	return "a condition is one argument, as in --where " + quote(text+"=VALUE")
}
