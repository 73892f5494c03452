package rg

import (
	"os"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/output"
)

// A label is how the output names the present input.
type label struct {
	dialect *Dialect
	opts    *output.Options

	name   []byte // escaped, and in its colour
	named  bool   // whether lines and counts have it
	target target
}

func (l *label) set(in *input.Input) {
	d := l.dialect
	name := in.Name
	if d.PathSeparator != nil {
		name = withSeparator(name, *d.PathSeparator)
	}
	l.name = append(l.name[:0], d.Colours.path...)
	if l.opts.Format.Escape {
		l.name = output.AppendEscaped(l.name, name)
	} else {
		l.name = append(l.name, name...)
	}
	l.name = append(l.name, d.Colours.off...)
	l.named = l.opts.NamesInput(in)
	if d.Links != nil {
		l.target = target{links: d.Links, escape: l.opts.Format.Escape}
		if name == in.Name { // ripgrep looks for the file by the name that it shows
			l.target.path = in.Path
		}
	}
}

func withSeparator(path string, separator byte) string {
	changed := []byte(path)
	for i, b := range changed {
		if os.IsPathSeparator(b) {
			changed[i] = separator
		}
	}
	return string(changed)
}

// print prints the name, as a link to the start of the input.
func (l *label) print(out *output.Buffer) {
	linked := l.target.open(out, 1, 1)
	l.printName(out)
	if linked {
		closeLink(out)
	}
}

func (l *label) printName(out *output.Buffer) {
	out.AddBytes(l.name)
	out.Markup += int64(len(l.dialect.Colours.path) + len(l.dialect.Colours.off))
}

// printBefore prints the name and then a separator, or a NUL if that is to end names.
func (l *label) printBefore(out *output.Buffer, separator string) {
	l.print(out)
	out.Add(l.after(separator))
}

func (l *label) after(separator string) string {
	if l.opts.Format.NullAfterName {
		return "\x00"
	}
	return separator
}
