package refgrep

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// switches are the flags that only have to be looked up.
var switches = strings.Fields("-w -x -v -o -n -b -c -q -s -z -Z -T --color=always")

// options are a command line. Of two flags that contradict each other, the later holds.
type options struct {
	dialect
	given              []string // the switches
	patterns, operands []string
	ignoreCase         bool
	list               string // -l, -L or nothing
	names              string // -H, -h or nothing
	binary             string // -a, -I or nothing
	maxCount           int    // negative for no limit
	before, after      int
	hasContext         bool
	separator          string // of groups of lines, or nothing
	label              string
}

func (o *options) has(flag string) bool { return slices.Contains(o.given, flag) }

// parseArgs takes one flag in each argument, and each pattern after its own -e.
func parseArgs(args []string) (*options, error) {
	o := &options{dialect: dialect{syntax: 'G'}, maxCount: -1, separator: "--", label: "(standard input)"}
	context := map[string]int{}
	for i := 0; i < len(args); i++ {
		arg := args[i]
		name, value, _ := strings.Cut(arg, "=")
		switch {
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			o.operands = append(o.operands, arg)
		case arg == "-e":
			i++
			o.patterns = append(o.patterns, strings.Split(args[i], "\n")...)
		case slices.Contains(switches, arg):
			o.given = append(o.given, arg)
		case arg == "-G", arg == "-E", arg == "-F", arg == "-P":
			o.syntax = arg[1]
		case arg == "-i", arg == "--no-ignore-case":
			o.ignoreCase = arg == "-i"
		case arg == "-l", arg == "-L":
			o.list = arg
		case arg == "-H", arg == "-h":
			o.names = arg
		case arg == "-a", arg == "-I":
			o.binary = arg
		case name == "--group-separator", arg == "--no-group-separator":
			o.separator = value
		case name == "--label":
			o.label = value
		default:
			number := strings.TrimLeft(arg[1:], "mABC")
			n, err := strconv.Atoi(number)
			if err != nil {
				return nil, fmt.Errorf("%w: %s", ErrUnsupported, arg)
			}
			switch flag := strings.TrimSuffix(arg, number); flag {
			case "-m":
				o.maxCount = n
			case "-":
				context["-C"] = n
			default:
				context[flag] = n
			}
		}
	}
	o.setContext(context)
	return o, nil
}

// setContext lets -A and -B outrank -C, in whatever order they come.
func (o *options) setContext(lines map[string]int) {
	o.hasContext = len(lines) > 0
	o.before = lines["-C"]
	o.after = lines["-C"]
	if n, ok := lines["-B"]; ok {
		o.before = n
	}
	if n, ok := lines["-A"]; ok {
		o.after = n
	}
}

func (o *options) lineEnd() string {
	if o.has("-z") {
		return "\x00"
	}
	return "\n"
}

func (o *options) showsNames() bool {
	return o.names == "-H" || o.names == "" && len(o.operands) > 1
}

// selectsNothing reports whether grep can tell so without reading. It then
// prints no counts and opens no file.
func (o *options) selectsNothing() bool {
	matchesAll := strings.Join(o.patterns, "") == "" && !o.has("-w") && !o.has("-x")
	return o.maxCount == 0 || matchesAll && o.has("-v")
}
