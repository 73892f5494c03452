package vector

import "bytes"

func indexProbePortable(p *Probe, text []byte, n int) int {
	rarest := text[p.offset[0]:][:n]
	for i := 0; i < n; i++ {
		skipped := bytes.IndexByte(rarest[i:], p.value[0])
		if skipped < 0 {
			break
		}
		i += skipped
		k := 1
		for k < ProbeWidth && text[i+p.offset[k]] == p.value[k] {
			k++
		}
		if k == ProbeWidth {
			return i
		}
	}
	return n
}

func indexSievePortable(s *Sieve, text []byte, n int) int {
	for i, c := range text[s.offset[0]:][:n] {
		if s.fit[0][c] != 0 && s.Buckets(text, i) != 0 {
			return i
		}
	}
	return n
}

func countAndFindNULPortable(text []byte, c byte) (count int, nul bool) {
	return bytes.Count(text, []byte{c}), bytes.IndexByte(text, 0) >= 0
}

func replacePortable(text []byte, from, to byte) {
	for i, c := range text {
		if c == from {
			text[i] = to
		}
	}
}
