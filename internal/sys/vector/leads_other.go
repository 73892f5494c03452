//go:build !amd64 || purego

package vector

// follow has no version for NEON, as the marks already spare it a look at each byte.
func follow(at *Lead, text, marks []byte, i int, notes []Note) (last *Lead, end, noted int) {
	return followPortable(at, text, marks, i, notes)
}
