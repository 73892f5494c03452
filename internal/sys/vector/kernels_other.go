//go:build (!amd64 && !arm64) || purego

package vector

import "bytes"

var levelNames = [...]string{portable: "portable"}

func best() tier { return portable }

func indexProbe(p *Probe, text []byte, n int) int     { return indexProbePortable(p, text, n) }
func indexSieve(s *Sieve, text []byte, n int) int     { return indexSievePortable(s, text, n) }
func countAndFindNUL(text []byte, c byte) (int, bool) { return countAndFindNULPortable(text, c) }
func lastIndexByte(text []byte, c byte) int           { return bytes.LastIndexByte(text, c) }
func replace(text []byte, from, to byte)              { replacePortable(text, from, to) }
