package ripgrep

// maxThreads keeps a slip of the finger from using up the memory.
const maxThreads = 1024

type generalSettings struct {
	threads    int
	noMessages bool
	noConfig   bool
	page       page
}

// A page is something that is printed in place of a search, whatever the mode and the file of defaults say.
type page uint8

const (
	noPage page = iota
	helpPage
	versionPage
	perlVersionPage
)

func generalFlags(c *Command) []flag {
	g := &c.general
	anySize := func(value string) error {
		_, err := size(value)
		return err
	}
	return []flag{
		{
			short: 'j', long: "threads", arg: "NUM",
			help: "search on NUM threads; 0 (the default) is one for each usable core",
			take: func(value string) error {
				n, err := number(value)
				g.threads = int(min(n, maxThreads))
				return err
			},
		},
		{long: "no-config", help: "do not read the file that " + configVariable + " names", turn: toggle(&g.noConfig)},
		{long: "no-messages", negation: "messages", help: "do not name the files that cannot be read", turn: toggle(&g.noMessages)},
		{long: "mmap", negation: "no-mmap", help: "has no effect: sgrep chooses how to read"},
		{long: "dfa-size-limit", arg: "SIZE", help: "has no effect: the automaton's memory is bounded", take: anySize},
		{long: "regex-size-limit", arg: "SIZE", help: "has no effect: sgrep has its own limit", take: anySize},
		{short: 'h', long: "help", help: "print this help", turn: set(&g.page, helpPage)},
		{short: 'V', long: "version", help: "print the version", turn: set(&g.page, versionPage)},
		{long: "pcre2-version", help: "tell what stands in for PCRE2", turn: set(&g.page, perlVersionPage)},
	}
}
