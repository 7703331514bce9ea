// Package editscript parses the lines that arbor update reads.
package editscript

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/text"
)

// Verb is the first word of a line.
type Verb int

// The verbs. Nothing is that of a blank line or a comment.
const (
	Nothing Verb = iota
	Add
	Set
	Delete
	AddVertex
	DeleteVertex
	Begin
	Commit
	Show
)

var forms = [...][]string{
	Add:          {"add", "U", "V", "W"},
	Set:          {"set", "U", "V", "W"},
	Delete:       {"del", "U", "V"},
	AddVertex:    {"add-vertex", "V"},
	DeleteVertex: {"del-vertex", "V"},
	Begin:        {"begin"},
	Commit:       {"commit"},
	Show:         {"show"},
}

// Edit is one line.
type Edit struct {
	Verb Verb
	// Names holds the ends of an edge, or a vertex.
	Names  [2]string
	Weight numeral.Number
	Line   int
}

// Parser holds the settings under which weights are read.
type Parser struct {
	Maximize bool
	Decimal  rune
	words    [][]byte
}

// Parse reads one line. Its errors are *text.Error, and come with the verb if that was understood.
func (p *Parser) Parse(line []byte, number int) (Edit, error) {
	edit := Edit{Line: number}
	words := p.split(line)
	if len(words) == 0 || bytes.HasPrefix(words[0], []byte("#")) {
		return edit, nil
	}
	for verb := Add; verb <= Show && edit.Verb == Nothing; verb++ {
		if name := forms[verb][0]; len(name) == len(words[0]) && strings.EqualFold(name, string(words[0])) {
			edit.Verb = verb
		}
	}
	if edit.Verb == Nothing {
		return edit, text.Errorf(number, "%s is not one of add, set, del, add-vertex, del-vertex, begin, commit and show", text.Quote(words[0]))
	}
	if form := forms[edit.Verb]; len(words) != len(form) {
		return edit, text.Errorf(number, "the form is %q, but the line has %s; if a name has spaces, put tabs between the words",
			strings.Join(form, " "), text.Count(len(words), "word", "words"))
	}
	for i, name := range words[1:min(len(words), 3)] {
		if len(name) == 0 || bytes.IndexByte(name, 0) >= 0 {
			return edit, text.Errorf(number, "%s cannot be a name", text.Quote(name))
		}
		edit.Names[i] = string(name)
	}
	if len(words) < 4 {
		return edit, nil
	}
	numbers := numeral.Parser{Maximize: p.Maximize, Decimal: p.Decimal}
	var err error
	if edit.Weight, err = numbers.Parse(words[3], number); err == nil {
		err = numbers.Judge(text.Blanks)
	}
	return edit, err
}

// split cuts a line at its tabs if it has any, and else at runs of spaces.
func (p *Parser) split(line []byte) [][]byte {
	separator, words := byte(' '), p.words[:0]
	if line = text.Trim(line); bytes.IndexByte(line, '\t') >= 0 {
		separator = '\t'
	}
	for len(line) > 0 {
		var word []byte
		word, line, _ = bytes.Cut(line, []byte{separator})
		if word = text.Trim(word); len(word) > 0 || separator == '\t' {
			words = append(words, word)
		}
	}
	p.words = words
	return words
}

// String names the edit's edge or vertex, for messages.
func (e Edit) String() string {
	if e.Names[1] == "" {
		return text.Quote(e.Names[0])
	}
	return fmt.Sprintf("%s → %s", text.Quote(e.Names[0]), text.Quote(e.Names[1]))
}
