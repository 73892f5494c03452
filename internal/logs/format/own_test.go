package format

import (
	"regexp"
	"strings"
	"testing"
)

func mustOwn(t *testing.T, template, regex string) []func() Format {
	t.Helper()
	own, err := Own(template, regex)
	if err != nil {
		t.Fatalf("%s%s: %v", template, regex, err)
	}
	return own
}

var waysToPaste = []string{
	`$remote_addr [$time_local] "$request" $status`,
	`$remote_addr [$time_local] \"$request\" ${status}`,
	`'$remote_addr [$time_local] "$request" $status'`,
	`"$remote_addr [$time_local] \"$request\" $status"`,
	`main '$remote_addr [$time_local] ' '"$request" $status';`,
	"  # ours\n  log_format  main escape=default '$remote_addr [$time_local] ' # who\n\t'\"$request\" '\n\t$status;  # end\n",
	`%h %t "%r" %>s`,
	`%a %t \"%r\" %s`,
	`"%h %t \"%r\" %>s" short`,
	"LogFormat \"%h %t \\\n\\\"%r\\\" %>s\" short",
	`CustomLog ${APACHE_LOG_DIR}/a.log "%h %t \"%!200,304r\" %>s" env=!quiet`,
}

func TestTemplatesAsPasted(t *testing.T) {
	for _, template := range waysToPaste {
		checkLines(t, mustOwn(t, template, ""), is(`::1 `+apacheTime+` "GET /a?b=\"c\" HTTP/1.1" 503`,
			"@format=the given template", "host=::1", "remote_addr=::1", "time_local=01/Mar/2026:14:00:05 +0000", "status=503", "uri=/a", `args=b="c"`,
			"@level=error", `@message=GET /a?b="c" HTTP/1.1`, "!@fault"))
	}
}

func TestValuesOfTemplates(t *testing.T) {
	for template, c := range map[string]lineCase{
		`$time_local $request $a $http_user_agent`: is(`01/Mar/2026:14:00:05 +0000 GET / HTTP/1.1 x y z`, "time=01/Mar/2026:14:00:05 +0000", "protocol=HTTP/1.1", "a=x", "agent=y z"),
		`$http_user_agent $status`:                 is(`a 200 b 404`, "agent=a 200 b", "status=404"),
		`$remote_addr:$remote_port $host`:          is(`::1:80 shop`, "remote_addr=::1", "remote_port=80", "host=shop"),
		`$upstream_addr $upstream_status $a`:       is(`a:1, b:1 : c:1 502, 502 : 200 x`, "upstream_addr=a:1, b:1 : c:1", "upstream_status=502, 502 : 200", "a=x"),
		`"$a" "$b"`:                                is(`"x y" "z"`, "a=x y", "b=z"),
		`rt=$request_time u="$b" $bytes_sent`:      is(`rt=0.5 u="x" 7`, "rt=0.5", "request_time=0.5", "u=x", "bytes=7"),
		`$scheme://$host$request_uri $status`:      is(`http://shop/a?b 200`, "host=shop", "path=/a?b", "query=b"),
		`$uri$is_args$args $status`:                is(`/a-?b=1 200`, "uri=/a-", "args=b=1", "path=/a-?b=1"),
		`"$uri$is_args$args"`:                      is(`"/a-b-"`, "uri=/a-b", "args=-", "path=/a-b"),
		`escape=none '"$a" $status'`:               is(`"x" \t" 200`, `a=x" \t`),

		`log_format j escape=json '{"q":{"ua":"$http_user_agent"},' '"s":$status}';`: is(`{"q":{"ua":"a\"\\"},"s":200}`, `agent=a"\`, `q.ua=a"\`, "s=200", "status=200"),

		`%v:%p %{X-Real-IP}i\t%m %U%q %D %{ms}T %{Set-Cookie}o 9%%`: is("shop:80 ::1\tGET /a?b 1500 1 c=d; e 9%",
			"vhost=shop", "server_port=80", "http_x_real_ip=::1", "uri=/a", "query=b", "path=/a?b", "duration_us=1500", "duration_ms=1", "sent_http_set_cookie=c=d; e"),
		`%h %u %>s`: is(`::1 "" 401`, `user=""`),
		`%U%q %>s`:  is(`/a b 200`, "path=/a b", "!query"),
		`%{%d %b %Y %T}t.%{msec_frac}t %{%z}t %{ID}e`: is(`01 Mar 2026 14:00:05.102 +0100 x`, "time=01 Mar 2026 14:00:05.102 +0100", "ID=x"),
	} {
		c.want = append(c.want, "@format=the given template")
		checkLines(t, mustOwn(t, template, ""), c)
	}
}

func TestLinesThatDoNotFit(t *testing.T) {
	misfit := "@fault=" + Misfit.Error()
	checkLines(t, mustOwn(t, `$remote_addr "$http_user_agent" $status`, `^ok (?<n>\d+)`),
		is(`level=warn started`, misfit, "level=warn"),
		is(`::1 "a" "b" 200`, misfit, "!agent"),
		is(`::1 "a" 200 more`, misfit),
		is(`Mar  1 14:00:05 vm nginx: started`, misfit, "program=nginx"),
		is(`Mar  1 14:00:05 vm nginx: ::1 "a" 200`, "!@fault", "host=::1", "program=nginx"),
		is(`{"log":"::1 \"a\" 200\n","stream":"stdout"}`, "!@fault", "agent=a", "stream=stdout"),
		is(`{"a":1}`, misfit, "a=1"),
		is(`{"log":"started\n"}`, misfit),
		is(`web-1  | ::1 "a" 200`, "!@fault", "host=::1"),
		is(`ok 7`, "!@fault", "n=7"),
		is(``, "!@fault"),
		is("\tat a.B.c(B.java:1)", "!@fault"),
		is(`java.io.IOException: gone`, "!@fault"),
		is(`main.(*T).run(0x1)`, "!@fault"),
		is(`Mar  1 14:00:05 vm app: Caused by: x`, "!@fault"),
	)
	checkLines(t, mustOwn(t, `$a $b $c $d $e $f $status`, ""), is(strings.Repeat("x ", 200)+"y", "@fault="+PastLimit.Error()))
}

func TestRefusedFormats(t *testing.T) {
	for _, c := range []struct{ template, regex, cause string }{
		{template: `combined`, cause: "no variable"},
		{template: `$a$b`, cause: "nothing between a and b"},
		{template: `%h%u`, cause: "nothing between remote_host and remote_user"},
		{template: `$a ${b`, cause: "no variable's name"},
		{template: `log_format main;`, cause: "a name and a format"},
		{template: `log_format a '$a`, cause: "no closing quote"},
		{template: `log_format a escape=xml '$a';`, cause: "escape= takes"},
		{template: `log_format a '$a'; log_format b '$b';`, cause: "only one directive"},
		{template: "log_format a '$a\n$b';", cause: "one line"},
		{template: `%h %J`, cause: `"%J"`},
		{template: `%h %{Referer`, cause: `"%{Referer"`},
		{template: `%h %i`, cause: `"%i"`},
		{template: `LogFormat "%h "%r" %s %b" a`, cause: "too many arguments"},
		{regex: `(\d+)`, cause: "no named group"},
		{regex: `(?<a>x`, cause: "at offset"},
	} {
		if _, err := Own(c.template, c.regex); err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s%s: got %v, want %q in the error", c.template, c.regex, err, c.cause)
		}
	}
}

