package ripgrep

import (
	"os"

	"github.com/sgrep/sgrep/internal/input/ignore"
)

// ignoreSettings say which ignore files do not count.
type ignoreSettings struct {
	noDot, noVCS, noExclude, noGlobal, noParent, noGiven bool

	given      []string
	anywhere   bool
	anyCase    bool
	noMessages bool
}

func ignoreFlags(c *Command) []flag {
	s := &c.files.ignore
	return []flag{
		{long: "no-ignore", negation: "ignore", help: "obey no ignore file but those of --ignore-file", turn: s.disregardAll},
		{long: "no-ignore-dot", negation: "ignore-dot", help: "do not obey .rgignore and .ignore", turn: toggle(&s.noDot)},
		{long: "no-ignore-vcs", negation: "ignore-vcs", help: "obey none of git's ignore files", turn: toggle(&s.noVCS)},
		{long: "no-ignore-exclude", negation: "ignore-exclude", help: "do not obey .git/info/exclude", turn: toggle(&s.noExclude)},
		{long: "no-ignore-global", negation: "ignore-global", help: "do not obey git's core.excludesFile", turn: toggle(&s.noGlobal)},
		{long: "no-ignore-parent", negation: "ignore-parent", help: "do not obey the ignore files of the directories above an operand", turn: toggle(&s.noParent)},
		{long: "no-require-git", negation: "require-git", help: "obey git's ignore files outside a repository too", turn: toggle(&s.anywhere)},
		{long: "ignore-file", arg: "FILE", help: "obey the rules in FILE, unless another ignore file has one for a path", take: listed(&s.given, anyBytes)},
		{long: "no-ignore-files", negation: "ignore-files", help: "do not obey any --ignore-file", turn: toggle(&s.noGiven)},
		{
			long: "ignore-file-case-insensitive", negation: "no-ignore-file-case-insensitive",
			help: "let the rules of ignore files match upper and lower case alike", turn: toggle(&s.anyCase),
		},
		{long: "no-ignore-messages", negation: "ignore-messages", help: "do not tell of faults in ignore files", turn: toggle(&s.noMessages)},
	}
}

func (s *ignoreSettings) disregardAll(on bool) {
	s.noDot = on
	s.noVCS = on
	s.noExclude = on
	s.noGlobal = on
	s.noParent = on
}

// ignoreSources reads the files of --ignore-file, and tells of their faults. It returns nil if no ignore file counts.
func ignoreSources(c *Command, around Surroundings) *ignore.Sources {
	s := &c.files.ignore
	sources := &ignore.Sources{
		Dot:      !s.noDot,
		Git:      !s.noVCS,
		Exclude:  !s.noVCS && !s.noExclude,
		Global:   !s.noVCS && !s.noGlobal,
		Parents:  !s.noParent,
		Anywhere: s.anywhere,
		AnyCase:  s.anyCase,
	}
	for _, path := range s.given {
		if s.noGiven {
			break
		}
		content, err := os.ReadFile(path)
		faults := ignore.AddFile(&sources.Given, path, string(content), false)
		if err != nil {
			faults = append(faults, ignore.Fault{File: path, Cause: err})
		}
		if text := wordFaults(c, &ignore.FaultsError{Faults: faults}); text != "" {
			around.Message(text)
		}
	}
	if s.noDot && s.noVCS && sources.Given.Empty() {
		return nil
	}
	return sources
}
