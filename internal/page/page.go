// Package page writes a tree as one HTML file to explore, which makes no request.
package page

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"io"
	"io/fs"
	"regexp"
	"strings"

	"github.com/arbor/arbor/internal/picture"
	"github.com/arbor/arbor/internal/render"
)

//go:embed page.html page.css script/*.js d3/*.js d3/LICENSE
var files embed.FS

// Each of d3's modules comes after those that it needs.
var d3Modules = []string{"color", "dispatch", "ease", "timer", "interpolate", "selection", "drag", "transition", "zoom", "quadtree"}

// One file cannot import from another, so the modules are joined and share one scope.
var moduleSyntax = regexp.MustCompile(`(?m)^import .*;\r?\n|^export `)

func read(name string) string {
	content, _ := files.ReadFile(name) // it is embedded
	// Browsers drop carriage returns before they hash a script, and a checkout may have added them.
	return strings.ReplaceAll(string(content), "\r", "")
}

func script() string {
	parts := []string{"/*\n" + read("d3/LICENSE") + "*/"}
	for _, module := range d3Modules {
		parts = append(parts, read("d3/d3-"+module+".min.js"))
	}
	parts = append(parts, `(() => {"use strict";`)
	names, _ := fs.Glob(files, "script/*.js") // the pattern is sound
	for _, name := range names {
		parts = append(parts, moduleSyntax.ReplaceAllString(read(name), ""))
	}
	return strings.Join(append(parts, "start();})();"), "\n")
}

// HTML writes the page.
func HTML(out io.Writer, t *render.Tree) error {
	scene, err := picture.New(t)
	if err != nil {
		return err
	}
	// Marshal escapes every <, so no name can end its element.
	data, err := json.Marshal(scene)
	if err != nil {
		return err
	}
	code := script()
	hash := sha256.Sum256([]byte(code))
	_, err = strings.NewReplacer("@HASH@", base64.StdEncoding.EncodeToString(hash[:]), "@STYLE@", read("page.css"), "@SCENE@", string(data), "@SCRIPT@", code).
		WriteString(out, read("page.html"))
	return err
}
