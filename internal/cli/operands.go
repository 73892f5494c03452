package cli

import (
	"os"

	source "github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/walk"
)

// resolveRoots sorts the operands into those to walk and those to follow.
func (s *settings) resolveRoots(c *config) {
	recursive := s.rules.directories == recurseDirectories || s.listFiles
	switch c.roots = s.operands; {
	case len(c.roots)+len(s.live.listen) > 1 && c.names == automatic:
		c.names = always
	case len(c.roots)+len(s.live.listen) > 0:
	case recursive:
		c.roots, s.rules.implicitDot = []string{"."}, true
	default:
		c.roots = []string{stdinOperand}
	}
	c.walk = walk.Options{
		Threads:     s.threads,
		Flat:        !recursive,
		FollowLinks: s.rules.followLinks,
		Devices:     s.rules.devices == readDevices,
		Opaque:      func(root string) bool { return root == stdinOperand || c.remotes[root] != nil },
		Filter:      &s.rules,
	}

	c.remotes = make(map[string]*remote)
	operands := c.roots
	c.roots = nil
	named := make(map[string]int)
	for _, operand := range operands {
		if !s.raw && !s.listFiles && isRemote(operand) {
			named[operand]++
			c.remotes[operand] = &remote{turns: make(chan *source.Input, named[operand])}
		}
		if s.live.follow != followNothing && c.followable(operand) {
			c.followed = append(c.followed, operand)
		} else {
			c.roots = append(c.roots, operand)
		}
	}
}

// isRemote reports whether an operand is a URL. A file of that name comes first.
func isRemote(operand string) bool {
	if !network.IsURL(operand) {
		return false
	}
	_, err := os.Lstat(operand)
	return err != nil
}
