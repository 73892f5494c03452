package archive

import (
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/magic"
)

// A Format is a kind of archive.
type Format struct {
	name  string
	marks []string
	is    func(head []byte) bool // for a format whose marks do not tell

	// read is nil for a format that is only known, so that it is not taken for text without a match.
	read func(in *input.Input, visit visitor) error
}

var formats = [...]Format{
	{name: "zip", marks: []string{zipMark, emptyZipMark, splitZipMark + zipMark, "PK00" + zipMark}, read: readZip},
	{name: "tar", is: isTar, read: readTar},
	{name: "ar", marks: []string{arMark}, read: readAr},
	{name: "cpio", is: isCpio, read: readCpio},
	{name: "rpm", marks: []string{rpmMark}, read: readRPM},

	{name: "7z", marks: []string{"7z\xbc\xaf\x27\x1c"}},
	{name: "RAR", marks: []string{"Rar!\x1a\x07"}},
	{name: "cabinet", marks: []string{"MSCF\x00\x00\x00\x00"}},
	{name: "xar", marks: []string{"xar!\x00\x1c"}},
	{name: "thin ar", marks: []string{"!<thin>\n"}},
	{name: "SquashFS", marks: []string{"hsqs????????????????????????\x04\x00"}},
}

// The formats of an archive behind something else. A file shows a zip archive by its end. A
// stream is suspected of one if it starts as a program does.
var (
	behindScript  = Format{name: "script", read: readScript}
	zipBehindStub = Format{name: "zip", read: readZip}
	program       = Format{name: "zip", marks: []string{"#!", "MZ", "\x7fELF"}, read: readProgram}
)

// MayBeStub reports whether an input of this format may turn out to be only a [Stub].
func (f *Format) MayBeStub() bool { return f == &program }

// FormatOf returns the format of an archive that starts with head, or nil.
func FormatOf(head []byte) *Format {
	for i := range formats {
		if f := &formats[i]; magic.Has(head, f.marks...) || f.is != nil && f.is(head) {
			return f
		}
	}
	return nil
}

// Behind returns the format of an archive that does not come first, or nil. For a file, that
// rests on what [EndsWithZip] has said of it.
func Behind(head []byte, isFile, endsWithZip bool) *Format {
	switch script := scriptSize(head); {
	case isFile && endsWithZip && (script == 0 || magic.Has(head[script:], zipMark)):
		return &zipBehindStub
	case script > 0: // a zip archive near its end may be a member of another
		return &behindScript
	case !isFile && magic.Has(head, program.marks...):
		return &program
	}
	return nil
}

// MayBegin reports whether head is too short to tell, and looks like the start of an archive.
func MayBegin(head []byte) bool {
	if FormatOf(head) != nil {
		return false
	}
	for i := range formats {
		if magic.Begins(head, formats[i].marks...) {
			return true
		}
	}
	return magic.Begins(head, program.marks...) || mayBeginTar(head) || mayBeginCpio(head)
}
