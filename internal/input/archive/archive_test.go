package archive

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/inputtest"
)

func TestMembersInheritWhatIsKnownOfTheirArchive(t *testing.T) {
	var tarred, zipped bytes.Buffer
	tw, zw := tar.NewWriter(&tarred), zip.NewWriter(&zipped)
	inputtest.Must(t, tw.WriteHeader(&tar.Header{Name: "d/m", Size: 4}))
	member, err := zw.Create("d/m")
	inputtest.Must(t, err)
	_, err = io.WriteString(io.MultiWriter(tw, member), "text")
	inputtest.Must(t, errors.Join(err, tw.Close(), zw.Close()))

	// A zip archive is copied before its first member is read, so that member never waits.
	for wantPace, data := range map[input.Pace][]byte{input.Live: tarred.Bytes(), input.Ready: zipped.Bytes()} {
		in := &input.Input{ReadCloser: io.NopCloser(bytes.NewReader(data)), Name: "a", Pace: input.Live, Depth: 1}
		members := 0
		for m, err := range FormatOf(data).Members(in) {
			inputtest.Must(t, err)
			text, err := io.ReadAll(m)
			if string(text) != "text" || err != nil || m.Name != "a!d/m" || m.Size != 4 || m.Pace != wantPace || m.Depth != 2 {
				t.Errorf("%+v has %q, %v", m, text, err)
			}
			members++
		}
		if members != 1 {
			t.Errorf("%d members", members)
		}
	}
}

// list returns each member as its name, an equals sign and its content, and then any error.
func list(data string, pace input.Pace) (members []string, _ error) {
	format := FormatOf([]byte(data))
	if format == nil {
		format = Behind([]byte(data), false, false)
	}
	if format == nil {
		return nil, errors.New("no archive")
	}
	in := &input.Input{ReadCloser: io.NopCloser(iotest.HalfReader(strings.NewReader(data))), Pace: pace}
	for m, err := range format.Members(in) {
		if err != nil || m.Err != nil {
			return members, errors.Join(err, m.Err)
		}
		if m.Kind == HardLink {
			members = append(members, m.Path+">"+m.Target)
			continue
		}
		text, err := io.ReadAll(io.LimitReader(m, 1<<20))
		if err != nil || len(text) == 1<<20 {
			return members, errors.Join(err, errors.New("not read to its end"))
		}
		members = append(members, m.Path+"="+string(text))
	}
	return members, nil
}

func zipOf(t testing.TB, headers ...zip.FileHeader) string {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for _, h := range headers {
		member, err := w.CreateHeader(&h)
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(member, "text")
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func arMember(name, content string) string {
	return fmt.Sprintf("%-16s%-32s%-10d`\n%s", name, "0", len(content), content) + strings.Repeat("\n", len(content)%2)
}

func cpioMember(name string, inode, links int, content string) string {
	pad := func(s string) string { return s + strings.Repeat("\x00", -len(s)&3) }
	return pad(fmt.Sprintf("070701%08x%08x%016x%08x%08x%08x%032x%08x%08x%s\x00", inode, 0o100644, 0, links, 0, len(content), 0, len(name)+1, 0, name)) + pad(content)
}

// examples has forms that the programs at hand do not write, and their members.
func examples(t testing.TB) map[string][]string {
	unicodePath := binary.LittleEndian.AppendUint32([]byte("\x75\x70\x07\x00\x01"), crc32.ChecksumIEEE([]byte("\xa6")))
	plain := zipOf(t, zip.FileHeader{Name: "m"})
	cpio := cpioMember("a", 1, 2, "") + cpioMember("b", 1, 2, "text") + cpioMember("c", 2, 2, "") + cpioMember(cpioEnd, 0, 1, "")
	emptyHeader := rpmHeaderMark + strings.Repeat("\x00", 12)
	return map[string][]string{
		zipOf(t, zip.FileHeader{Name: "m\x82nu", NonUTF8: true}, zip.FileHeader{Name: "ménu", NonUTF8: true}): {"ménu=text", "ménu=text"},
		zipOf(t, zip.FileHeader{Name: "\xa6", NonUTF8: true, Extra: append(unicodePath, "ж"...)}):             {"ж=text"},
		zipOf(t, zip.FileHeader{Name: `dir\m`}):                                                               {"dir/m=text"},

		"#!/bin/sh\nPK":                      {"=#!/bin/sh\nPK"},
		"#!/bin/sh\n" + plain:                {"=#!/bin/sh\n", "=" + plain},
		"#!/bin/sh\nexit;" + plain:           {"=#!/bin/sh\nexit;", "m=text"},
		"MZ PK\x03\x04\x14\x00 only":         {"=MZ PK\x03\x04\x14\x00 only"},
		"MZ PK\x03\x04\x14\x00 and " + plain: {"=MZ PK\x03\x04\x14\x00 and ", "m=text"},

		arMark + arMember("#1/12", "__.SYMDEF\x00\x00\x00...") + arMember("#1/8", "a b.o\x00\x00\x00text") + arMember("c", "x"): {"a b.o=text", "c=x"},
		arMark + arMember("/", "") + arMember("//", "long.obj\x00") + arMember("/0", "text"):                                    {"long.obj=text"},

		cpio + "\x00\x00" + cpio + "\x00more":                                   {"b=text", "a>b", "c=", "b=text", "a>b", "c=", "=more"},
		rpmMark + strings.Repeat("\x00", 92) + emptyHeader + emptyHeader + cpio: {"b=text", "a>b", "c="},
	}
}

func TestFormsOfOtherSystems(t *testing.T) {
	for data, want := range examples(t) {
		for _, pace := range []input.Pace{input.Ready, input.Live} {
			if got, err := list(data, pace); !slices.Equal(got, want) || err != nil {
				t.Errorf("%.40q: got %q, %v, want %q", data, got, err, want)
			}
		}
		for size := 1; size < len(data) && FormatOf([]byte(data)) != nil && FormatOf([]byte(data[:size])) == nil; size++ {
			if !MayBegin([]byte(data[:size])) {
				t.Errorf("a live %.40q is taken for text after %d bytes", data, size)
			}
		}
	}
}

func TestArchiveThatIsCutIsAnError(t *testing.T) {
	for _, data := range []string{
		zipOf(t, zip.FileHeader{Name: "m"}),
		arMark + arMember("m", "text"),
		cpioMember("m", 1, 1, "text") + cpioMember(cpioEnd, 0, 1, ""),
	} {
		for size := len(arMark) + 1; size < len(data); size++ {
			if got, err := list(data[:size], input.Ready); err == nil {
				t.Errorf("%.10q, cut at %d of %d: got %q", data, size, len(data), got)
			}
		}
	}
}

func TestTextIsNoArchive(t *testing.T) {
	for _, text := range []string{"070701 is a number\n", "070707" + strings.Repeat("1", 200), "!<arch> is a mark", "hsqs" + strings.Repeat(" ", 40), strings.Repeat("\x00", 2000)} {
		if format := FormatOf([]byte(text)); format != nil {
			t.Errorf("%.20q is taken for %s", text, format.name)
		}
	}
}

// FuzzMembers checks that nothing makes a reader panic, and that the members do not depend on the pace.
func FuzzMembers(f *testing.F) {
	for data := range examples(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data string) {
		ready, readyErr := list(data, input.Ready)
		live, liveErr := list(data, input.Live)
		if !slices.Equal(ready, live) || (readyErr == nil) != (liveErr == nil) {
			t.Errorf("%q, %v, and live %q, %v", ready, readyErr, live, liveErr)
		}
	})
}
