package ignore

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// commonDir returns where the repository with the given work tree keeps its files.
// In a submodule or a linked work tree, .git is a file that points there.
func commonDir(workTree string) string {
	follow := func(from, pointer, prefix string) string {
		content, err := readGitFile(pointer)
		target, ok := strings.CutPrefix(strings.TrimSpace(string(content)), prefix)
		switch {
		case err != nil || !ok:
			return ""
		case filepath.IsAbs(target):
			return target
		}
		return filepath.Join(from, target)
	}
	dir := filepath.Join(workTree, gitDir)
	dir = cmp.Or(follow(workTree, dir, "gitdir: "), dir)
	return cmp.Or(follow(dir, filepath.Join(dir, "commondir"), ""), dir)
}

// globalRules returns the user's excludes, as git finds them for a work tree whose
// repository keeps its files in the directory common. Outside a repository both are empty.
func globalRules(workTree, common string, depth int) *layer {
	home, _ := os.UserHomeDir() // without one, these files are just not found
	configHome := filepath.Join(cmp.Or(os.Getenv("XDG_CONFIG_HOME"), filepath.Join(home, ".config")), "git")
	configs := []string{
		cmp.Or(os.Getenv("GIT_CONFIG_SYSTEM"), "/etc/gitconfig"),
		filepath.Join(configHome, "config"),
		filepath.Join(home, ".gitconfig"),
	}
	if global := os.Getenv("GIT_CONFIG_GLOBAL"); global != "" {
		configs = append(configs[:1], global)
	}
	if common != "" {
		configs = append(configs, filepath.Join(common, "config"))
	}

	path := filepath.Join(configHome, "ignore")
	for _, config := range configs {
		content, _ := readGitFile(config)
		path = cmp.Or(excludesFile(string(content)), path)
	}
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		path = filepath.Join(home, rest)
	} else if !filepath.IsAbs(path) {
		path = filepath.Join(workTree, path)
	}
	content, _ := readGitFile(path) // git does not mind either if it is missing
	return pushLayer(nil, content, depth)
}

// readGitFile reads one of git's own files. A tree from elsewhere may have a FIFO or
// a device in its place, which would never end.
func readGitFile(path string) ([]byte, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, cmp.Or(err, fs.ErrInvalid)
	}
	return os.ReadFile(path)
}

// excludesFile returns the last core.excludesFile in a git configuration file.
func excludesFile(config string) (path string) {
	inCore := false
	for line := range strings.Lines(config) {
		line = strings.TrimSpace(line)
		if header, isHeader := strings.CutPrefix(line, "["); isHeader {
			header, line, _ = strings.Cut(header, "]")
			inCore = strings.EqualFold(strings.TrimSpace(header), "core")
		}
		if key, value, _ := strings.Cut(line, "="); inCore && strings.EqualFold(strings.TrimSpace(key), "excludesFile") {
			if quoted, ok := strings.CutPrefix(strings.TrimSpace(value), `"`); ok {
				path, _, _ = strings.Cut(quoted, `"`)
			} else {
				path = strings.TrimSpace(value[:strings.IndexAny(value+"#", "#;")])
			}
		}
	}
	return path
}
