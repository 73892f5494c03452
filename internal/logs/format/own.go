package format

// Own returns what makes the user's own formats: one for a template of nginx or Apache, and one for a
// regular expression in Perl's syntax that has named groups. Either may be empty.
func Own(template, regex string) (own []func() Format, _ error) {
	if template != "" {
		t, err := parseTemplate(template)
		if err != nil {
			return nil, err
		}
		own = append(own, t.newFormat)
	}
	if regex != "" {
		r, err := compileRegex(regex)
		if err != nil {
			return nil, err
		}
		own = append(own, r.newFormat)
	}
	return own, nil
}
