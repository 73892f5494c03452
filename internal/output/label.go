package output

import (
	"math"
	"strconv"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// A lineKind is what a line is printed for.
type lineKind uint8

const (
	selectedLine lineKind = iota
	contextLine
	functionLine // context that starts the function of the lines after it
)

func kindOf(line *delivery.Line) lineKind {
	switch {
	case line.Selected:
		return selectedLine
	case line.Function:
		return functionLine
	}
	return contextLine
}

// marks are what follows a name or a number, by the kind of the line.
var marks = [...]string{selectedLine: ":", contextLine: "-", functionLine: "="}

// A label is how the output names one input.
type label struct {
	plain    string
	name     []byte               // escaped, and in its colour
	prefixes [functionLine][]byte // by kind: what starts each line, or nothing if lines are not named
	link     link
	heading  bool // whether the name goes above the lines, in place of the prefixes
	width    int  // of numbers
}

// NamesInput reports whether the lines of an input are printed with its name.
func (o *Options) NamesInput(in *input.Input) bool {
	return o.Names == Always || o.Names == Auto && !in.Operand
}

func (l *label) set(in *input.Input, opts *Options) {
	f := &opts.Format
	l.plain = in.Name
	if f.Syntax == JSON {
		l.name = EscapeAll.AppendData(l.name[:0], []byte(in.Name), nil)
		return
	}

	l.setName(in, f)
	named := opts.NamesInput(in)
	l.heading = named && f.Heading
	for kind, mark := range marks[:functionLine] {
		prefix := l.prefixes[kind][:0]
		switch {
		case !named:
		case f.NullAfterName:
			prefix = append(append(prefix, l.name...), 0)
		case f.Palette.separator.on == "": // the usual case, which must be cheap for each file of a tree
			prefix = append(append(prefix, l.name...), mark[0])
		default:
			prefix = f.Palette.separator.wrap(append(prefix, l.name...), mark)
		}
		l.prefixes[kind] = prefix
	}
	if f.AlignTabs {
		l.width = numberWidth(in, f)
	}
}

// appendFunctionPrefix appends what starts the line of a function. Few searches have any, so it is not kept.
func (l *label) appendFunctionPrefix(buf []byte, f *Format) []byte {
	if context := l.prefixes[contextLine]; len(context) == 0 || f.NullAfterName {
		return append(buf, context...)
	}
	return f.Palette.separator.wrap(append(buf, l.name...), marks[functionLine])
}

// setName is enough for [label.printName], but in JSON.
func (l *label) setName(in *input.Input, f *Format) {
	switch colour := &f.Palette.name; {
	case f.Escape:
		l.name = append(AppendEscaped(append(l.name[:0], colour.on...), in.Name), colour.off...)
	case colour.on == "":
		l.name = append(l.name[:0], in.Name...)
	default:
		l.name = colour.wrap(l.name[:0], in.Name)
	}
	l.link.set(f.Links, in.Path)
}

// numberWidth returns the digits of the largest offset or line number that an input may have.
func numberWidth(in *input.Input, f *Format) int {
	largest := uint64(math.MaxInt64)
	if in.Info != nil && in.Info.Mode().IsRegular() {
		largest = uint64(in.Info.Size())
	}
	if f.Numbers {
		largest++ // as many lines as bytes, and an empty one
	}
	return len(strconv.FormatUint(largest, 10))
}

// printName prints the name as a line of its own.
func (l *label) printName(b *Buffer, f *Format) {
	l.link.open(b, 1, 1)
	b.AddBytes(l.name)
	l.link.close(b)
	if f.NullAfterName {
		b.AddByte(0)
	} else {
		b.AddByte('\n')
	}
}
