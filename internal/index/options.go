package index

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"hash/fnv"
	"io"
	"runtime/debug"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/input/decode"
)

// A Decoding stands for the options by which bytes become text. It is [store.Record.Decoding].
type Decoding uint32

// Its bits. Those above them are a checksum of the name of an encoding.
const (
	decompresses Decoding = 1 << iota
	obeysMarks
	guessesUTF16
	splitsAtCR
	stripsANSI
	hasEncoding
	opensArchives
	decodingBits = iota
)

// DecodingOf returns the decoding for some options.
func DecodingOf(o *decode.Options) (d Decoding) {
	for i, set := range [decodingBits]bool{o.Decompress, o.Marks, o.GuessUTF16, o.SplitAtCR, o.StripANSI, o.Encoding != nil, o.Archives} {
		if set {
			d |= 1 << i
		}
	}
	if name, ok := o.Encoding.(fmt.Stringer); ok {
		d |= Decoding(crc32.ChecksumIEEE([]byte(name.String()))) << decodingBits
	}
	return d
}

// Gives reports whether the decoding makes of a file the text that its record tells of.
func (d Decoding) Gives(r *store.Record) bool {
	was := Decoding(r.Decoding)
	if r.Traits&store.Archive == 0 {
		d &^= opensArchives
		was &^= opensArchives
	}
	// What needed no decoding needs none with fewer options either.
	return d == was || r.Kind == store.Plain && r.Mark == 0 && d&^was == 0
}

// TimeOptions say how timestamps are read. They are those of a [stage.Query].
type TimeOptions struct {
	Zone              *time.Location // nil for the local one
	Layout, TimeField string
	Format, Parse     string
}

// Sum returns [store.Record.TimeOptions]. It covers the version of sgrep, as another may read a timestamp in another way.
func (o *TimeOptions) Sum() uint64 {
	sum := fnv.New64a()
	fmt.Fprintf(sum, "%q %q %q\n", ModuleVersion(), o.Layout, o.TimeField)
	if o.TimeField != "" {
		fmt.Fprintf(sum, "%q %q\n", o.Format, o.Parse)
	}
	zone := cmp.Or(o.Zone, time.Local)
	fmt.Fprintln(sum, zone, zone == time.Local)
	writeRules(sum, zone)
	writeRules(sum, time.Local) // which says what the name of a zone means
	return sum.Sum64()
}

// writeRules writes the offsets of a zone for the years that a log may be from.
func writeRules(w io.Writer, zone *time.Location) {
	for t := time.Unix(0, 0).In(zone); !t.IsZero() && t.Year() < 2070; _, t = t.ZoneBounds() {
		name, offset := t.Zone()
		fmt.Fprintln(w, t.Unix(), name, offset)
	}
}

// ModuleVersion returns that of sgrep, which may be a dependency of the program.
func ModuleVersion() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return ""
	}
	for _, module := range info.Deps {
		if strings.HasSuffix(module.Path, "/sgrep") {
			return module.Version
		}
	}
	return info.Main.Version
}
