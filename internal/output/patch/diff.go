package patch

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// A diff makes the hunks of one file from its changes, which come in order.
type diff struct {
	context int64
	escape  bool // whether control characters are shown, for a terminal

	file  text
	hunks spool.Spool // that are finished
	shift int64       // the lines that those add, less the lines that they remove
	err   error       // of a spool

	// The hunk under way.
	body     spool.Spool
	added    spool.Spool // lines that go after those that are removed, and the next change may remove more
	start    int64       // the number of lines before it
	end      blocks.Position
	newLines int64

	scratch []byte
}

// reset lets go of the hunks and the file.
func (d *diff) reset() {
	d.hunks.Reset()
	d.body.Reset()
	d.added.Reset()
	d.file.Show(nil)
	d.shift = 0
	d.err = nil
}

// failure returns why the hunks cannot be used, or nil.
func (d *diff) failure() error { return cmp.Or(d.err, d.file.Err()) }

// replace takes a change of the lines between a position and an offset. Those that stay the same at both its ends are context.
func (d *diff) replace(from blocks.Position, to int64, after passage) {
	before := passage{&d.file, from.Offset, to}
	for !before.isEmpty() && !after.isEmpty() {
		was, is := before.firstLine(), after.firstLine()
		if !was.equals(is) {
			break
		}
		before.from = was.to
		after.from = is.to
		from.Line++
	}
	for !before.isEmpty() && !after.isEmpty() {
		was, is := before.lastLine(), after.lastLine()
		if !was.equals(is) {
			break
		}
		before.to = was.from
		after.to = is.from
	}
	if before.isEmpty() && after.isEmpty() {
		return
	}
	d.goTo(blocks.Position{Offset: before.from, Line: from.Line})
	d.end.Line += d.writeLines(&d.body, '-', before)
	d.end.Offset = before.to
	d.newLines += d.writeLines(&d.added, '+', after)
}

// goTo has the hunk under way reach a position, or else starts another.
func (d *diff) goTo(change blocks.Position) {
	if gap := change.Line - d.end.Line; gap-d.context > d.context {
		d.endHunk()
	}
	if !d.underWay() {
		d.end = change
		for range min(d.context, change.Line) {
			d.end = blocks.Position{Offset: d.file.lineBefore(d.end.Offset), Line: d.end.Line - 1}
		}
		d.start = d.end.Line
		d.newLines = 0
	}
	if change.Offset > d.end.Offset {
		d.keepUpTo(change.Offset)
	}
}

func (d *diff) underWay() bool { return d.body.Len()+d.added.Len() > 0 }

// keepUpTo adds the lines before an offset as context.
func (d *diff) keepUpTo(offset int64) {
	d.move(&d.body, &d.added)
	kept := d.writeLines(&d.body, ' ', passage{&d.file, d.end.Offset, offset})
	d.end = blocks.Position{Offset: offset, Line: d.end.Line + kept}
	d.newLines += kept
}

// endHunk finishes the one under way, if any.
func (d *diff) endHunk() {
	if !d.underWay() {
		return
	}
	end := d.end.Offset
	for lines := int64(0); lines < d.context && end < d.file.Len(); lines++ {
		end = d.file.nextLine(end)
	}
	d.keepUpTo(end)
	oldLines := d.end.Line - d.start
	d.scratch = appendRange(append(d.scratch[:0], "@@ -"...), d.start, oldLines)
	d.scratch = appendRange(append(d.scratch, " +"...), d.start+d.shift, d.newLines)
	d.scratch = append(d.scratch, " @@\n"...)
	d.write(&d.hunks, d.scratch)
	d.move(&d.hunks, &d.body)
	d.shift += d.newLines - oldLines
}

// appendRange appends that of some lines that come after so many others.
func appendRange(buf []byte, before, lines int64) []byte {
	switch lines {
	case 0:
		return fmt.Appendf(buf, "%d,0", before)
	case 1:
		return fmt.Appendf(buf, "%d", before+1)
	default:
		return fmt.Appendf(buf, "%d,%d", before+1, lines)
	}
}

// writeLines writes each line after a mark, and returns their number.
func (d *diff) writeLines(to *spool.Spool, mark byte, p passage) (lines int64) {
	midLine := false
	for part := p.part(p.from, p.to); len(part) > 0 && d.err == nil; part = p.part(p.from, p.to) {
		d.scratch = d.scratch[:0]
		if !midLine {
			d.scratch = append(d.scratch, mark)
			lines++
		}
		end := bytes.IndexByte(part, '\n')
		midLine = end < 0
		if !midLine {
			part = part[:end+1]
		}
		d.scratch = d.appendText(d.scratch, part)
		d.write(to, d.scratch)
		p.from += int64(len(part))
	}
	if midLine {
		d.write(to, []byte("\n\\ No newline at end of file\n"))
	}
	return lines
}

// appendText appends some of one line.
func (d *diff) appendText(buf, part []byte) []byte {
	if !d.escape {
		return append(buf, part...)
	}
	shown, ends := bytes.CutSuffix(part, []byte("\n"))
	if ends {
		shown = bytes.TrimSuffix(shown, []byte("\r"))
	}
	return append(output.AppendEscaped(buf, string(shown)), part[len(shown):]...)
}

func (d *diff) write(to *spool.Spool, text []byte) {
	if d.err == nil {
		_, d.err = to.Write(text)
	}
}

// move appends all of one spool to another, and empties it.
func (d *diff) move(to, from *spool.Spool) {
	d.scratch = slices.Grow(d.scratch[:0], int(min(from.Len(), partSize)))
	for at := int64(0); at < from.Len() && d.err == nil; at += partSize {
		part := d.scratch[:min(partSize, from.Len()-at)]
		_, d.err = from.ReadAt(part, at)
		d.write(to, part)
	}
	from.Reset()
}
