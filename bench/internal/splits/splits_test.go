package splits

import (
	"strings"
	"testing"
)

func read(text string) (Set, error) {
	tree, err := ParseNewick(text)
	if err != nil {
		return nil, err
	}
	return tree.Splits(strings.Fields("a b c d e"))
}

func TestShares(t *testing.T) {
	truth, _ := read("((a:1,b:1):2,c:1,(d:1,e:1):1);")
	for text, want := range map[string][2]float64{
		"(e:1,d:1,(c:1,(b:1,a:1):1):1);":    {1, 1},
		"(((e:1)d:1)c:1,a:1)b;":             {1, 1},
		"((a:1,b:1):0,c:1,(d:1,e:1):1e-3);": {1, 0.5},
		"((a:1,c:1):2,b:1,(d:1,e:1):1);\n":  {0.5, 0.5},
		"(a,b,c,d,e);":                      {1, 0},
	} {
		found, err := read(text)
		if got := [2]float64{found.ShareIn(truth), truth.ShareIn(found)}; err != nil || got != want {
			t.Errorf("%s has precision and recall %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestBadTrees(t *testing.T) {
	for _, text := range []string{"", "(a,b,c,d,e)", "(a,b,c,d,e));", "((a,b,c,d,e);", "(a,b,c,d);", "(a,b,c,d,e,e);", "(a:x,b,c,d,e);"} {
		if _, err := read(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func FuzzNewick(f *testing.F) {
	f.Add("((a:1,b:1):2,c:1,(d:1,e:1):1);")
	f.Fuzz(func(t *testing.T, text string) {
		if found, err := read(text); err == nil && len(found) > 2 {
			t.Errorf("five samples have %d splits", len(found))
		}
	})
}
