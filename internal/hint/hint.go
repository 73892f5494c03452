// Package hint finds the slip in a command line that may not say what its user meant.
//
// A hint is one line that has the corrected flag or command. It changes nothing about the search. The
// caller decides whether anybody is there to read it, and escapes it for the terminal.
package hint

// A Moment is a point in a run at which a hint may be given.
type Moment uint8

// The moments. A row of the table may have several.
const (
	Refused      Moment = 1 << iota // the command line has had an error
	Starting                        // no input has been read, so the rules must be quick
	FoundNothing                    // the search has selected nothing
	Failed                          // an input could not be read
	LackedFields                    // an input has had a warning for that
)

// A rule returns its hint, or nothing.
type rule struct {
	when Moment
	hint func(*Command) string
}

// table has the surest rules first, and last those that read a sample of the inputs.
func table() []rule {
	return []rule{
		{Refused, unknownFlag},
		{Refused | Starting, valueAsOperand},
		{Refused | Starting, timeInSeveralWords},
		{Refused | Starting, fileAsPattern},
		{Refused, badValue},
		{Refused, followAsPatternFile},
		{Refused, stringAsRegex},
		{Starting, misreadFlag},
		{Starting, bracesInExclude},
		{Starting, waitingForKeyboard},
		{Starting, partOnScreen},
		{Failed, valueAfterSwitch},
		{Failed, missingOperand},
		{FoundNothing, directoryOperand},
		{FoundNothing, includeMatchesNothing},
		{FoundNothing, otherSyntax},
		{LackedFields, missingField},
		{FoundNothing, unmetCondition},
		{FoundNothing, conditionAsPattern},
		{FoundNothing, looserMatch},
	}
}

// For returns the first hint that fits a command at any of some moments, or nothing.
func For(c *Command, now Moment) string {
	for _, r := range table() {
		if r.when&now == 0 {
			continue
		}
		if text := r.hint(c); text != "" {
			return text
		}
	}
	return ""
}
