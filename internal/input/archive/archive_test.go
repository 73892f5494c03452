package archive

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"testing"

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
		for m, err := range Members(KindOf(data), in) {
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
