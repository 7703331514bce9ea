package numeral

import (
	"bytes"
	"strings"

	"github.com/arbor/arbor/internal/text"
)

// groupMarks are the characters, besides point and comma, that group thousands.
const groupMarks = " '’\u00a0\u202f\u2009"

// standardise rewrites a numeral with an ASCII sign, a decimal point and no
// grouping. It reports false if the field is no numeral.
func (p *Parser) standardise(field []byte, line int) ([]byte, bool) {
	numeral := field
	if !isPlainNumeral(numeral) || p.Decimal != 0 {
		numeral = []byte(p.ungroup(strings.ReplaceAll(string(field), "−", "-")))
		if !isPlainNumeral(numeral) {
			return nil, false
		}
	}
	mark := bytes.IndexAny(numeral, ".,")
	if mark < 0 {
		return numeral, true
	}
	use := &p.point
	if numeral[mark] == ',' {
		use = &p.comma
		p.scratch = append(p.scratch[:0], numeral...)
		p.scratch[mark] = '.'
		numeral = p.scratch
	}
	if p.Decimal == 0 {
		use.first.note(field, line)
		integer := bytes.TrimLeft(numeral[:mark], "+-")
		use.certain = use.certain || len(integer) == 0 || len(integer) > 3 || integer[0] == '0' ||
			len(numeral)-mark != 4 || bytes.ContainsAny(numeral, "eE")
	}
	return numeral, true
}

// isPlainNumeral reports whether s has at most one decimal mark, and only
// characters that ParseFloat gives their everyday meaning.
func isPlainNumeral(s []byte) bool {
	marks := 0
	for _, b := range s {
		switch {
		case b-'0' <= 9, b == '-', b == '+', b == 'e', b == 'E':
		case b == '.', b == ',':
			marks++
		default:
			return false
		}
	}
	return marks <= 1 && len(s) > 0
}

// ungroup removes the marks between groups of three digits. It returns "" if one stands elsewhere.
func (p *Parser) ungroup(numeral string) string {
	marks, decimals := groupMarks, ".,"
	switch p.Decimal {
	case '.':
		marks, decimals = marks+",", "."
	case ',':
		marks, decimals = marks+".", ","
	}
	if !strings.ContainsAny(numeral, marks) {
		return numeral
	}
	end := strings.IndexAny(numeral, decimals)
	if end < 0 {
		end = len(numeral)
	}
	groups := strings.Split(strings.Map(func(r rune) rune {
		if strings.ContainsRune(marks, r) {
			return ' '
		}
		return r
	}, numeral[:end]), " ")
	if lead := strings.TrimLeft(groups[0], "+-"); !IsCount(lead) || len(lead) > 3 || lead[0] == '0' || strings.ContainsAny(numeral[end:], marks) {
		return ""
	}
	for _, group := range groups[1:] {
		if len(group) != 3 || !IsCount(group) {
			return ""
		}
	}
	return strings.Join(groups, "") + numeral[end:]
}

// sighting is the first weight of some kind.
type sighting struct {
	line int
	text string
}

func (s *sighting) note(field []byte, line int) {
	if s.line == 0 {
		*s = sighting{line, text.Quote(field)}
	}
}

func (s *sighting) join(later sighting) {
	if s.line == 0 {
		*s = later
	}
}

// markUse is how a file uses the point or the comma.
type markUse struct {
	first sighting
	// certain is set by a weight in which the mark cannot group thousands.
	certain bool
}

// Evidence is what a file's weights show when taken together.
type Evidence struct {
	point, comma markUse
	// longWhole is a whole number that a float would round.
	longWhole, fractional sighting
}

// Join adds the evidence of a later part of the file.
func (e *Evidence) Join(later *Evidence) {
	e.point.first.join(later.point.first)
	e.comma.first.join(later.comma.first)
	e.point.certain = e.point.certain || later.point.certain
	e.comma.certain = e.comma.certain || later.comma.certain
	e.longWhole.join(later.longWhole)
	e.fractional.join(later.fractional)
}

// Judge refuses a file whose weights may not mean what they were read as.
// Semicolons come with decimal commas, so there it is the point that needs proof.
func (e *Evidence) Judge(delimiter byte) error {
	const advice = "give --decimal point or --decimal comma"
	point, comma, foreign := e.point.first, e.comma.first, e.comma
	if delimiter == ';' {
		foreign = e.point
	}
	switch {
	case point.line != 0 && comma.line != 0:
		return text.Errorf(comma.line, "the weight %s has a comma, and %s on line %d a point; %s", comma.text, point.text, point.line, advice)
	case foreign.first.line != 0 && !foreign.certain:
		return text.Errorf(foreign.first.line, "the weight %s may have decimals or grouped thousands; %s", foreign.first.text, advice)
	case e.longWhole.line != 0 && e.fractional.line != 0:
		return text.Errorf(e.longWhole.line, "the weight %s would be rounded, since %s on line %d makes all weights floats; write it with an exponent to allow that",
			e.longWhole.text, e.fractional.text, e.fractional.line)
	}
	return nil
}
