package graphio

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/text"
)

// sampleRows is how many rows decide a table's delimiter and header.
const sampleRows = 50

var extensions = map[string]Format{
	".mtx": MatrixMarket, ".gr": DIMACS, ".dimacs": DIMACS, ".graphml": GraphML, ".phy": PHYLIP, ".phylip": PHYLIP,
}

// detect takes the sample and returns the format, if the options suit it.
func (r *reading) detect() (Format, error) {
	if _, known := readers[r.From]; !known && r.From != "" {
		return "", fmt.Errorf("unknown format %q", r.From)
	}
	if err := r.text.SkipSeparatorHint(); err != nil {
		return "", err
	}
	head, _, err := r.text.Head(4096)
	if err != nil {
		return "", err
	}
	format := r.From
	if format == "" && hasPrefixFold(head, "<?xml", "<graphml", "<!--", "<!doctype") {
		format = GraphML
	}
	// XML may be one enormous line, so it gets no sample.
	if format != GraphML {
		if r.sample, r.whole, err = r.text.Peek(); err != nil {
			return "", err
		}
	}
	if format == "" {
		if hasPrefixFold(r.sample.Data, `{"`, "{\n", "[{", "[\n") {
			return "", errors.New("this looks like JSON, which is not a graph format; if it is an edge list, give --from edges")
		}
		format = r.recognise()
	}
	return format, r.checkOptions(format)
}

func (r *reading) recognise() Format {
	words := text.Rows(r.sample, text.Dialect{Delimiter: text.Blanks, NoQuotes: true}, 1)
	_, isDIMACS := dimacsProblem(r.sample)
	switch {
	case hasPrefixFold(r.sample.Data, matrixMarketBanner):
		return MatrixMarket
	case isDIMACS:
		return DIMACS
	case r.Source != "" || r.Target != "" || r.Weight != "":
		return EdgeList
	}
	if _, _, named := r.findHeader(); named {
		return EdgeList
	}
	if len(words) == 1 && len(words[0].Fields) == 1 && numeral.IsCount(words[0].Fields[0]) {
		return PHYLIP
	}
	if r.Header != NoHeader && r.isLabelledMatrix() {
		return Matrix
	}
	if format, known := extensions[text.Extension(r.Name)]; known {
		return format
	}
	return EdgeList
}

// checkOptions refuses options that would otherwise be ignored.
func (r *reading) checkOptions(format Format) error {
	var flag string
	switch {
	case (r.Source != "" || r.Target != "") && format != EdgeList:
		flag = "--source or --target"
	case r.Weight != "" && format != EdgeList && format != GraphML:
		flag = "--weight"
	case r.Header != DetectHeader && format != EdgeList && format != Matrix:
		flag = "--header"
	case r.Undirected && (format == Matrix || format == PHYLIP):
		flag = "--undirected"
	default:
		return nil
	}
	return fmt.Errorf("the format is %s, which has no use for %s", format, flag)
}

func hasPrefixFold(data []byte, prefixes ...string) bool {
	data = bytes.TrimSpace(data)
	for _, prefix := range prefixes {
		if len(data) >= len(prefix) && strings.EqualFold(string(data[:len(prefix)]), prefix) {
			return true
		}
	}
	return false
}

func tableDialect(delimiter byte) text.Dialect {
	return text.Dialect{Delimiter: delimiter, Comments: "#%"}
}
