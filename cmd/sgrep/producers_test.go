//go:build linux

package main

import (
	"strings"
	"testing"
)

// runScript runs a script in a directory, with the environment of [command].
func runScript(t *testing.T, dir, script string) outcome {
	cmd := command(t, "sh", "-ec", script)
	cmd.Dir = dir
	cmd.Env = append(cmd.Env, "HOME="+dir)
	return outcomeOf(cmd)
}

// A producerCase has real programs make an input, and searches it.
type producerCase struct {
	name     string
	programs string
	make     string // with the files d/a.log and d/b.txt at hand
	search   string
	want     outcome // its stderr is a part of the message
}

func (c producerCase) run(t *testing.T) {
	t.Parallel()
	for program := range strings.FieldsSeq(c.programs) {
		needs(t, program)
	}
	dir := t.TempDir()
	writeFile(t, dir+"/d/a.log", "one\nneedle\n"+strings.Repeat("so that it compresses\n", 20))
	writeFile(t, dir+"/d/b.txt", "none\n")
	if made := runScript(t, dir, c.make); made.status != 0 {
		t.Fatalf("making it: %v", made)
	}
	got := runScript(t, dir, c.search)
	if !got.sameAnswer(c.want) || !strings.Contains(got.stderr, c.want.stderr) || c.want.stderr == "" && got.stderr != "" {
		t.Errorf("got %v\nwant %v", got, c.want)
	}
}

const rpmSpec = `Name: p
Version: 1
Release: 1
Summary: s
License: MIT
BuildArch: noarch
%description
%install
cp -r $HOME/d %{buildroot}/
%files
/d`

