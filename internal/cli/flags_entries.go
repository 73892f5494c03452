package cli

import (
	"errors"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/fields"
)

// entryReports are the settings of the reports that pick or group whole entries.
type entryReports struct {
	listFields bool
	templates  bool
	largest    string // the field
}

// takeTop reports whether --top is the number of rows of one of them.
func (r *entryReports) takeTop() bool { return r.listFields || r.templates || r.largest != "" }

func entryFlags() []flag {
	return []flag{
		{
			long: "templates", own: true, generation: 3,
			help:  "count the kinds of message, with their variable parts masked",
			apply: do(func(s *settings) { s.entries.templates = true }),
		},
		{
			long: "largest", own: true, generation: 3, arg: "FIELD",
			help: "print the 10, or --top, entries with the largest value of FIELD",
			apply: checked("largest", func(s *settings, path string) error {
				s.entries.largest = path
				if logs.BuiltinOf(path) != logs.NotBuiltin {
					return errors.New("it takes a field that has numbers, durations or sizes")
				}
				return fields.CheckPaths([]string{path})
			}),
		},
		{
			long: "related", own: true, generation: 3, arg: "FIELD",
			help: "select every entry that shares FIELD's value with a selected one",
			apply: checked("related", func(s *settings, path string) error {
				s.config.Related = path
				return fields.CheckPaths([]string{path})
			}),
		},
	}
}
