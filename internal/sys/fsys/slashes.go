package fsys

// A SlashKeeper is a filter of a walk that has a say in how paths are spelled.
type SlashKeeper interface {
	// KeepsSlashes reports whether the paths below a root have all the slashes at its end, and not just one.
	KeepsSlashes() bool
}
