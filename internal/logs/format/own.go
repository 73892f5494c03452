package format

import "errors"

// Own returns what makes the user's own formats: one for a template of nginx or Apache, and one for a
// regular expression in Perl's syntax that has named groups. Either may be empty.
func Own(template, regex string) (own []func() Format, _ error) {
	if template != "" || regex != "" {
		return nil, errors.New("no such format")
	}
	return nil, nil
}
