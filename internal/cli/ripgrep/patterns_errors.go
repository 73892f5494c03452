package ripgrep

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search"
)

// The errors in patterns are worded as ripgrep's are. Editors look for "regex parse error", "the literal" and
// "PCRE2: error compiling pattern" at the start of a line, and show what follows.

var errNUL = errors.New(`pattern contains "\0" but it is impossible to match`)

const (
	lineEndCause = "the literal "
	ruleWidth    = 79
)

func rustError(err error, patterns []string) error {
	fault, ok := errors.AsType[*search.SyntaxError](err)
	switch {
	case !ok:
		return errors.New(strings.Replace(err.Error(), "regular expression too big", "compiled regex exceeds size limit", 1))
	case strings.HasPrefix(fault.Cause, lineEndCause):
		return errors.New(fault.Cause)
	}
	return fmt.Errorf("regex parse error:\n%serror: %s", illustrate(patterns[fault.Index], fault), fault.Cause)
}

// illustrate returns the pattern with carets under the fault. If it has several lines, they are numbered.
func illustrate(pattern string, fault *search.SyntaxError) string {
	lines := strings.Split(pattern, "\n")
	digits := len(strconv.Itoa(len(lines)))
	var out strings.Builder
	offset := 0
	for i, line := range lines {
		margin := "    "
		if len(lines) > 1 {
			margin = fmt.Sprintf("%*d: ", digits, i+1)
		}
		fmt.Fprintf(&out, "%s%s\n", margin, line)
		if marks := carets(line, offset, fault); marks != "" {
			fmt.Fprintf(&out, "%*s%s\n", len(margin), "", marks)
		}
		offset += len(line) + 1
	}
	if len(lines) == 1 {
		return out.String()
	}
	rule := strings.Repeat("~", ruleWidth) + "\n"
	return rule + out.String() + rule
}

// carets returns what goes under a line that starts at an offset in the pattern.
func carets(line string, offset int, fault *search.SyntaxError) string {
	marks := make([]byte, 0, utf8.RuneCountInString(line)+1)
	for i := range line + "\n" {
		inFault := offset+i >= fault.Offset && offset+i < fault.Offset+max(fault.Length, 1)
		inEarlier := offset+i >= fault.Earlier.Offset && offset+i < fault.Earlier.Offset+fault.Earlier.Length
		if inFault || inEarlier {
			marks = append(marks, '^')
		} else {
			marks = append(marks, ' ')
		}
	}
	return strings.TrimRight(string(marks), " ")
}

// withAdvice adds to an error of [compileRust] the flag that would help, if there is one.
func withAdvice(err error, p *patternSettings) error {
	var advice string
	switch text := err.Error(); {
	case errors.Is(err, errNUL):
		advice = "Consider enabling text mode with the --text flag (or -a for short). Otherwise,\nbinary detection is enabled and matching a NUL byte is impossible."
	case strings.HasPrefix(text, lineEndCause) && p.multiline:
		advice = "Under --null-data, a match of sgrep's cannot span a NUL, even with --multiline."
	case strings.HasPrefix(text, lineEndCause):
		advice = "Consider enabling multiline mode with the --multiline flag (or -U for short).\nWhen multiline mode is enabled, new line characters can be matched."
	case strings.HasSuffix(text, "backreferences are not supported"), strings.HasSuffix(text, "look-behind, is not supported"):
		advice = "Consider enabling PCRE2 with the --pcre2 flag, which can handle backreferences\nand look-around."
	default:
		return err
	}
	return fmt.Errorf("%w\n\n%s", err, advice)
}

func perlError(err error) error {
	if fault, ok := errors.AsType[*search.SyntaxError](err); ok {
		return fmt.Errorf("PCRE2: error compiling pattern at offset %d: %s", fault.Offset, fault.Cause)
	}
	if err != nil {
		return fmt.Errorf("PCRE2: error compiling pattern: %w", err)
	}
	return nil
}

func neitherEngine(rustErr, perlErr error) error {
	const first = "regex could not be compiled with either the default regex engine or with PCRE2."
	rule := strings.Repeat("~", ruleWidth)
	return fmt.Errorf("%s\n\ndefault regex engine error:\n%s\n%w\n%s\n\nPCRE2 regex engine error:\n%w", first, rule, rustErr, rule, perlErr)
}
