// Package conflict tells which options cannot go together. No option names another: each says
// which properties of a search it needs, and which it takes away.
package conflict

import "fmt"

// An Option is the name of a part of a search that can be asked for, such as "merge".
type Option string

// A Claim is what one option that is in use needs, and what it denies to all others.
type Claim struct {
	Option        Option
	Needs, Denies Property
}

// An Error tells that one option needs a property that another denies.
type Error struct {
	Option, Other Option
	Property      Property
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s cannot go with %s: %s", e.Option, e.Other, e.Property.Reason())
}

// Check returns the [*Error] of the first claim that cannot be met, if there is one.
func Check(claims []Claim) error {
	for i, claim := range claims {
		for j, other := range claims {
			if denied := claim.Needs & other.Denies; denied != 0 && i != j {
				return &Error{Option: claim.Option, Other: other.Option, Property: denied.first()}
			}
		}
	}
	return nil
}
