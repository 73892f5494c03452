//go:build unix

package main

import (
	"strings"
	"testing"
)

// textCorrections are about the fields of JSON, logfmt and containers.
var textCorrections = []correction{
	fieldCorrection("JSON may have NaN and Infinity", `{"loss":NaN,"max":-Infinity,"k":1}`, "k", "1"),
	fieldCorrection(`JSON may have nginx's \xHH`, `{"path":"/caf\xC3\xA9"}`, "path", "/café"),
	fieldCorrection("JSON may follow pairs and quotes", "INFO\tGET \"/a\" x=1\t{\"k\": 1}", "k", "1"),
	fieldCorrection("text may follow JSON", `app.ERROR: boom {"user":7} []`, "user", "7"),
	fieldCorrection("a line may have several objects", `{"a":1} {"b":2}`, "a,b", "1\t2"),
	fieldCorrection("a line may be an array of objects", `[{"a":1}]`, "0.a", "1"),
	fieldCorrection("a path leads into JSON in a string", `{"message":"{\"level\":\"error\"}"}`, "message.level", "error"),
	fieldCorrection("a repeated key has nothing of its first value", `{"a":{"b":1},"a":2}`, "a,a.b", "2\t"),
	fieldCorrection("JSON that is nested too deep keeps its other fields", `{"a":`+strings.Repeat("[", 300)+strings.Repeat("]", 300)+`,"b":1}`, "b", "1"),
	fieldCorrection("journald's array of bytes is a text", `{"__CURSOR":"s=1","MESSAGE":[111,107]}`, "MESSAGE", "ok"),
	fieldCorrection("braces in a message hide no pairs", `INFO got {} from peer k=1`, "k", "1"),
	fieldCorrection("a stray quote in a message hides no pairs", `INFO bad 5" disk k=1`, "k", "1"),
	fieldCorrection("logfmt has Go's escapes", `k="caf\xc3\xa9 \U0001f600"`, "k", "café 😀"),
	fieldCorrection("the name of a pair may be in quotes", `"my key"=1`, "my key", "1"),
	fieldCorrection("a value may be in single quotes", `k='a b'`, "k", "a b"),
	fieldCorrection("the value of a pair may be JSON", `obj={"a":"x y"} k=1`, "obj,obj.a", `{"a":"x y"}`+"\tx y"),
	fieldCorrection("auditd's nested pairs end at the quote", `type=USER_LOGIN msg=audit(1.1:4): msg='op=login res=failed'`, "op,res", "login\tfailed"),
	fieldCorrection("auditd's values in hexadecimal are decoded", `type=CWD msg=audit(1.1:4): cwd=2F612062`, "cwd", "/a b"),
	fieldCorrection("a line of CRI has its stream", `2026-03-01T14:00:05Z stderr F boom`, "stream", "stderr"),
	{
		name:     "the first part of a line that CRI has split has the fields that are in it",
		releases: []commit{release2},
		applies:  func(c releaseCase) bool { return c.has("--where", "--fields") && c.reads("cri.jsonl") },
		right:    asIfPartsWereWhole,
		example: releaseCase{
			flags: []string{"--fields=a", "--regexp="}, operands: []string{"cri.jsonl"},
			files: map[string]string{"cri.jsonl": "2026-03-01T14:00:05Z stdout P {\"a\":1,\"\n"},
		},
		want: outcome{stdout: "1\n"},
	},
	{
		name:     "--strip-ansi applies inside the strings of JSON",
		releases: []commit{release2},
		example:  onInput(`{"log":"\u001b[31mERROR\u001b[0m boom\n"}`+"\n", "--strip-ansi", "-eERROR boom"),
		want:     outcome{stdout: `{"log":"ERROR boom\n"}` + "\n"},
	},
}

// asIfPartsWereWhole closes the JSON of each first part. As that changes the matches, those of --top are
// counted afterwards, in the lines that were selected.
func asIfPartsWereWhole(c releaseCase, release answerer) outcome {
	closed := asIfInputHad(",\"\n", "} \n")
	if !c.has("--top") || c.has("--fields") {
		return closed(c, release)
	}
	lines := closed(c.without("--top").with("-h"), release).stdout
	return release(c.without("--where").rewriting(func(*testing.T, string, string) string { return lines }))
}

// fieldCorrection is for a line whose values at some paths the latest release gets wrong.
func fieldCorrection(name, line, paths, values string) correction {
	return correction{
		name:     name,
		releases: []commit{release2},
		example:  onInput(line+"\n", "--fields="+paths, "--regexp="),
		want:     outcome{stdout: values + "\n"},
	}
}
