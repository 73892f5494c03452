//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"time"
)

// rareID is in one line of tracedLogs, and in none of realLogs.
const rareID = "7f3a9c1e-42b0"

// trace makes tracedLogs, which cover a day.
func (s *corpusStore) trace(path string, size int64) error {
	text, err := s.realText(realLogs)
	if err != nil {
		return err
	}
	lines, a := slices.Collect(bytes.Lines(text)), newGenerator()
	var written int64
	next, planted := 0, false
	return writeFile(path, size, func(out []byte) []byte {
		now := a.now.Add(time.Duration(float64(24*time.Hour) * float64(written) / float64(size)))
		id := fmt.Sprintf("%08x-%04x-%04x-%04x-%012x", a.Uint32(), a.UintN(1<<16), a.UintN(1<<16), a.UintN(1<<16), a.Uint64N(1<<48))
		if !planted && written > size/2 {
			planted = true
			id = rareID + id[len(rareID):]
		}
		out = fmt.Appendf(now.AppendFormat(out, "2006-01-02T15:04:05.000Z"), " %s %s", id, lines[next%len(lines)])
		next++
		written += int64(len(out))
		return out
	})
}

// wrapInJSON makes logsAsJSON.
func (s *corpusStore) wrapInJSON(path string, size int64) error {
	text, err := s.realText(realLogs)
	if err != nil {
		return err
	}
	lines, a, next := bytes.Split(text, []byte("\n")), newGenerator(), 0
	return writeFile(path, size, func(out []byte) []byte {
		a.now = a.now.Add(10 * time.Millisecond)
		message, _ := json.Marshal(string(lines[next%len(lines)])) // any string can be
		next++
		out = a.expand(out, `{(}"time":"{2006-01-02T15:04:05.000Z07:00}","level":"info","msg":`)
		return a.expand(append(out, message...), `,"http":{(}"status":`+a.rarely(100, "500", "200")+`,"ms":{n}}}`+"\n")
	})
}
