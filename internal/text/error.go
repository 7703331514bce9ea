// Package text turns a file, as people save it, into records of fields. It
// undoes compression, character encodings and line endings, so that every
// reader sees UTF-8 with line feeds, and splits the result into chunks of whole
// records that can be parsed in parallel.
package text

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Error is a fault in the input. Line counts from 1.
type Error struct {
	Line int
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

// Errorf returns an *Error.
func Errorf(line int, format string, args ...any) error {
	return &Error{line, fmt.Errorf(format, args...)}
}

// Quote makes a user's text fit for a message: quoted, printable and short.
func Quote[S string | []byte](s S) string {
	const limit = 60
	if len(s) <= limit {
		return strconv.Quote(string(s))
	}
	end := limit
	for end > 0 && !utf8.RuneStart(s[end]) {
		end--
	}
	return strconv.Quote(string(s[:end]) + "…")
}

// Count returns "1 edge" or "2 edges".
func Count(n int, singular, plural string) string {
	if n == 1 {
		return "1 " + singular
	}
	return strconv.Itoa(n) + " " + plural
}

// Join joins the items of a list in a message.
func Join(items []string) string { return strings.Join(items, ", ") }

// List quotes the first few of some names, and counts the rest.
func List(names []string) string {
	const shown = 10
	var quoted []string
	for _, name := range names[:min(shown, len(names))] {
		quoted = append(quoted, Quote(name))
	}
	if len(names) > shown {
		return fmt.Sprintf("%s and %d more", Join(quoted), len(names)-shown)
	}
	return Join(quoted)
}

// Locate takes an error apart into its line, or zero, and its cause.
func Locate(err error) (line int, cause error) {
	if located, ok := errors.AsType[*Error](err); ok {
		return located.Line, located.Err
	}
	return 0, err
}

// Describe puts a file's name and a line, where there are any, before a cause.
func Describe(name string, line int, cause error) string {
	if line > 0 {
		cause = &Error{line, cause}
	}
	if name == "" {
		return cause.Error()
	}
	return name + ": " + cause.Error()
}
