//go:build !unix

package index

func hasHardLinks(string) bool { return true }
