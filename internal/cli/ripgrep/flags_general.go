package ripgrep

// maxThreads keeps a slip of the finger from using up the memory.
const maxThreads = 1024

type generalSettings struct {
	threads    int
	noMessages bool
	noConfig   bool
	debug      bool
	page       page
	generator  generator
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
		{long: "dfa-size-limit", arg: "SIZE", help: "has no effect: the automaton's memory is bounded", take: anySize},
		{long: "regex-size-limit", arg: "SIZE", help: "has no effect: sgrep has its own limit", take: anySize},
		{long: "debug", help: "tell of the defaults, and how many files were skipped for each reason", turn: toggle(&g.debug)},
		{long: "trace", help: "--debug", turn: toggle(&g.debug)},
		{
			long: "generate", arg: "KIND",
			help: "print man, complete-bash, complete-zsh or complete-fish for these flags",
			take: func(kind string) (err error) {
				c.mode = printGenerated
				g.generator, err = generatorOf(kind)
				return err
			},
		},
		{short: 'h', long: "help", help: "print this help", turn: set(&g.page, helpPage)},
		{short: 'V', long: "version", help: "print the version", turn: set(&g.page, versionPage)},
		{long: "pcre2-version", help: "tell what stands in for PCRE2", turn: set(&g.page, perlVersionPage)},
	}
}
