package xmlscan

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

// scan returns the root's name, and path=text for each element that has no other in it.
func scan(document string) (found []string, _ error) {
	s := New(iotest.HalfReader(strings.NewReader(document)))
	defer s.Release()
	root, err := s.Root()
	if err != nil {
		return nil, err
	}
	found = append(found, root)
	previous := ""
	for s.Next() {
		path := string(s.Path())
		if !strings.HasPrefix(previous, path+"/") {
			found = append(found, path+"="+string(s.Text()))
		}
		previous = path
	}
	return found, s.Err()
}

// decode is scan by the standard library.
func decode(document string) (found []string, _ error) {
	decoder := xml.NewDecoder(strings.NewReader(document))
	var path []string
	text := ""
	isLeaf := false
	for {
		token, err := decoder.Token()
		switch token := token.(type) {
		case nil:
			return nil, err
		case xml.StartElement:
			if len(path) == 0 {
				found = append(found, token.Name.Local)
			}
			path = append(path, token.Name.Local)
			text = ""
			isLeaf = true
		case xml.CharData:
			text += string(token)
		case xml.EndElement:
			if len(path) == 1 {
				return found, nil
			}
			if isLeaf {
				found = append(found, strings.Join(path[1:], "/")+"="+text)
			}
			path = path[:len(path)-1]
			isLeaf = false
		}
	}
}

var documents = []string{
	`<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<a xmlns="http://example.com/b/"><b>one</b><c><d>two</d><d/></c></a>`,
	"<a>\n  <b> blanks stay </b>\n  <c />\n  <d x='1'\n></d >\n</a\n>",
	`<a><b>&lt;&amp;lt;&gt;&quot;&apos;&#34;&#xD;&#x1F600; > größe</b></a>`,
	`<a><b>x<![CDATA[<&>]] >]]>y<!-- <c> -->z</b></a>`,
	`<s3:a xmlns:s3="u"><s3:b>1</s3:b></s3:a>`,
	`<a/>`,
}

func TestAgainstTheStandardLibrary(t *testing.T) {
	for _, document := range documents {
		want, wantErr := decode(document)
		if got, err := scan(document); err != nil || wantErr != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v; want %q, %v", document, got, err, want, wantErr)
		}
		for end := range len(document) {
			if _, err := scan(document[:end]); !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Errorf("%s: got %v", document[:end], err)
			}
		}
	}
}

func TestFaults(t *testing.T) {
	for _, document := range []string{
		"</a>", "<a></b>", "<a><b></a>", "<a><></a>", "<a><b/c></a>", "<a>&</a>", "<a>&nbsp;</a>", "<a>&#xD800;</a>", "<a>&65;</a>",
		"<a>" + strings.Repeat("x", 2*maxToken), "<a><![CDATA[" + strings.Repeat(">", 2*maxToken), strings.Repeat("<a>", maxToken),
	} {
		if got, err := scan(document); !errors.Is(err, ErrSyntax) {
			t.Errorf("%.40s: got %q, %v", document, got, err)
		}
	}
}

// FuzzScan checks that what the scanner accepts of valid XML, it reads rightly.
func FuzzScan(f *testing.F) {
	for _, document := range documents {
		f.Add(document)
	}
	f.Fuzz(func(t *testing.T, document string) {
		got, err := scan(document)
		want, wantErr := decode(document)
		if err == nil && wantErr == nil && !strings.Contains(document, "\r") && !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
