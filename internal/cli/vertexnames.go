package cli

import (
	"slices"

	"github.com/arbor/arbor/graphio"
)

// vertexNames names the vertices of a changing graph: those of its file, and over them those added since.
type vertexNames struct {
	base    *graphio.Graph
	numbers map[string]int
	// names keeps a removed vertex's name until its number is used again, since a reply still needs it.
	names map[int]string
	// undo lists what the current batch has overwritten in numbers.
	undo []binding
}

type binding struct {
	name   string
	vertex int
	bound  bool
}

// find returns the vertex that last had a name. It may have been removed since.
func (n *vertexNames) find(name string) (int, bool) {
	if v, ok := n.numbers[name]; ok {
		return v, true
	}
	v, ok := n.base.Vertex(name)
	_, reused := n.names[v]
	return v, ok && !reused
}

func (n *vertexNames) appendName(dst []byte, v int) []byte {
	if name, ok := n.names[v]; ok {
		return append(dst, name...)
	}
	return n.base.AppendName(dst, v)
}

func (n *vertexNames) remember(name string) {
	v, bound := n.numbers[name]
	n.undo = append(n.undo, binding{name, v, bound})
}

func (n *vertexNames) bind(name string, v int) {
	n.remember(name)
	n.numbers[name], n.names[v] = v, name
}

func (n *vertexNames) unbind(name string) {
	n.remember(name)
	delete(n.numbers, name)
}

// settle ends a batch, and takes its changes back if it failed.
func (n *vertexNames) settle(failed bool) {
	for _, old := range slices.Backward(n.undo) {
		if failed && old.bound {
			n.numbers[old.name] = old.vertex
		} else if failed {
			delete(n.numbers, old.name)
		}
	}
	n.undo = n.undo[:0]
}
