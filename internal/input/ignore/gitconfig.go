package ignore

import (
	"cmp"
	"os"
	"os/user"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/sgrep/sgrep/internal/input/glob"
)

// A configuration has so many files at most, and git nests includes no deeper than this.
const (
	maxConfigFiles  = 1000
	maxIncludeDepth = 10
)

// settings are what git's configuration says about ignoring.
type settings struct {
	excludesFile string // or nothing
	ignoreCase   bool
}

// A configReader reads all of git's configuration for a repository, in git's order.
type configReader struct {
	repository
	settings
	home       string
	files      int  // read so far
	perTree    bool // whether each work tree has a file of its own
	remotes    []string
	allRemotes []string // as an earlier reading has found them
}

func readSettings(repo repository) settings {
	first := configReader{repository: repo}
	first.readAll()
	if len(first.remotes) == 0 {
		return first.settings
	}
	// A condition may ask for a remote that a later file names.
	second := configReader{repository: repo, allRemotes: first.remotes}
	second.readAll()
	return second.settings
}

func (r *configReader) readAll() {
	r.home, _ = os.UserHomeDir() // without one, these files are just not found
	configHome := filepath.Join(cmp.Or(os.Getenv("XDG_CONFIG_HOME"), filepath.Join(r.home, ".config")), "git")
	r.excludesFile = filepath.Join(configHome, "ignore")

	if !(variable{value: os.Getenv("GIT_CONFIG_NOSYSTEM")}).isTrue() {
		r.readFile(cmp.Or(os.Getenv("GIT_CONFIG_SYSTEM"), "/etc/gitconfig"), 0)
	}
	if global, ok := os.LookupEnv("GIT_CONFIG_GLOBAL"); ok {
		r.readFile(global, 0)
	} else {
		r.readFile(filepath.Join(configHome, "config"), 0)
		r.readFile(filepath.Join(r.home, ".gitconfig"), 0)
	}
	if r.common != "" {
		r.readFile(filepath.Join(r.common, "config"), 0)
	}
	if r.common != "" && r.perTree {
		r.readFile(filepath.Join(r.dir, "config.worktree"), 0)
	}
	count, _ := strconv.Atoi(os.Getenv("GIT_CONFIG_COUNT"))
	for i := range min(count, len(os.Environ())) {
		key := os.Getenv("GIT_CONFIG_KEY_" + strconv.Itoa(i))
		r.apply(variable{key: foldKey(key), value: os.Getenv("GIT_CONFIG_VALUE_" + strconv.Itoa(i))}, "", 0)
	}
	for v := range parseParameters(os.Getenv("GIT_CONFIG_PARAMETERS")) {
		r.apply(v, "", 0)
	}
}

// foldKey puts all of a key but its subsection in lower case.
func foldKey(key string) string {
	first, last := max(strings.IndexByte(key, '.'), 0), max(strings.LastIndexByte(key, '.'), 0)
	return strings.ToLower(key[:first]) + key[first:last] + strings.ToLower(key[last:])
}

// readFile does not mind a file that is missing, and neither does git.
func (r *configReader) readFile(path string, depth int) {
	r.files++
	if depth > maxIncludeDepth || r.files > maxConfigFiles {
		return
	}
	content, _ := readGitFile(path)
	for v := range parseConfig(string(content)) {
		r.apply(v, path, depth)
	}
}

func (r *configReader) apply(v variable, file string, depth int) {
	condition, conditional := between(v.key, "includeif.", ".path")
	_, isRemote := between(v.key, "remote.", ".url")
	switch {
	case v.key == "core.ignorecase":
		r.ignoreCase = v.isTrue()
	case v.key == "core.excludesfile":
		r.excludesFile = r.expandHome(v.value)
	case v.key == "extensions.worktreeconfig":
		r.perTree = v.isTrue()
	case isRemote:
		r.remotes = append(r.remotes, v.value)
	case v.key == "include.path", conditional && r.holds(condition, file):
		r.readFile(resolve(filepath.Dir(file), r.expandHome(v.value)), depth+1)
	}
}

func between(s, prefix, suffix string) (middle string, ok bool) {
	middle, hasPrefix := strings.CutPrefix(s, prefix)
	middle, hasSuffix := strings.CutSuffix(middle, suffix)
	return middle, hasPrefix && hasSuffix
}

// holds tests the condition of an includeIf in a file.
func (r *configReader) holds(condition, file string) bool {
	if pattern, ok := strings.CutPrefix(condition, "hasconfig:remote.*.url:"); ok {
		return slices.ContainsFunc(r.allRemotes, func(url string) bool { return glob.MatchPath(pattern, url, false) })
	}
	kind, pattern, _ := strings.Cut(condition, ":")
	if strings.HasSuffix(pattern, "/") {
		pattern += "**"
	}
	switch {
	case r.dir == "":
		return false
	case kind == "onbranch":
		return r.branch() != "" && glob.MatchPath(pattern, r.branch(), false)
	case kind != "gitdir" && kind != "gitdir/i":
		return false
	case strings.HasPrefix(pattern, "./"):
		pattern = glob.Quote(filepath.ToSlash(filepath.Dir(realPath(file)))) + pattern[1:]
	case strings.HasPrefix(pattern, "~/"):
		pattern = filepath.ToSlash(realPath(r.home)) + pattern[1:]
	case !filepath.IsAbs(r.expandHome(pattern)):
		pattern = "**/" + pattern
	}
	return slices.ContainsFunc([]string{realPath(r.dir), r.dirAsTyped()}, func(dir string) bool {
		return glob.MatchPath(r.expandHome(pattern), filepath.ToSlash(dir), kind == "gitdir/i")
	})
}

// expandHome replaces ~ or ~user at the start of a path.
func (r *configReader) expandHome(path string) string {
	rest, ok := strings.CutPrefix(path, "~")
	if !ok {
		return path
	}
	end := strings.IndexByte(rest+"/", '/')
	if end == 0 {
		return r.home + rest
	}
	if account, err := user.Lookup(rest[:end]); err == nil {
		return account.HomeDir + rest[end:]
	}
	return path
}
