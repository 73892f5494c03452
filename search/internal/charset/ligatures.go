package charset

// A Ligature is one character for several letters.
type Ligature struct {
	Char    rune
	Letters string // without accents
}

// ligatures are those that Unicode divides into Latin or Armenian letters, and æ and œ. A capital
// one at the start of a word stands for a capital and a small letter, so that has a second row.
var ligatures = [...]Ligature{
	{'ﬀ', "ff"}, {'ﬁ', "fi"}, {'ﬂ', "fl"}, {'ﬃ', "ffi"}, {'ﬄ', "ffl"}, {'ﬅ', "st"}, {'ﬆ', "st"},
	{'Æ', "AE"}, {'Æ', "Ae"}, {'æ', "ae"}, {'Œ', "OE"}, {'Œ', "Oe"}, {'œ', "oe"}, {'Ĳ', "IJ"}, {'ĳ', "ij"},
	{'Ǆ', "DZ"}, {'ǅ', "Dz"}, {'ǆ', "dz"}, {'Ǳ', "DZ"}, {'ǲ', "Dz"}, {'ǳ', "dz"},
	{'Ǉ', "LJ"}, {'ǈ', "Lj"}, {'ǉ', "lj"}, {'Ǌ', "NJ"}, {'ǋ', "Nj"}, {'ǌ', "nj"},
	{'և', "եւ"}, {'ﬓ', "մն"}, {'ﬔ', "մե"}, {'ﬕ', "մի"}, {'ﬖ', "վն"}, {'ﬗ', "մխ"},
}

// Ligatures returns them all. The list must not be changed.
func Ligatures() []Ligature { return ligatures[:] }
