package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/condition"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/stage"
)

// anyStep is the value of --histogram when it is given none. No argument can hold a NUL.
const anyStep = "\x00"

func questionFlags() []flag {
	return []flag{
		{
			long: "where", own: true, generation: 2, arg: "CONDITION",
			help:  "select by a field, as in level=error or 'status>=500'; may be repeated",
			apply: checked("where", addCondition),
		},
		{
			long: "level", own: true, generation: 3, arg: "LEVEL", choices: offer("trace debug info notice warn error fatal"),
			help: "select the entries of LEVEL and worse, such as warn, in any format",
			apply: checked("level", func(s *settings, name string) error {
				s.log.Level = name
				_, err := stage.ParseLevel(name)
				return err
			}),
		},
		{
			long: "log-format", own: true, generation: 3, arg: "FORMAT", choices: offer("csv tsv"),
			help: "read csv, tsv, or nginx's log_format or Apache's LogFormat as pasted",
			apply: checked("log-format", func(s *settings, format string) error {
				s.log.Format = format
				if slices.Contains([]string{"auto", "json", "logfmt", "syslog", "common", "combined", "nginx", "apache"}, strings.ToLower(format)) {
					return errors.New("sgrep finds the usual formats by itself, so leave the flag out; it takes csv, tsv or a pasted template")
				}
				return new(logs.Plan).UseFormats(format, "")
			}),
		},
		{
			long: "parse", own: true, generation: 3, arg: "REGEX",
			help: "make a field of each named group of REGEX, in Perl's syntax",
			apply: checked("parse", func(s *settings, regex string) error {
				s.log.Parse = regex
				return new(logs.Plan).UseFormats("", regex)
			}),
		},
		{
			long: "fields", own: true, generation: 2, arg: "PATHS",
			help: "print only these fields, such as time,http.status, separated by tabs",
			apply: checked("fields", func(s *settings, list string) error {
				paths := &s.config.Output.Format.Fields
				for path := range strings.SplitSeq(list, ",") {
					*paths = append(*paths, strings.TrimSpace(path))
				}
				return fields.CheckPaths(*paths)
			}),
		},
		{
			long: "merge", own: true, generation: 2,
			help:  "print the lines of all inputs in order of time",
			apply: do(func(s *settings) { s.merge = true }),
		},
		{
			long: "last", own: true, generation: 2, arg: "NUM",
			help: "print only the last NUM selected lines of each input",
			apply: checked("last", func(s *settings, text string) (err error) {
				s.config.Output.Last, err = parsePositive(text)
				return err
			}),
		},
		{
			long: "top", own: true, generation: 2, arg: "NUM", implied: "10",
			help: "print the NUM (10) most frequent matches, or values of --fields",
			apply: checked("top", func(s *settings, text string) (err error) {
				s.top, err = parsePositive(text)
				return err
			}),
		},
		{
			long: "histogram", own: true, generation: 2, arg: "STEP", implied: anyStep,
			help:  "count the selected lines in each STEP of time, such as 5m or 1d",
			apply: checked("histogram", setHistogram),
		},
	}
}

func addCondition(s *settings, text string) error {
	s.log.Where = append(s.log.Where, text)
	if len(s.log.Where) > fields.MaxPaths {
		return fmt.Errorf("a search takes at most %d conditions", fields.MaxPaths)
	}
	_, err := condition.Parse(text)
	return err
}

func parsePositive(text string) (int64, error) {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil || n < 1 {
		return 0, errors.New("it must be a number from 1 on")
	}
	return n, nil
}

func setHistogram(s *settings, text string) error {
	s.histogram = true
	s.step = 0
	if text == anyStep {
		return nil
	}
	step, ok := stamp.ParseAge(text)
	if !ok || step <= 0 || step%time.Second != 0 {
		return errors.New("it must be whole seconds with a unit, such as 30s, 5m, 1h or 1d")
	}
	s.step = step
	return nil
}
