package cli

import (
	"errors"
	"strconv"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/shard"
)

// atTimestamps is the value of --record when it is given none. No argument can hold a NUL.
const atTimestamps = "\x00"

func logFlags() []flag {
	return []flag{
		{
			long: "since", own: true, arg: "TIME",
			help:  "select only lines from TIME on, such as '2026-03-01 14:00', 14:00 or 15m",
			apply: with(func(s *settings, text string) { s.log.since = &text }),
		},
		{
			long: "until", own: true, arg: "TIME",
			help:  "select only lines from before TIME",
			apply: with(func(s *settings, text string) { s.log.until = &text }),
		},
		{
			long: "time-format", own: true, generation: 1, arg: "LAYOUT",
			help: "read timestamps by a strftime LAYOUT, such as '%d/%m/%Y %T'",
			apply: checked("time-format", func(s *settings, layout string) error {
				s.log.Layout = layout
				_, err := stamp.ParseLayout(layout)
				return err
			}),
		},
		{
			long: "time-field", own: true, generation: 2, arg: "PATH",
			help: "read timestamps from this field of JSON or logfmt, such as event.start",
			apply: checked("time-field", func(s *settings, path string) error {
				s.log.TimeField = path
				return fields.CheckPaths([]string{path})
			}),
		},
		{
			long: "time-zone", own: true, generation: 2, arg: "ZONE",
			help: "take timestamps that name no zone to be in ZONE, such as UTC or Asia/Tokyo",
			apply: checked("time-zone", func(s *settings, name string) (err error) {
				s.log.Zone, err = stamp.ParseZone(name)
				return err
			}),
		},
		{
			long: "sorted", own: true,
			help:  "files are in order of time, to within a minute: read only the window",
			apply: do(func(s *settings) { s.log.Sorted = true }),
		},
		{
			long: "record", own: true, generation: 1, arg: "REGEX", implied: atTimestamps,
			help: "select whole records, which start at each timestamp or match of REGEX",
			apply: with(func(s *settings, start string) {
				s.log.Records = true
				s.log.start = &start
				if start == atTimestamps {
					s.log.start = nil
				}
			}),
		},
		{
			long: "and", own: true, arg: "PATTERNS",
			help:  "select only what also matches PATTERNS; may be repeated",
			apply: with(func(s *settings, text string) { s.log.and = append(s.log.and, text) }),
		},
		{
			long: "not", own: true, arg: "PATTERNS",
			help:  "select nothing that matches PATTERNS; may be repeated",
			apply: with(func(s *settings, text string) { s.log.not = append(s.log.not, text) }),
		},
		{long: "shard", own: true, arg: "K/N", help: "do the Kth of N equal shares of the search", apply: checked("shard", setShard)},
		{long: "combine", own: true, generation: 3, help: "add up the partial results that shards have printed into FILEs", apply: changeNothing},
	}
}

func setShard(s *settings, value string) error {
	k, n, _ := strings.Cut(value, "/")
	index, errK := strconv.ParseUint(k, 10, 31)
	count, errN := strconv.ParseUint(n, 10, 31)
	if errK != nil || errN != nil || index < 1 || index > count {
		return errors.New("it takes K/N with K from 1 to N, such as 2/8")
	}
	s.config.Shard = shard.ID{Index: int64(index), Count: int64(count)}
	return nil
}
