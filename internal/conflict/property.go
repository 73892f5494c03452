package conflict

// A Property is something that is true of a search unless an option denies it. Several can be joined with |.
type Property uint32

// The properties. [Property.Reason] says what each is about.
const (
	OnlyReport Property = 1 << iota
	PrintedLines
	UnchangedLines
	LineText
	PartsOfLines
	NoContext
	InputsApart
	AllMatches
	EndOfInput
	WholeInputs
	EarlierOutput
	InputsEnd
	FixedInputs
	NamedFiles
	LocalFiles
	OwnWaits
	Matches
	MatchesWithinLines
	NewlineEndsLines
	ExactLetters
	OneReading
	PatternSelects
	LinesAsText
	Replacements
	LinesOfFile

	endOfProperties
)

func (p Property) first() Property { return p & -p }

// Reason says why an option that needs the property cannot go with one that denies it.
func (p Property) Reason() string {
	return map[Property]string{
		OnlyReport:         "each says what is printed",
		PrintedLines:       "it prints lines",
		UnchangedLines:     "it prints lines as they are",
		LineText:           "it is about the text of a line, which is not printed",
		PartsOfLines:       "it picks parts of lines, and only lines are counted",
		NoContext:          "it takes the selected lines alone",
		InputsApart:        "the lines of the inputs are mixed",
		AllMatches:         "it counts the matches of all selected lines",
		EndOfInput:         "each says which lines are wanted",
		WholeInputs:        "it needs all of an input, and one may be cut between shards",
		EarlierOutput:      "what parts two groups of lines depends on the shards before",
		InputsEnd:          "it needs input that has an end",
		FixedInputs:        "it needs the same input in the same order each time",
		NamedFiles:         "it reads the files that are named as they grow, all at once",
		LocalFiles:         "it needs files on a disk",
		OwnWaits:           "it is about waiting for live input, and not for other programs",
		Matches:            "it is about matches, and the selected lines have none",
		MatchesWithinLines: "it needs each match to lie within one line",
		NewlineEndsLines:   "a match can span newlines there anyway",
		OneReading:         "it is about live input, which cannot be read twice",
		PatternSelects:     "it is about the matches of the pattern, which related entries need not have",
		LinesAsText:        "it is a way to print lines as text",
		Replacements:       "it prints the changes that a template makes",
		LinesOfFile:        "it prints whole lines of a file, each once and up to its newline",
		ExactLetters:       "it counts the edits of letters as they are",
	}[p]
}
