package ripgrep

import (
	"os"
	"os/exec"
	"runtime"
	"strings"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/rg"
)

type colourSettings struct {
	when        output.When
	scheme      rg.Scheme
	links       *rg.Links
	hostProgram string
}

func colourFlags(c *Command) []flag {
	s := &c.output.colour
	s.scheme = rg.DefaultScheme()
	when := func(value string) (output.When, error) {
		return choice(value, map[string]output.When{"auto": output.Auto, "always": output.Always, "ansi": output.Always, "never": output.Never})
	}
	return []flag{
		{long: "color", arg: "WHEN", help: "colour the output: always, ansi, never or auto (the default)", take: parsed(&s.when, when)},
		{long: "colors", arg: "SETTING", help: "change a colour, as in match:fg:blue, line:style:bold or path:none", take: s.scheme.Change},
		{long: "hyperlink-format", arg: "FORMAT", help: "with colour, link names to default, vscode and so on, or a URL with {path}", take: parsed(&s.links, rg.ParseLinks)},
		{long: "hostname-bin", arg: "PROGRAM", help: "ask PROGRAM for the {host} of those links", take: parsed(&s.hostProgram, anyBytes)},
	}
}

// fill gives a format and its dialect their colours and links, if the output is to have any.
func (s *colourSettings) fill(f *output.Format, d *rg.Dialect, terminal bool) {
	if !holds(s.when, terminal && environmentAllowsColour()) {
		return
	}
	f.Palette = s.scheme.Palette()
	d.Colours = s.scheme.Colours()
	if s.links != nil {
		d.Links = new(*s.links)
		if d.Links.NamesHost() {
			d.Links.Host = hostName(s.hostProgram)
		}
	}
}

func environmentAllowsColour() bool {
	_, refused := os.LookupEnv("NO_COLOR")
	kind, known := os.LookupEnv("TERM")
	return !refused && kind != "dumb" && (known || runtime.GOOS == "windows")
}

// hostName asks the system if there is no program, or that fails. A file URL may have no host.
func hostName(program string) string {
	if program != "" {
		printed, err := exec.Command(program).Output() //nolint:noctx // it runs before the search, and a signal ends both
		if name := strings.TrimSpace(string(printed)); err == nil && name != "" {
			return name
		}
	}
	name, _ := os.Hostname()
	return name
}