func TestNamedGroups(t *testing.T) {
	for regex, c := range map[string]lineCase{
		`(?<level>\w+) (\w+): (?<msg>.*)`: is(`12 WARN db: ERROR rows`, "level=WARN", "@level=warn", "@message=ERROR rows"),
		`a(?<b>b)?(?<c>c*)`:               is(`padding a`, "!b", "c="),
		`(?<b>b)?a(?<c>c*)`:               is(`a`, "!b", "c="),
		`(?J)a(?<n>1)|b(?<n>2)`:           is(`a1`, "n=1"),
		`^(?=.*a(?<a>\d))(?=.*b(?<b>\d))`: is(`b2 a1`, "a=1", "b=2"),
		`took (?<ms>\d+)`:                 is(`::1 - - `+apacheTime+` "GET / HTTP/1.1" 500 3 took 7`, "ms=7", "@level=error", "!status"),
		`^(?<a>x)`:                        is(`k=1`, "!a", "k=1", "!@fault"),
		`^y(?<a>x)`:                       is(`Mar  1 14:00:05 vm app: yx`, "a=x", "program=app"),
		`^(?<a>x).*\1`:                    is(strings.Repeat("x", 5<<20), "!a", "@fault="+PastLimit.Error()),
	} {
		checkLines(t, mustOwn(t, "", regex), c)
	}
}

func FuzzTemplate(f *testing.F) {
	for _, template := range waysToPaste {
		f.Add(template, `::1 `+apacheTime+` "GET /a?b HTTP/1.1" 503`)
	}
	f.Add(`$uri$is_args$args $upstream_addr`, `/a?b c, d`)
	f.Add(`%U%q %{%T}t.%{usec_frac}t`, `/a?b 1.2`)
	f.Fuzz(func(t *testing.T, text, line string) {
		template, err := parseTemplate(text)
		if err != nil {
			return
		}
		format := template.newFormat().(*templateFormat)
		var opts Options
		opts.WantSummary()
		if !format.Parse(NewParser(&opts), []byte(line)) {
			return
		}
		written := string(template.start)
		for i, v := range template.variables {
			written += string(format.values[i]) + string(v.after)
		}
		if rest, ok := strings.CutPrefix(line, written); !ok || strings.Trim(rest, " \t") != "" {
			t.Errorf("the values of %q make %q", line, written)
		}
	})
}

// FuzzNamedGroups compares with package regexp.
func FuzzNamedGroups(f *testing.F) {
	const source = `x(?<a>[a-c]+)?-(?<b>\d*)(?:,(?<c>\w+))?`
	own, err := Own("", source)
	if err != nil {
		f.Fatal(err)
	}
	truth := regexp.MustCompile(source)
	f.Add("padding xab-,c")
	f.Add("x-1")
	f.Fuzz(func(t *testing.T, line string) {
		match := truth.FindStringSubmatchIndex(line)
		if match == nil || strings.Contains(line, "\n") {
			return
		}
		for i, name := range truth.SubexpNames()[1:] {
			start, end := match[2*i+2], match[2*i+3]
			if got, present := told(own, line, name); present != (start >= 0) || present && got != line[start:end] {
				t.Errorf("%s in %q is %q (present: %v)", name, line, got, present)
			}
		}
	})
}
