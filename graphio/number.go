package graphio

import (
	"bytes"
	"errors"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/arbor/arbor/internal/text"
)

// number is a weight as it was written.
type number struct {
	// bits is the whole number, or the bits of the float.
	bits int64
	kind numberKind
}

type numberKind uint8

const (
	whole numberKind = iota
	fraction
	absent
)

// exactInFloat is the bound below which float64 holds every whole number.
const exactInFloat = 1 << 53

func (n number) float() float64 {
	if n.kind == fraction {
		return math.Float64frombits(uint64(n.bits))
	}
	return float64(n.bits)
}

func (n number) negated() number {
	switch {
	case n.kind == absent:
		return n
	case n.kind == whole && n.bits != math.MinInt64:
		return number{-n.bits, whole}
	}
	return floatNumber(-n.float())
}

func floatNumber(f float64) number { return number{int64(math.Float64bits(f)), fraction} }

// numberParser reads weights, and notes what can only be judged for a whole file.
type numberParser struct {
	maximize bool
	decimal  rune
	evidence
	scratch []byte
}

func (r *reading) newNumberParser() numberParser {
	return numberParser{maximize: r.Maximize, decimal: r.Decimal}
}

func (p *numberParser) parse(field []byte, line int) (number, error) {
	if small, ok := plainNumber(field, 9); ok {
		return number{int64(small), whole}, nil
	}
	if len(field) == 0 {
		return number{}, text.Errorf(line, "the weight is empty; write inf (with --max, -inf) for an absent edge")
	}
	plain, ok := p.standardise(field, line)
	if !ok {
		return p.parseWord(field, line)
	}
	if integer, zeros, _ := bytes.Cut(plain, []byte{'.'}); len(bytes.Trim(zeros, "0")) == 0 && !bytes.ContainsAny(integer, "eE") {
		value, err := strconv.ParseInt(string(integer), 10, 64)
		if err == nil {
			if rounded := float64(value); rounded == 1<<63 || int64(rounded) != value {
				p.longWhole.note(field, line)
			}
			return number{value, whole}, nil
		}
		if errors.Is(err, strconv.ErrRange) && len(integer) == len(plain) {
			return number{}, text.Errorf(line, "the weight %s does not fit in 64 bits; write it with an exponent, like 1e20, to have it rounded", text.Quote(field))
		}
	}
	return p.parseFloat(plain, field, line)
}

func (p *numberParser) parseFloat(plain, field []byte, line int) (number, error) {
	value, err := strconv.ParseFloat(string(plain), 64)
	if errors.Is(err, strconv.ErrRange) {
		return number{}, text.Errorf(line, "the weight %s is beyond the range of a 64-bit float", text.Quote(field))
	}
	if err != nil {
		return p.parseWord(field, line)
	}
	if size := math.Abs(value); value == math.Trunc(value) && size < exactInFloat {
		return number{int64(value), whole}, nil
	} else if size >= exactInFloat && size <= 1<<63 && len(plain) < 100 {
		if exact, ok := new(big.Rat).SetString(string(plain)); ok && exact.IsInt() && exact.Num().IsInt64() {
			return number{exact.Num().Int64(), whole}, nil
		}
	}
	p.fractional.note(field, line)
	return floatNumber(value), nil
}

// parseWord handles what is not made of digits.
func (p *numberParser) parseWord(field []byte, line int) (number, error) {
	negative, infinite := infinity(string(field))
	switch {
	case infinite && negative == p.maximize:
		return number{kind: absent}, nil
	case infinite && negative:
		return number{}, text.Errorf(line, "the weight %s would beat every tree; it marks an absent edge only with --max", text.Quote(field))
	case infinite:
		return number{}, text.Errorf(line, "the weight %s would beat every tree; with --max, an absent edge is -inf", text.Quote(field))
	case p.decimal == 0 && looksNumeric(string(field)) && bytes.ContainsAny(field, ".,"):
		return number{}, text.Errorf(line, "the weight %s is not a plain number; if its thousands are grouped, give --decimal point or --decimal comma", text.Quote(field))
	}
	return number{}, text.Errorf(line, "the weight %s is not a number", text.Quote(field))
}

func infinity(word string) (negative, infinite bool) {
	word, negative = strings.CutPrefix(strings.Replace(word, "−", "-", 1), "-")
	if !negative {
		word = strings.TrimPrefix(word, "+")
	}
	return negative, strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity") || word == "∞"
}

// looksNumeric reports whether a field is meant as a weight, valid or not. It
// serves to tell headers from data.
func looksNumeric(field string) bool {
	if _, infinite := infinity(field); infinite || strings.EqualFold(field, "nan") {
		return true
	}
	field = strings.TrimLeft(field, "+-−.,")
	return field != "" && field[0]-'0' <= 9 && strings.Trim(field, "0123456789.,eE+-"+groupMarks) == ""
}
