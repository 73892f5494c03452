package stamp

import "errors"

// The reasons why a log's times cannot be read.
var (
	ErrNone      = errors.New("no timestamp in a known format")
	ErrNoneFits  = errors.New("no timestamp fits the layout")
	ErrNoField   = errors.New("no line has a time in the field")
	ErrAmbiguous = errors.New("the day and the month of its timestamps may be in either order")
)

// A Doubt is a reason why the time that was given to a line may be wrong.
type Doubt struct {
	Cause Cause
	text  string

	// Layouts has the one for each reading, if it is about the order of day and month.
	Layouts []Layout
}

// A Cause is a kind of doubt.
type Cause uint8

// The causes.
const (
	Unread       Cause = iota // a line starts with something like a timestamp that was not read
	FromMessage               // the time was taken from within the message
	UnknownZone               // a zone's name is unknown or ambiguous, or the times do not fit the zone
	GuessedField              // the time was taken from a field that may hold another
	SeveralDays               // the lines have no dates, and are not all of one day
	GuessedOrder              // the order of day and month is only likely
	OpenOrder                 // that order is not known, and decides whether the line is selected
	Unsettled                 // the timestamps were read but leave the time open, and no option would help
)

func (d *Doubt) Error() string { return d.text }

// Is makes a doubt that is [Doubt.Fatal] an [ErrAmbiguous].
func (d *Doubt) Is(target error) bool { return target == ErrAmbiguous && d.Fatal() }

// Fatal reports whether there is no likely answer, so that the search must end.
func (d *Doubt) Fatal() bool { return d.Cause == OpenOrder }

var (
	unread        = &Doubt{Cause: Unread, text: "its timestamp was not understood, so it has the time of the line above"}
	unreadDate    = &Doubt{Cause: Unread, text: "what stands next to its time may be a date, or a part of one, and was not understood"}
	numberAsDay   = &Doubt{Cause: Unread, text: "its date was taken for a day, a month and a year, but may be a number, a month and a day"}
	numberAsYear  = &Doubt{Cause: Unread, text: "the number after its time was taken for the year, though later lines have none"}
	maybeBody     = &Doubt{Cause: GuessedField, text: "its JSON was taken for a part of the message above, so it has that line's time"}
	aheadOfChange = &Doubt{Cause: UnknownZone, text: "there are times after the input's last change, so it may be in another zone, such as UTC"}
	eitherHour    = &Doubt{Cause: Unsettled, text: "its time came twice, as the clocks went back, and the order of the lines does not tell which is meant"}
	maybeNextYear = &Doubt{Cause: Unsettled, text: "the dates have no year and jump by months, so the lines before this one may be in the wrong year"}
	severalYears  = &Doubt{Cause: Unsettled, text: "the dates have no year and seem to cover several, which were all taken for the last; only a plain file has its years counted"}
	longBatch     = &Doubt{Cause: Unsettled, text: "it is a batch of more than 8 MiB, and the times of the events after that were not read"}
	fromMessage   = &Doubt{Cause: FromMessage, text: "the time was taken from within the message"}
)
