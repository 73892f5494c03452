package format

import (
	"github.com/sgrep/sgrep/internal/logs/level"
)

// Keys are the level of some listed fields, and the paths that have it and the message.
type Keys struct {
	Level       level.Level
	LevelPath   string // empty if no field states it, as when it comes from a status
	MessagePath string // empty if there is no message
}
