package ripgrep

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A flag is one row of the table from which both parsing and help come. Its functions are bound to a [Command].
type flag struct {
	short    byte // 0 if it has no letter
	long     string
	alias    string // another long name, or nothing
	negation string // the long name that undoes it, or nothing
	arg      string // what help calls its value; empty if it takes none
	help     string

	// turn is called with true for a flag that takes no value, and with false for any negation.
	turn func(on bool)

	// take is called with the value, and is for any flag that can fail. The flag's name is put before its error.
	take func(value string) error
}

// toggle makes the turn function of a flag that is simply on or off.
func toggle(field *bool) func(bool) { return func(on bool) { *field = on } }

// set makes the turn function of a flag that stores a value. Its negation stores the zero value.
func set[T any](field *T, value T) func(bool) {
	return func(on bool) {
		var zero T
		*field = zero
		if on {
			*field = value
		}
	}
}

// parsed makes the take function of a flag whose last value holds.
func parsed[T any](field *T, parse func(string) (T, error)) func(string) error {
	return func(value string) (err error) {
		*field, err = parse(value)
		return err
	}
}

// optional is [parsed] for a field that is nil unless the flag is given.
func optional[T any](field **T, parse func(string) (T, error)) func(string) error {
	return func(value string) error {
		v, err := parse(value)
		*field = &v
		return err
	}
}

// listed is [parsed] for a flag whose values add up.
func listed[T any](field *[]T, parse func(string) (T, error)) func(string) error {
	return func(value string) error {
		v, err := parse(value)
		*field = append(*field, v)
		return err
	}
}

// anyBytes takes a value as it is, such as a path.
func anyBytes(value string) (string, error) { return value, nil }

// text takes a value that must be UTF-8.
func text(value string) (string, error) {
	if !utf8.ValidString(value) {
		return "", errors.New("value is not valid UTF-8")
	}
	return value, nil
}

// number takes one from 0 on. One that is too large for an int64 is as good as the largest.
func number(value string) (int64, error) {
	if _, err := text(value); err != nil {
		return 0, err
	}
	n, err := unsigned(value)
	if err != nil {
		return 0, fmt.Errorf("value is not a valid number: %w", err)
	}
	return int64(min(n, math.MaxInt64)), nil
}

func unsigned(value string) (uint64, error) {
	n, err := strconv.ParseUint(strings.TrimPrefix(value, "+"), 10, 64)
	switch {
	case value == "":
		return 0, errors.New("cannot parse integer from empty string")
	case errors.Is(err, strconv.ErrRange):
		return 0, errors.New("number too large to fit in target type")
	case err != nil:
		return 0, errors.New("invalid digit found in string")
	}
	return n, nil
}

// size takes a number of bytes, with K, M or G for powers of 1024.
func size(value string) (int64, error) {
	unit := strings.TrimLeft(value, "0123456789")
	shift, known := map[string]int{"": 0, "K": 10, "M": 20, "G": 30}[unit]
	if !known || unit == value {
		return 0, fmt.Errorf("invalid size: invalid format for size '%s', which should be a non-empty sequence of digits followed by an optional 'K', 'M' or 'G' suffix", value)
	}
	n, err := unsigned(strings.TrimSuffix(value, unit))
	switch {
	case err != nil:
		return 0, fmt.Errorf("invalid size: invalid integer found in size '%s': %w", value, err)
	case n > math.MaxUint64>>shift:
		return 0, fmt.Errorf("invalid size: size too big in '%s'", value)
	}
	return int64(min(n<<shift, math.MaxInt64)), nil
}

// choice returns what a value names.
func choice[T any](value string, choices map[string]T) (T, error) {
	chosen, ok := choices[value]
	if !ok {
		return chosen, fmt.Errorf("choice '%s' is unrecognized", value)
	}
	return chosen, nil
}
