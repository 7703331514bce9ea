package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/graphio"
	"github.com/arbor/arbor/internal/text"
)

// modeFlags says which forest is wanted.
type modeFlags struct {
	roots                        []string
	maximize, branching, reverse bool
}

func (f *modeFlags) add(command *cobra.Command) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringArrayVar(&f.roots, "root", nil, "make `VERTEX` a root; repeat for several")
	flags.BoolVar(&f.maximize, "max", false, "find the greatest weight instead of the least")
	flags.BoolVar(&f.branching, "branching", false, "allow any number of roots, and take only edges that improve the weight")
	flags.BoolVar(&f.reverse, "reverse", false, "let edges point toward the root")
}

func (f *modeFlags) options(s *session, g *graphio.Graph, file string) ([]arbor.Option, error) {
	options := []arbor.Option{arbor.WithContext(s.ctx), arbor.WithThreads(s.threads)}
	for _, name := range f.roots {
		root, ok := g.Vertex(name)
		if !ok {
			return nil, fmt.Errorf("%s: --root %s is not a vertex%s", file, text.Quote(name), suggestVertex(g, name))
		}
		options = append(options, arbor.Root(root))
	}
	if f.maximize {
		options = append(options, arbor.Maximize())
	}
	if f.branching {
		options = append(options, arbor.Branching())
	}
	if f.reverse {
		options = append(options, arbor.Reverse())
	}
	return options, nil
}

func suggestVertex(g *graphio.Graph, name string) string {
	const searched = 1_000_000
	for v := range min(g.Len(), searched) {
		if other := g.Name(v); strings.EqualFold(strings.TrimLeft(other, "0 "), strings.TrimLeft(name, "0 ")) {
			return "; did you mean " + text.Quote(other) + "?"
		}
	}
	if g.Len() == 0 {
		return ""
	}
	return "; the first is " + text.Quote(g.Name(0))
}

// listVertices names the first few of many.
func listVertices(g *graphio.Graph, vertices []int) string {
	const shown = 10
	var names []string
	for _, v := range vertices[:min(shown, len(vertices))] {
		names = append(names, text.Quote(g.Name(v)))
	}
	if len(vertices) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(vertices)-shown)
	}
	return strings.Join(names, ", ")
}

// explainSolving puts an error of the library in the user's terms.
func explainSolving(err error, g *graphio.Graph, file string) error {
	if unreachable, ok := errors.AsType[*arbor.UnreachableError](err); ok {
		return exitError{exitNoSolution, fmt.Errorf(
			"%s: %s unreachable from the given roots: %s; --unreachable drop leaves them out, and --unreachable forest adds roots",
			file, text.Count(len(unreachable.Vertices), "vertex is", "vertices are"), listVertices(g, unreachable.Vertices))}
	}
	if errors.Is(err, arbor.ErrNoSingleChild) {
		return exitError{exitNoSolution, fmt.Errorf("%s: no tree gives the root a single child", file)}
	}
	if errors.Is(err, arbor.ErrOverflow) {
		return fmt.Errorf("%s: the total weight of the optimum overflows 64 bits; scale the weights down", file)
	}
	return fmt.Errorf("%s: %w", file, err)
}
