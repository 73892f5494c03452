package vector

import "bytes"

func indexProbePortable(p *Probe, text []byte, n int) int {
	rarest := text[p.Offset[0]:][:n]
	for i := 0; i < n; i++ {
		skipped := bytes.IndexByte(rarest[i:], p.Byte[0])
		if skipped < 0 {
			break
		}
		i += skipped
		if text[i+p.Offset[1]] == p.Byte[1] && text[i+p.Offset[2]] == p.Byte[2] && text[i+p.Offset[3]] == p.Byte[3] {
			return i
		}
	}
	return n
}

func indexSievePortable(s *Sieve, text []byte, n int) int {
	for i, c := range text[s.Offset[0]:][:n] {
		if s.Low[0][c&15]&s.High[0][c>>4] != 0 && s.Buckets(text, i) != 0 {
			return i
		}
	}
	return n
}

func surveyPortable(text []byte, c byte) (count int, nul bool) {
	return bytes.Count(text, []byte{c}), bytes.IndexByte(text, 0) >= 0
}

func replacePortable(text []byte, from, to byte) {
	for i, c := range text {
		if c == from {
			text[i] = to
		}
	}
}
