// Package splits compares trees by the ways in which their branches divide the samples in two.
package splits

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
)

// Tree is a rooted tree whose nodes each come after their parent.
type Tree []Node

// Node is a vertex, with the branch above it.
type Node struct {
	Parent int
	Length float64
	// Sample is empty for an ancestor that was not sampled.
	Sample string
}

// Set holds splits, each as the side without the first sample.
type Set map[string]bool

// Splits returns those that branches of positive length make, with two samples or more on
// each side. The tree must hold each of the samples once.
func (t Tree) Splits(samples []string) (Set, error) {
	unseen := map[string]int{}
	for i, name := range samples {
		unseen[name] = i
	}
	all := new(big.Int).Lsh(big.NewInt(1), uint(len(samples)))
	all.Sub(all, big.NewInt(1))
	splits, below, sizes := Set{}, make([]big.Int, len(t)), make([]int, len(t))
	for v := len(t) - 1; v >= 0; v-- {
		node, side := t[v], &below[v]
		if i, found := unseen[node.Sample]; found {
			delete(unseen, node.Sample)
			side.SetBit(side, i, 1)
			sizes[v]++
		} else if node.Sample != "" {
			return nil, fmt.Errorf("the tree has the sample %q once too often", node.Sample)
		}
		if v == 0 {
			break
		}
		below[node.Parent].Or(&below[node.Parent], side)
		if sizes[node.Parent] += sizes[v]; side.Bit(0) == 1 {
			side.Xor(side, all)
		}
		if node.Length > 0 && sizes[v] >= 2 && len(samples)-sizes[v] >= 2 {
			splits[string(side.Bytes())] = true
		}
	}
	if len(unseen) > 0 {
		return nil, fmt.Errorf("the tree lacks %d samples", len(unseen))
	}
	return splits, nil
}

// ShareIn returns the share of s that other has too, which for no splits is all.
func (s Set) ShareIn(other Set) float64 {
	if len(s) == 0 {
		return 1
	}
	shared := 0
	for split := range s {
		if other[split] {
			shared++
		}
	}
	return float64(shared) / float64(len(s))
}

var token = regexp.MustCompile(`[(),;]|:?[^(),;:\s]+`)

// ParseNewick reads a tree whose names need no quotes.
func ParseNewick(text string) (t Tree, err error) {
	t = Tree{{Parent: -1}}
	at := 0
	for _, word := range token.FindAllString(text, -1) {
		switch {
		case word == ";" && at == 0:
			return t, nil
		case word == "(":
			t, at = append(t, Node{Parent: at}), len(t)
		case word == "," && at > 0:
			t, at = append(t, Node{Parent: t[at].Parent}), len(t)
		case word == ")" && at > 0:
			at = t[at].Parent
		case word == ";" || word == "," || word == ")":
			return nil, errors.New("the tree's parentheses do not match")
		case word[0] == ':':
			if t[at].Length, err = strconv.ParseFloat(word[1:], 64); err != nil {
				return nil, err
			}
		default:
			t[at].Sample = word
		}
	}
	return nil, errors.New("the tree does not end in a semicolon")
}
