//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// generateSearchCase mixes sgrep's own flags with each other and with GNU grep's.
// A flag that suits an input is likely with it, and any flag is possible with any.
func generateSearchCase(rng *rand.Rand) releaseCase {
	g := &generator{Rand: rng}
	var c releaseCase
	g.addInputs(&c)
	for _, group := range []struct {
		most int
		flag func() string
	}{
		{2, g.ownOutputFlag}, {2, g.gnuOutputFlag}, {1, g.selectionFlag}, {1, g.engineFlag},
	} {
		for range g.IntN(group.most + 1) {
			c.flags = append(c.flags, group.flag())
		}
	}
	if g.one(3) {
		for range 1 + g.IntN(3) {
			c.flags = append(c.flags, g.logFlag())
		}
	}
	if g.one(5) {
		c.flags = append(c.flags, g.pick("-c", "-c", "-l", "-L", "-q", "--count-matches", "--count-matches"))
	}
	if g.one(6) {
		c.flags = append(c.flags, g.pick(g.decodingFlag(), g.decodingFlag(), g.treeFlag(), g.rareFlag()))
	}
	if g.one(12) {
		shards := 1 + g.IntN(4)
		c.flags = append(c.flags, fmt.Sprintf("--shard=%d/%d", 1+g.IntN(shards), shards))
	}
	if !c.has("--files") || g.one(10) {
		c.flags = append(c.flags, g.patternFlags()...)
	}
	if g.one(6) {
		c.env = []string{g.pick("LC_ALL=C", "LC_ALL=C", "TZ=XXX-0:01", "GREP_COLORS=sl=4:cx=2:mt=33:ne", "NO_COLOR=1")}
	}
	g.Shuffle(len(c.flags), func(i, j int) { c.flags[i], c.flags[j] = c.flags[j], c.flags[i] })
	return c
}

func (g *generator) addInputs(c *releaseCase) {
	switch g.IntN(10) {
	case 0, 1:
		c.operands = []string{g.pick("tree", "tree", "tree/", "tree/src", "./tree/logs")}
		c.flags = append(c.flags, g.pick("-r", "-r", "-r", "-R", "--files", "--directories=recurse"))
		for range g.IntN(4) {
			c.flags = append(c.flags, g.treeFlag())
		}
	case 2, 3:
		c.stdin = g.inputFile(c)
		c.piped = g.one(2)
		if g.one(3) {
			c.operands = []string{"-", g.inputFile(c)}
		}
	case 4, 5:
		c.operands = []string{g.inputFile(c), g.inputFile(c), g.pick("app.log", "app.log", "empty.log", "missing", "tree")}
	case 6:
		c.operands = []string{"big.log"}
		c.flags = append(c.flags, g.pick("-j2", "-j3", "-j5"))
	default:
		c.operands = []string{g.inputFile(c)}
	}
}

// inputFile picks a file, and mostly adds the flag that it needs.
func (g *generator) inputFile(c *releaseCase) string {
	name := g.pick(
		"app.log", "app.log", "app.log", "big.log", "long.log", "european.log", "unended.log", "app.log.gz", "app.log.gz", "cut.log.gz",
		"utf16.log", "utf16be.log", "marked.log", "latin1.log", "crlf.log", "crlf.log", "cr.log", "binary.dat", "logs.zip", "logs.tar.gz",
	)
	switch {
	case g.one(4):
	case name == "european.log":
		c.flags = append(c.flags, "--time-format=%d.%m.%Y %T")
	case name == "latin1.log":
		c.flags = append(c.flags, "--encoding=windows-1252")
	case strings.HasPrefix(name, "logs.") && g.one(2):
		c.flags = append(c.flags, "--archives", g.treeFlag())
	case strings.HasPrefix(name, "logs."):
		c.flags = append(c.flags, "--archives")
	}
	return name
}

