//go:build (!amd64 && !arm64) || purego

package vector

func markQuotes(marks, text []byte) { markQuotesPortable(marks, text) }
