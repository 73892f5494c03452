//go:build (!amd64 && !arm64) || purego

package vector

func markQuotes(marks, text []byte) { markQuotesPortable(marks, text) }

func nextOf(text []byte, from int, a, b, c byte) int { return nextOfPortable(text, from, a, b, c) }