func (g *generator) patternFlags() []string {
	patterns := [][]string{
		{"-eERROR"}, {"-eERROR"}, {"-e77"}, {"-etimeout"}, {"-ecafé"}, {"-eZoé", "-eWARN"}, {"--regexp="}, {"-enowhere"}, {"-fpatterns"},
		{"-e7*"}, {"-eclosed$"}, {"-e^\tat"}, {`-e\(user\)=\([a-z]*\)`}, {"-G", `-e\([0-9]\)\1 `}, {"-F", "-eMain.java:1"}, {"-F", "-eKeyError: 77"},
		{"-E", "-e(id)=([0-9]+7)"}, {"-E", "-e(Null|Key)[A-Za-z]+"}, {"-E", "-e(ERROR|WARN) .*(pay|cart)"},
		{"-P", `-e(?<=user=)(\w+)`}, {"-P", `-eid=\K(\d+?)7`},
	}
	return slices.Clone(patterns[g.IntN(len(patterns))])
}

func (g *generator) ownOutputFlag() string {
	return g.pick(
		"--json", "--json", "--vimgrep", "--vimgrep", "--column", "--column", "--heading", "--heading", "--passthru", "--passthru", "--stats",
		g.pick("--replace=<$0>", "--replace=", "--replace=$$${0}x"), g.pick("--replace=[$0]", "--replace=$1"), "-M30", g.pick("-M1", "--max-columns=100", "-M1K"),
	)
}

func (g *generator) gnuOutputFlag() string {
	return g.pick(
		"-n", "-n", "-b", "-o", "-o", "-H", "-h", "-T", "-Z", "--color=always", "--color=always", "-A1", "-B2", "-C1", "-3",
		g.pick("--group-separator===", "--no-group-separator", "--label=in", "--color", "--colour=never", "-A0"),
	)
}

func (g *generator) selectionFlag() string {
	return g.pick("-v", "-v", "-i", "-S", "-S", "-w", "-m1", "-m3", "-m3", "-m2000", g.pick("-x", "-m0", "--no-ignore-case", "-y"))
}

func (g *generator) engineFlag() string {
	return g.pick("-j1", "-j2", "--threads=4", "--algorithm="+g.pick("auto", "kmp", "bm", "rk", "brute"))
}

// logFlag uses no time that depends on the clock.
func (g *generator) logFlag() string {
	return g.pick(
		"--since="+g.pick("2026-03-01 14:00:20", "2026-03-01T14:00:10Z", "2026-03-01T15:01:00+01:00", "2026-03-01"),
		"--until="+g.pick("2026-03-01 14:00:30", "2026-03-01 14:03", "2026-03-01T20:00:00Z", "2026-03-02"),
		"--sorted", "--record", "--record", "--record="+g.pick("ERROR", "^[0-9]"),
		"--and="+g.pick("user", "ann", "o"), "--not="+g.pick("/health", "bob", "Cart"),
	)
}

func (g *generator) treeFlag() string {
	return g.pick(
		"--gitignore", "--gitignore", "--no-hidden", "--archives", "-g*.log", "-g!*.tmp", "--glob=*.{go,py}", "-g!logs/", "-tgo", "--type=py", "--type-not=go",
		"--max-depth=1", "--max-depth=2", "--max-filesize=8K", "--one-file-system",
		"--include=*.log", "--exclude=*.gz", "--exclude-dir=src", "--exclude-from=excluded",
	)
}

func (g *generator) decodingFlag() string {
	return g.pick("-a", "-a", "-I", "-U", "-z", "--binary-files=binary", "--archives", "--encoding=utf-16be", "--encoding=windows-1252")
}

// rareFlag returns a flag that changes nothing for a file, or one with a bad value.
func (g *generator) rareFlag() string {
	return g.pick(
		"-s", "-Dskip", "-dskip", "--line-buffered", "--no-progress", "--max-line-size=8M", "--timeout=1h", "--idle-timeout=1h",
		"--connect-timeout=5", "--retries=1", "--reconnect", "--send=x", "--header=A: b", "--insecure",
		g.pick("-jx", "--since=never", "--type=none", "--encoding=none", "--shard=3/2", "-M-1", "--algorithm=none", "--cacert=patterns"),
	)
}
