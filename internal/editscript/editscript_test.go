package editscript

import (
	"errors"
	"strings"
	"testing"

	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/text"
)

var accepted = map[string]Edit{
	"add a  b -3":                  {Verb: Add, Names: [2]string{"a", "b"}, Weight: numeral.Number{Bits: -3}},
	"SET\tNew York\t#7\t2,5\t":     {Verb: Set, Names: [2]string{"New York", "#7"}, Weight: numeral.Float(2.5)},
	"set a b inf":                  {Verb: Set, Names: [2]string{"a", "b"}, Weight: numeral.Number{Kind: numeral.Absent}},
	"\ufeff del 007 7 ":            {Verb: Delete, Names: [2]string{"007", "7"}},
	"del-vertex \"x\"":             {Verb: DeleteVertex, Names: [2]string{`"x"`}},
	"commit":                       {Verb: Commit},
	" \t":                          {},
	"# add a comment of any words": {},
}

var refused = map[string]string{
	"insert a b 1":  `"insert" is not one of`,
	"add a b":       `the form is "add U V W"`,
	"del a b 1":     `the form is "del U V"`,
	"add a b NaN":   "not a number",
	"add a b -inf":  "would beat every tree",
	"add a b 1,500": "--decimal",
	"del\t\tb":      `"" cannot be a name`,
}

func TestParse(t *testing.T) {
	var p Parser
	for line, want := range accepted {
		if got, err := p.Parse([]byte(line), 0); got != want || err != nil {
			t.Errorf("%q: got %#v, %v", line, got, err)
		}
	}
	for line, want := range refused {
		if _, err := p.Parse([]byte(line), 7); err == nil || !strings.HasPrefix(err.Error(), "line 7: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", line, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for line := range accepted {
		f.Add(line + "\r\n")
	}
	for line := range refused {
		f.Add(line)
	}
	f.Fuzz(func(t *testing.T, script string) {
		var p Parser
		lines := text.NewLines(strings.NewReader(script), nil, func() error { return nil })
		for line, err := lines.Next(); err == nil; line, err = lines.Next() {
			edit, err := p.Parse(line, lines.Number)
			if located, ok := errors.AsType[*text.Error](err); err != nil && (!ok || located.Line != lines.Number) {
				t.Fatalf("line %d gave %v", lines.Number, err)
			}
			for i, name := range edit.Names {
				if wanted := len(forms[edit.Verb]) > i+1; err == nil && (wanted != (name != "") || strings.ContainsAny(name, "\t\r\n")) {
					t.Fatalf("%q gave %#v", line, edit)
				}
			}
		}
	})
}
