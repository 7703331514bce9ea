package text

import (
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the candidate most like name, and whether any is like it at all.
func Nearest(name string, candidates []string) (nearest string, ok bool) {
	const longest, searched = 200, 100_000
	if len(name) > longest {
		return "", false
	}
	name = strings.ToLower(name)
	least := max(2, len(name)/3) + 1
	for _, candidate := range candidates[:min(searched, len(candidates))] {
		lower, distance := strings.ToLower(candidate), least
		// File endings and the like make a long way by edits, and are the commonest cause.
		if shorter := min(len(name), len(lower)); shorter >= 3 && name != lower && (strings.HasPrefix(lower, name) || strings.HasPrefix(name, lower)) {
			distance = 1
		} else if max(len(name), len(lower))-shorter < least {
			distance = levenshtein.ComputeDistance(name, lower)
		}
		if distance < least {
			nearest, least, ok = candidate, distance, true
		}
	}
	return nearest, ok
}

// Suggest returns the end of a message on a name that is not among the candidates.
func Suggest(name string, candidates []string) string {
	if nearest, ok := Nearest(name, candidates); ok {
		return "; did you mean " + Quote(nearest) + "?"
	}
	return ": " + List(candidates)
}
