package partial

import (
	"crypto/sha256"
	"fmt"
	"hash"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/wire"
)

// Facts tell one search from another. One that a flag gives has that flag's name, such as "--where". What is not
// so has no fact. Names and values are part of the format, as shards of different releases compare them.
type Facts map[string][]string

// MaxFacts is the most that one [Facts] may have.
const MaxFacts = 1 << 9

// The names of the facts that more than one package knows.
const (
	FactReport       = "report"
	FactFiles        = "files"
	FactPattern      = "pattern"
	FactPatternFlags = "flags of the pattern"
	FactLocale       = "locale"
	FactLogZone      = "zone of the logs"
	FactLocalZone    = "local zone"

	// FactChanged is when the files were last changed. Copies may well differ in that, which matters only to a shard that has
	// FactDatedByChange, and then seldom. So it gives a warning, and no error.
	FactChanged       = "times of change"
	FactDatedByChange = "dated by change"

	// FactInnerFilters has those that pick the members of archives, or the files that are converted.
	FactInnerFilters = "filters for --archives or --pre"

	FactRows     = "--top"
	FactJSON     = "--json"
	FactColour   = "--color"
	FactFields   = "--fields"
	FactTerms    = "--calc"
	FactNullData = "--null-data"
	FactRaw      = "--binary"
	FactNames    = "--with-filename"
	FactNumbers  = "--line-number"
)

// Set gives a fact its values, if there are any.
func (f Facts) Set(name string, values ...string) {
	if len(values) > 0 {
		f[name] = values
	}
}

// SetIf gives a fact, which may have no values, if it is so.
func (f Facts) SetIf(so bool, name string, values ...string) {
	if so {
		f[name] = values
	}
}

// SetText gives a fact unless its text is empty.
func (f Facts) SetText(name, text string) { f.SetIf(text != "", name, text) }

// SetNumber gives a fact unless its number is zero.
func (f Facts) SetNumber(name string, n int64) { f.SetIf(n != 0, name, strconv.FormatInt(n, 10)) }

// SetTime gives a fact unless its time is zero. It is the same in any zone.
func (f Facts) SetTime(name string, t time.Time) {
	f.SetIf(!t.IsZero(), name, t.UTC().Format(time.RFC3339Nano))
}

// SetList is Set for values that are only compared. If they are long, a digest stands for them.
func (f Facts) SetList(name string, values ...string) {
	const long = 1 << 10
	var (
		all  Digest
		size int
	)
	for _, value := range values {
		all.Add(value, 0)
		size += len(value) + 1
	}
	if size > long {
		values = []string{fmt.Sprintf("a list of %d, with the digest %s", len(values), &all)}
	}
	f.Set(name, values...)
}

// Has reports whether there is a fact.
func (f Facts) Has(name string) bool {
	_, found := f[name]
	return found
}

// Agree reports whether others have the same values for a fact, or lack it too.
func (f Facts) Agree(others Facts, name string) bool {
	return f.Has(name) == others.Has(name) && slices.Equal(f[name], others[name])
}

// Spell returns a fact, or its absence, as a message has it.
func (f Facts) Spell(name string) string {
	if !f.Has(name) {
		return "no " + name
	}
	words := []string{name}
	if !strings.HasPrefix(name, "-") {
		words[0] = "the " + name
	}
	for _, value := range f[name] {
		words = append(words, "'"+value+"'")
	}
	return strings.Join(words, " ")
}

// Text returns the first value of a fact, or nothing.
func (f Facts) Text(name string) string {
	if len(f[name]) == 0 {
		return ""
	}
	return f[name][0]
}

// Number returns that of a fact, or zero unless it has a positive one.
func (f Facts) Number(name string) int64 { return parseCount([]byte(f.Text(name)), 63) }

func (f Facts) append(record []byte) []byte {
	record = wire.AppendCount(record, int64(len(f)))
	for _, name := range slices.Sorted(maps.Keys(f)) {
		record = wire.AppendCount(wire.AppendText(record, name), int64(len(f[name])))
		for _, value := range f[name] {
			record = wire.AppendText(record, value)
		}
	}
	return record
}

func readFacts(r *wire.Reader) Facts {
	const mostValues = 1<<10 + 1
	f := make(Facts)
	for range r.Count(MaxFacts) {
		name := string(r.Text())
		f[name] = nil
		for range r.Count(mostValues) {
			f[name] = append(f[name], string(r.Text()))
		}
	}
	return f
}

// A Digest stands for a list of texts, each with a number. The zero Digest is that of none.
type Digest struct {
	hash  hash.Hash
	entry []byte
}

// Add takes the next text.
func (d *Digest) Add(text string, n int64) {
	if d.hash == nil {
		d.hash = sha256.New()
	}
	d.entry = wire.AppendCount(wire.AppendText(d.entry[:0], text), n)
	d.hash.Write(d.entry)
}

func (d *Digest) String() string {
	const size = 8
	sum := make([]byte, size)
	if d.hash != nil {
		copy(sum, d.hash.Sum(nil))
	}
	return fmt.Sprintf("%x", sum)
}
