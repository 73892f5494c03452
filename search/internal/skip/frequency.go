package skip

// commonFirst ranks the bytes of source code, logs and English prose, roughly.
// A wrong guess costs speed, never a match, and [Throttle] bounds the cost.
const commonFirst = " et0isarno1_2cdlu\nmp.:-f3\th4g5689b7,/=v\"ESTARICN()ODLPwykx;M*FU[]GBH>V{}'#XW<K&Yq+zj\\|Q@!%Z?J$`~^\r"

// frequency estimates the share of a text that each byte makes up.
var frequency = func() (f [256]float64) {
	for c := range f {
		switch {
		case c >= 0xc2 && c < 0xf0:
			// A pattern with a UTF-8 lead byte is meant for text in
			// that script, where every character starts with one of a few.
			f[c] = 0.1
		case c >= 0x80 && c < 0xc0:
			f[c] = 0.012
		default:
			f[c] = 0.0001
		}
	}
	share := 0.05
	for _, c := range []byte(commonFirst) {
		f[c] = share
		share *= 0.945
	}
	f[' '] = 0.12
	return f
}()
