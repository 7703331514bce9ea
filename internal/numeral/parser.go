// Package numeral reads weights as people write them, and refuses those that could mean two things.
package numeral

import (
	"bytes"
	"errors"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/arbor/arbor/internal/text"
)

// Number is a weight as it was written.
type Number struct {
	// Bits is the whole number, or the bits of the float.
	Bits int64
	Kind Kind
}

// Kind tells the sorts of Number apart.
type Kind uint8

// The kinds of Number.
const (
	Whole Kind = iota
	Fraction
	Absent
)

// One is the weight of an edge that has none.
var One = Number{1, Whole}

// exactInFloat is the bound below which float64 holds every whole number.
const exactInFloat = 1 << 53

// Float returns the nearest float64.
func (n Number) Float() float64 {
	if n.Kind == Fraction {
		return math.Float64frombits(uint64(n.Bits))
	}
	return float64(n.Bits)
}

// Negated returns the opposite.
func (n Number) Negated() Number {
	switch {
	case n.Kind == Absent:
		return n
	case n.Kind == Whole && n.Bits != math.MinInt64:
		return Number{-n.Bits, Whole}
	}
	return Float(-n.Float())
}

// Float returns f as a Number.
func Float(f float64) Number { return Number{int64(math.Float64bits(f)), Fraction} }

// Parser reads weights, and notes what can only be judged for a whole file.
type Parser struct {
	// Maximize makes -inf the absent weight, instead of inf.
	Maximize bool
	// Decimal, unless zero, is the decimal mark. The other may then group thousands.
	Decimal rune
	Evidence
	scratch []byte
}

// Parse reads a weight.
func (p *Parser) Parse(field []byte, line int) (Number, error) {
	if small, ok := Plain(field, 9); ok {
		return Number{int64(small), Whole}, nil
	}
	if len(field) == 0 {
		return Number{}, text.Errorf(line, "the weight is empty; write inf (with --max, -inf) for an absent edge")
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
			return Number{value, Whole}, nil
		}
		if errors.Is(err, strconv.ErrRange) && len(integer) == len(plain) {
			return Number{}, text.Errorf(line, "the weight %s does not fit in 64 bits; write it with an exponent, like 1e20, to have it rounded", text.Quote(field))
		}
	}
	return p.parseFloat(plain, field, line)
}

func (p *Parser) parseFloat(plain, field []byte, line int) (Number, error) {
	value, err := strconv.ParseFloat(string(plain), 64)
	if errors.Is(err, strconv.ErrRange) {
		return Number{}, text.Errorf(line, "the weight %s is beyond the range of a 64-bit float", text.Quote(field))
	}
	if err != nil {
		return p.parseWord(field, line)
	}
	if size := math.Abs(value); value == math.Trunc(value) && size < exactInFloat {
		return Number{int64(value), Whole}, nil
	} else if size >= exactInFloat && size <= 1<<63 && len(plain) < 100 {
		if exact, ok := new(big.Rat).SetString(string(plain)); ok && exact.IsInt() && exact.Num().IsInt64() {
			return Number{exact.Num().Int64(), Whole}, nil
		}
	}
	p.fractional.note(field, line)
	return Float(value), nil
}

// parseWord handles what is not made of digits.
func (p *Parser) parseWord(field []byte, line int) (Number, error) {
	negative, infinite := infinity(string(field))
	switch {
	case infinite && negative == p.Maximize:
		return Number{Kind: Absent}, nil
	case infinite && negative:
		return Number{}, text.Errorf(line, "the weight %s would beat every tree; it marks an absent edge only with --max", text.Quote(field))
	case infinite:
		return Number{}, text.Errorf(line, "the weight %s would beat every tree; with --max, an absent edge is -inf", text.Quote(field))
	case p.Decimal == 0 && Resembles(string(field)) && bytes.ContainsAny(field, ".,"):
		return Number{}, text.Errorf(line, "the weight %s is not a plain number; if its thousands are grouped, give --decimal point or --decimal comma", text.Quote(field))
	}
	return Number{}, text.Errorf(line, "the weight %s is not a number", text.Quote(field))
}

func infinity(word string) (negative, infinite bool) {
	word, negative = strings.CutPrefix(strings.Replace(word, "−", "-", 1), "-")
	if !negative {
		word = strings.TrimPrefix(word, "+")
	}
	return negative, strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity") || word == "∞"
}

// Resembles reports whether a field is meant as a weight, valid or not. It
// serves to tell headers from data.
func Resembles(field string) bool {
	if _, infinite := infinity(field); infinite || strings.EqualFold(field, "nan") {
		return true
	}
	field = strings.TrimLeft(field, "+-−.,")
	return field != "" && field[0]-'0' <= 9 && strings.Trim(field, "0123456789.,eE+-"+groupMarks) == ""
}

// Plain parses text that is the one way to write its number: digits
// alone, without leading zeros.
func Plain(numeral []byte, maxDigits int) (int32, bool) {
	if len(numeral) == 0 || len(numeral) > maxDigits || numeral[0] == '0' && len(numeral) > 1 {
		return 0, false
	}
	var number int32
	for _, b := range numeral {
		if b-'0' > 9 {
			return 0, false
		}
		number = 10*number + int32(b-'0')
	}
	return number, true
}

// IsCount reports whether word is digits alone.
func IsCount(word string) bool { return word != "" && strings.Trim(word, "0123456789") == "" }
