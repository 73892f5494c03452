// Package filefilter says which files of a walk, and which members of an archive, are searched.
package filefilter

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/sgrep/sgrep/internal/input/glob"
	"github.com/sgrep/sgrep/internal/input/ignore"
	"github.com/sgrep/sgrep/walk"
)

// Rules say which files are searched. The zero Rules search every operand, and look into no
// directory. GNU grep's rules apply to operands too. The others do not: a file that is named
// is wanted.
type Rules struct {
	// GNU grep's rules.
	Directories DirectoryAction
	Devices     DeviceAction
	Files, Dirs NameRules
	FollowLinks bool

	// ImplicitDot tells that the only operand is ".", and that nobody wrote it.
	ImplicitDot bool

	Gitignore, NoHidden, OneFileSystem bool
	Globs                              Globs
	IgnoreFiles                        glob.Rules // which give way to those of Gitignore
	Types, NotTypes                    Types
	MaxDepth                           *int  // nil for no limit
	MaxSize                            int64 // zero for no limit, or else perhaps [OnlyEmpty]

	// Ranked, if set, are further rules, of which one can overrule another.
	Ranked *Ranked

	// KeepSlashes leaves several slashes at the end of an operand in the paths below it.
	KeepSlashes bool

	// LoopsFail makes it a failure, and no mere note, that a directory is its own ancestor.
	LoopsFail bool

	// Output, if set, is left out of a walk.
	Output *OutputFile

	// Archives searches the members of archives. An archive need not be included itself, as
	// that is asked of its members.
	Archives bool
}

// OnlyEmpty is the [Rules.MaxSize] of no bytes.
const OnlyEmpty = -1

func (r *Rules) tooLarge(size int64) bool { return r.MaxSize != 0 && size > max(r.MaxSize, 0) }

// reportsLink reports whether an entry is a link that cannot be followed, and is to be reported whatever its name.
func (r *Rules) reportsLink(c walk.Candidate) bool {
	return r.Ranked != nil && r.FollowLinks && c.Type == fs.ModeSymlink
}

// Fails reports whether an error of a walk makes the search a failure. Nothing is lost by not going round a
// loop again, or by a rule that is not obeyed.
func (r *Rules) Fails(err error) bool {
	if faults, ok := errors.AsType[*ignore.FaultsError](err); ok {
		return faults.Above
	}
	return r.LoopsFail || !errors.Is(err, walk.ErrLoop)
}

// uses tells which kinds of rule there are, so that a walk need not ask the others for each file.
type uses struct {
	names   bool // any that [Rules.byName] applies
	entries bool // any other that may leave out a regular file
	ignores bool // any from ignore files
	place   bool // any that differs among directories
}

func (r *Rules) uses() uses {
	globs, ignores := !r.Globs.rules.Empty() || r.Ranked != nil, r.Gitignore || !r.IgnoreFiles.Empty()
	return uses{
		names:   globs || r.NoHidden || len(r.Files)+len(r.Dirs) > 0 || !r.Types.rules.Empty() || !r.NotTypes.rules.Empty(),
		entries: ignores || r.MaxDepth != nil || r.MaxSize != 0 || r.Output != nil,
		ignores: ignores,
		place:   globs || ignores || r.MaxDepth != nil || r.Archives,
	}
}

// A DirectoryAction is what is done with an operand that is a directory.
type DirectoryAction uint8

// The actions for directories.
const (
	ReadDirectories DirectoryAction = iota // which is an error
	RecurseDirectories
	SkipDirectories
)

// A DeviceAction is what is done with devices, FIFOs and sockets.
type DeviceAction uint8

// The actions for devices.
const (
	ReadDeviceOperands DeviceAction = iota
	ReadDevices
	SkipDevices
)

// Globs are patterns for paths, as in a .gitignore file but with braces. A path must match
// one that does not start with !, if there is such a one, and no later one that does.
type Globs struct {
	rules    glob.Rules
	anyCase  glob.Rules // those of them whose letters match in either case
	required bool
}

// Add adds a glob.
func (g *Globs) Add(text string) error { return g.add(text, g.rules.Add) }

// AddInAnyCase adds a glob whose letters match in either case.
func (g *Globs) AddInAnyCase(text string) error {
	return g.add(text, func(pattern string) bool { return g.rules.AddInAnyCase(pattern) && g.anyCase.AddInAnyCase(pattern) })
}

// AddExtended adds a glob in another dialect.
func (g *Globs) AddExtended(text string, dialect glob.Extended) error {
	g.required = g.required || glob.IsRule(text) && !strings.HasPrefix(text, "!")
	return g.rules.AddLine(text, dialect)
}

// Selects reports whether the globs let the path of a file pass.
func (g *Globs) Selects(path string) bool {
	if g.rules.Empty() {
		return !g.required
	}
	parts := fromWorkingDir(path)
	if len(parts) == 0 {
		return !g.required
	}
	verdict := g.rules.Match(glob.PathOf(parts[:len(parts)-1]), parts[len(parts)-1], false)
	return verdict == glob.Matched || verdict == glob.Unmatched && !g.required
}

func (g *Globs) add(text string, add func(pattern string) bool) error {
	patterns := glob.Expand(text)
	if patterns == nil {
		return fmt.Errorf("%s: its braces make more than %d globs", text, glob.MaxExpansions)
	}
	for _, pattern := range patterns {
		if strings.HasPrefix(strings.TrimPrefix(pattern, "!"), "./") {
			pattern = strings.Replace(pattern, "./", "/", 1)
		}
		if !add(pattern) {
			return fmt.Errorf("%s: invalid glob", text)
		}
	}
	g.required = g.required || !strings.HasPrefix(text, "!")
	return nil
}

// A Reason is why a file or directory is not searched.
type Reason string

// The reasons.
const (
	Kept            Reason = ""
	Binary          Reason = "binary"
	TooDeep         Reason = "too deep"
	Device          Reason = "devices"
	Hidden          Reason = "hidden"
	Ignored         Reason = "ignored"
	Link            Reason = "symbolic links"
	OtherFileSystem Reason = "on other file systems"
	Excluded        Reason = "excluded by name"
	TooLarge        Reason = "too large"
	IsOutput        Reason = "the output"
	OtherType       Reason = "of other types"
)