func TestArchivesOfRealPrograms(t *testing.T) {
	const (
		find   = "sgrep --archives -n --include='*.log' needle x"
		piped  = "cat x | sgrep --archives -n --label=x needle"
		script = "printf '#!/bin/sh\\necho needle\\n' > s; zip -qr z.zip d; cat s z.zip > x"
	)
	found := outcome{stdout: "x!d/a.log:2:needle\n"}
	behindScript := outcome{stdout: "x:2:echo needle\n" + found.stdout}
	cases := []producerCase{
		{"zip by any name", "zip", "zip -qr x.docx d; mv x.docx x", find, found},
		{"zip of a pipe", "zip", "cat d/a.log | zip -q x.zip -", "sgrep --archives needle x.zip", outcome{stdout: "x.zip!-:needle\n"}},
		{"zip into a pipe", "zip", "zip -qr - d | cat > x", find, found},
		{"zip64", "zip", "zip -qr -fz x.zip d; mv x.zip x", find, found},
		{"zip with bzip2", "zip", "zip -qr -Z bzip2 x.zip d; mv x.zip x", find, found},
		{"zip behind a script", "zip", script, "sgrep --archives -nH needle x", behindScript},
		{"zip behind a script, adjusted", "zip", script + "; mv x x.zip; zip -qA x.zip; mv x.zip x", find, found},
		{"zip behind a script, in a pipe", "zip", script, piped + " -H", behindScript},
		{"zip behind a script, in a tar", "zip tar", script + "; tar czf y x; mv y x", find, outcome{stdout: "x!" + found.stdout}},
		{"zips end to end", "zip", "zip -q a.zip d/a.log; zip -q b.zip d/b.txt; cat a.zip b.zip > x", find, found},
		{"zips that are alike", "zip", "cp -r d e; zip -qX b.zip e/b.txt; echo done > d/b.txt; zip -qX a.zip d/b.txt; cat a.zip b.zip > x", "sgrep --archives one x",
			outcome{stdout: "x!d/b.txt:done\nx!e/b.txt:none\n"}},
		{"zip and text", "zip", "zip -q x.zip d/b.txt; echo needle | cat x.zip - > x", "sgrep --archives needle x", outcome{stdout: "needle\n"}},
		{"zip64 behind a script", "zip", "zip -qr -fz z.zip d; echo '#!/bin/sh' | cat - z.zip > x", find, found},
		{"zip behind a script, cut", "zip", script + "; truncate -s -10 x", find, outcome{stderr: "no index at its end", status: 2}},
		{"zip in a zip that is cut", "zip", "seq 9999 > n; zip -q i.zip d/b.txt; zip -q -n .zip o.zip i.zip n; head -c 9999 o.zip > x", find, outcome{stderr: "no index at its end", status: 2}},
		{"zip from a shell's pipe", "zip", "zip -qr z.zip d", "cat z.zip | sgrep --archives -h --include='*.log' needle /dev/fd/0", outcome{stdout: "needle\n"}},
		{"tar behind a script", "tar gzip", "echo '#!/bin/sh' > x; tar czf - d >> x", find, found},
		{"tar with a zip, behind a script", "tar zip", "echo '#!/bin/sh' > x; zip -q z.jar d/b.txt; tar cf - d z.jar >> x", find, found},
		{"zip behind a script, cut, in a pipe", "zip", script + "; truncate -s -10 x", piped, outcome{stdout: "2:echo needle\n", stderr: "no index at its end", status: 2}},
		{"tar and then zip, behind a script", "tar gzip zip", "echo '#!/bin/sh' > x; tar czf - d >> x; zip -q z.zip d/a.log; cat z.zip >> x", find, outcome{stdout: found.stdout + found.stdout}},
		{"zip behind a script, adjusted, in a pipe", "zip", script + "; mv x x.zip; zip -qA x.zip; mv x.zip x", piped + " -H", behindScript},
		{"zip64 behind a script, in a pipe", "zip", "zip -qr -fz z.zip d; echo '#!/bin/sh' | cat - z.zip > x", piped, found},
		{"thin ar", "ar", "ar rcT x d/a.log", find, outcome{stderr: "thin ar archives cannot be read", status: 2}},
		{"zip with a password", "zip", "zip -qr -P secret x.zip d; mv x.zip x", find, outcome{stderr: "x!d/a.log: the member is encrypted", status: 2}},
		{"zip that is cut", "zip", "zip -qr x.zip d; head -c 200 x.zip > x", find, outcome{stderr: "no index at its end", status: 2}},
		{"zip in parts", "zip", "seq 99999 > d/n; zip -qr -s 64k x.zip d; mv x.zip x", find, outcome{stderr: "split into several files", status: 2}},
		{"tar with a label", "tar", "tar cf x -V label d", find, found},
		{"tar that is incremental", "tar", "tar cf x -g snapshot d", find, found},
		{"tars end to end", "tar gzip", "tar cf x d/b.txt; tar cf - d/b.txt >> x; tar czf - d/a.log >> x", find, found},
		{"tar that is cut", "tar", "tar cf - d/b.txt d/a.log | head -c 600 > x", find, outcome{stderr: "ends early", status: 2}},
		{"tar with a hard link", "tar", "ln d/b.txt d/c.log; tar cf x d/b.txt d/c.log", find, outcome{stderr: "hard link to d/b.txt", status: 2}},
		{"ar", "ar", "cp d/a.log a-name-of-over-16-bytes.log; ar rc x d/b.txt *.log", find, outcome{stdout: "x!a-name-of-over-16-bytes.log:2:needle\n"}},
		{"deb", "dpkg-deb", `mkdir -p p/DEBIAN; chmod 755 p/DEBIAN; mv d p; printf 'Package: p1\nVersion: 1\nArchitecture: all\n' > p/DEBIAN/control; dpkg-deb -Zxz -b p x`,
			find, outcome{stdout: "x!data.tar.xz!./d/a.log:2:needle\n"}},
		{"cpio with a hard link", "cpio", "ln d/a.log d/c.log; ls d/* | sort -r | cpio -o -H newc > x", "sgrep --archives -h needle x", outcome{stdout: "needle\n"}},
		{"7z", "", `printf '7z\274\257\047\034' > x`, find, outcome{stderr: "x: 7z archives cannot be read", status: 2}},
		{"gzip and text", "gzip", "gzip < d/a.log > x; echo more >> x", "sgrep needle x", outcome{stdout: "needle\n", stderr: "x: compressed data is followed by other bytes"}},
		{"bzip2 and zeros", "bzip2", "bzip2 < d/a.log > x; head -c 999 /dev/zero >> x", "sgrep needle x", outcome{stdout: "needle\n"}},
	}
	for _, format := range []string{"v7", "ustar", "oldgnu", "gnu", "pax"} {
		cases = append(cases, producerCase{"tar " + format, "tar", "tar cf x --format=" + format + " d", find, found})
	}
	for _, format := range []string{"bin", "odc", "newc", "crc"} {
		cases = append(cases, producerCase{"cpio " + format, "cpio", "find d | cpio -o -H " + format + " > x", piped, found})
	}
	for _, payload := range []string{"w9.gzdio", "w1.xzdio", "w1.lzdio", "w3.zstdio", "w.ufdio"} {
		build := "echo '" + rpmSpec + "' > p.spec; rpmbuild -bb -D '_binary_payload " + payload + "' p.spec; mv rpmbuild/RPMS/*/*.rpm x"
		cases = append(cases, producerCase{"rpm " + payload, "rpmbuild", build, find, outcome{stdout: "x!./d/a.log:2:needle\n"}})
	}
	for _, c := range cases {
		t.Run(c.name, c.run)
	}
}
