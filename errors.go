package arbor

import (
	"errors"
	"fmt"
	"strings"
)

// Errors to test for with [errors.Is].
var (
	// ErrInvalid means that the arguments do not describe a problem, such as a
	// root that is not a vertex.
	ErrInvalid = errors.New("arbor: invalid argument")
	// ErrTooLarge means more than 500 million vertices or 1.5 billion edges.
	ErrTooLarge = errors.New("arbor: graph too large")
	// ErrStaleEdge means that an [EdgeID] names no edge of this [Dynamic], or one that has been removed.
	ErrStaleEdge = errors.New("arbor: no such edge")
	// ErrNoSingleChild means that no tree gives the root exactly one child.
	ErrNoSingleChild = errors.New("arbor: no tree gives the root a single child")
	// ErrOverflow means that the total weight of the optimum does not fit in its type.
	ErrOverflow = errors.New("arbor: total weight overflows")
)

// An EdgeError reports an edge with an end that is not a vertex, or with a
// weight that is NaN or the wrong infinity. It wraps [ErrInvalid].
type EdgeError struct {
	// Index is the position of the edge, or of the cell of a matrix.
	Index  int
	Reason string
}

func (e *EdgeError) Error() string { return fmt.Sprintf("arbor: edge %d: %s", e.Index, e.Reason) }

// Unwrap returns [ErrInvalid].
func (e *EdgeError) Unwrap() error { return ErrInvalid }

// An UnreachableError reports that no forest with the given roots spans the graph.
type UnreachableError struct {
	// Vertices lists, in rising order, all that no root reaches.
	Vertices []int
}

func (e *UnreachableError) Error() string {
	const shown = 10
	list := strings.Trim(fmt.Sprint(e.Vertices[:min(shown, len(e.Vertices))]), "[]")
	if len(e.Vertices) > shown {
		list += fmt.Sprintf(" and %d more", len(e.Vertices)-shown)
	}
	return "arbor: unreachable vertices: " + list
}

// A ProofError reports that a certificate does not prove its forest optimal.
type ProofError struct {
	// Source and Target are the ends of the offending edge, as in the input. If
	// the fault lies with a vertex, Target is that vertex and Source is -1. If it
	// lies with neither, both are -1.
	Source, Target int
	// Reason says what is wrong. For an edge or vertex it reads on from its name.
	Reason string
}

func (e *ProofError) Error() string {
	switch {
	case e.Source >= 0:
		return fmt.Sprintf("arbor: proof fails: edge %d → %d %s", e.Source, e.Target, e.Reason)
	case e.Target >= 0:
		return fmt.Sprintf("arbor: proof fails: vertex %d %s", e.Target, e.Reason)
	}
	return "arbor: proof fails: " + e.Reason
}
