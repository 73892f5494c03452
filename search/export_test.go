package search

// UseOutward has a matcher use its outward engine, if it has one, however short the text is.
func (m *Matcher) UseOutward() {
	m.addOutwardEngines()
	m.Reset(File)
}
