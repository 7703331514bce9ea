// Package certfile stores a certificate as JSON, with names for its vertices.
// docs/certificates.md defines the format. Users keep these files, so every
// version that was released must stay readable.
package certfile

import (
	"github.com/arbor/arbor"
	"github.com/arbor/arbor/graphio"
)

const (
	formatName = "arbor-certificate"
	version    = 1
)

// Policies names the policies for unreachable vertices, here and on the command line.
var Policies = []string{arbor.Fail: "error", arbor.Drop: "drop", arbor.AddRoots: "forest"}

// Headers names the answers to whether a table has a header, here and on the command line.
var Headers = []string{graphio.DetectHeader: "auto", graphio.HasHeader: "yes", graphio.NoHeader: "no"}

// Options is the question that a certificate answers.
type Options struct {
	Roots       []string `json:"roots"`
	Unreachable string   `json:"unreachable"`
	Max         bool     `json:"max"`
	Branching   bool     `json:"branching"`
	Reverse     bool     `json:"reverse"`
}

// Input holds the flags with which the graph was read, where any were given.
type Input struct {
	From       string `json:"from,omitempty"`
	Source     string `json:"source,omitempty"`
	Target     string `json:"target,omitempty"`
	Weight     string `json:"weight,omitempty"`
	Header     string `json:"header,omitempty"`
	Decimal    string `json:"decimal,omitempty"`
	Encoding   string `json:"encoding,omitempty"`
	Undirected bool   `json:"undirected,omitempty"`
}
