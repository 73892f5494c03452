package stage

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// A writtenLog is a log with what its writer knows of each entry.
type writtenLog struct {
	strings.Builder
	name    string
	records bool // whether its lines must be joined
	entries []writtenEntry
}

type writtenEntry struct {
	line        int
	user, level string
}

// begin notes an entry that is about to be written.
func (l *writtenLog) begin(user, level string) {
	l.entries = append(l.entries, writtenEntry{strings.Count(l.String(), "\n") + 1, user, level})
}

// The writers add an entry to a log.
var writers = map[string]func(l *writtenLog, rng *rand.Rand, user, level string){
	"log.csv": func(l *writtenLog, rng *rand.Rand, user, level string) {
		w := csv.NewWriter(l)
		if l.Len() == 0 {
			l.WriteString("note,user,level\n")
		}
		l.begin(user, level)
		notes := []string{"", "a,b", "a\nb", "\"\n\n", "x\n,ann,error\n", `say "a"`}
		_ = w.WriteAll([][]string{{notes[rng.IntN(len(notes))], user, level}}) // to memory
	},
	"cri.log": func(l *writtenLog, rng *rand.Rand, user, level string) {
		l.records = true
		l.begin(user, level)
		text := fmt.Sprintf(`{"user":%q,"level":%q}`, user, level)
		for rng.IntN(3) == 0 && len(text) > 8 {
			cut := 8 + rng.IntN(len(text)-8)
			fmt.Fprintf(l, "2026-03-01T14:00:05Z stdout P %s\n", text[:cut])
			text = text[cut:]
		}
		fmt.Fprintf(l, "2026-03-01T14:00:05Z stdout F %s\n", text)
	},
	"app.log": func(l *writtenLog, rng *rand.Rand, user, level string) {
		l.begin(user, level)
		fmt.Fprintf(l, "2026-03-01 14:00:05 %s done user=%s\n", strings.ToUpper(level), user)
		for range rng.IntN(3) * rng.IntN(10) {
			l.begin("", level)
			l.WriteString("\tat INFO of ERROR\n")
		}
	},
}

func TestEachStrategyJoinsLinesAndInheritsLevels(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range trials(t, 900) {
		log := writtenLog{name: []string{"log.csv", "cri.log", "app.log"}[rng.IntN(3)]}
		for range 1 + rng.IntN(80) {
			writers[log.name](&log, rng, []string{"ann", "bob"}[rng.IntN(2)], []string{"info", "warn", "error"}[rng.IntN(3)])
		}
		query := &Query{Records: log.records, Level: []string{"", "warn"}[rng.IntN(2)], Where: []string{"user=ann"}[:rng.IntN(2)]}
		s := newSearcher(t, "", Options{Query: query, Numbers: true, Fields: []string{"user", "@level"}, Threads: 1 + rng.IntN(3)})
		block := 1 + rng.IntN(1<<rng.IntN(12))
		s.sizes = sizes{block: block, held: block + rng.IntN(40), hits: 1 + rng.IntN(20)}

		var want []string
		for _, e := range log.entries {
			if (query.Level == "" || e.level != "info") && (len(query.Where) == 0 || e.user == "ann") {
				want = append(want, fmt.Sprintf("%d %s %s", e.line, e.user, e.level))
			}
		}
		in := Input{Name: log.name, Reader: strings.NewReader(log.String())}
		if rng.IntN(3) == 0 {
			in.Reader = fitfulReader{in.Reader, rng}
			in.Overlap = alwaysOverlap{}
		}
		got := new(fieldCollector)
		_, err := s.SearchInput(t.Context(), in, Sink{Line: got.Line, Branch: func(func() error) Branch { return &fieldCollector{parent: got} }})
		if err != nil || !slices.Equal(got.lines, want) {
			t.Fatalf("%+v, %+v, in %T\n%s\n got %q, %v\nwant %q", query, s.sizes, in.Reader, &log.Builder, got.lines, err, want)
		}
	}
}

// The wanted line comes after those that are parsed in any case.
func TestThePrefilterOfAConditionKnowsEachSpelling(t *testing.T) {
	for condition, line := range map[string]string{
		"cwd=/my dir":  "type=CWD msg=audit(1.1:4): cwd=2F6D7920646972",
		"MESSAGE=boom": `{"__CURSOR":"s=1","MESSAGE":[98,111,111,109]}`,
		"level=error":  `{"level":"\u0065rror"}`,
		"severity=err": "<11>Mar  1 14:00:00 host app: boom",
	} {
		path, _, _ := strings.Cut(condition, "=")
		text := strings.Repeat(path+"=other\n", 100) + line + "\n"
		s := newSearcher(t, "", Options{Query: &Query{Where: []string{condition}}})
		s.sizes = sizes{block: 256, held: 256, hits: 16}
		result, err := s.SearchInput(t.Context(), Input{Reader: strings.NewReader(text)}, Sink{})
		if err != nil || result.Selected != 1 {
			t.Errorf("%s: %+v, %v", condition, result, err)
		}
	}
}
