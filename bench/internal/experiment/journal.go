package experiment

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// journal is a file with a line for each trial that has been made.
type journal struct {
	file    *os.File
	entries map[Trial]entry
}

type entry struct {
	Trial
	Figures Figures
	Took    time.Duration
}

func openJournal(path string) (*journal, error) {
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		err = os.MkdirAll(filepath.Dir(path), 0o777)
	}
	if err != nil {
		return nil, err
	}
	// An interruption may have left half a line.
	content = content[:bytes.LastIndexByte(content, '\n')+1]
	j, number := &journal{entries: map[Trial]entry{}}, 0
	for line := range bytes.Lines(content) {
		var e entry
		if number++; json.Unmarshal(line, &e) != nil {
			return nil, fmt.Errorf("%s, line %d: this is no trial; remove the line to make it again", path, number)
		}
		j.entries[e.Trial] = e
	}
	if j.file, err = os.OpenFile(path, os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o666); err != nil {
		return nil, err
	}
	return j, j.file.Truncate(int64(len(content)))
}

func (j *journal) add(e entry) error {
	j.entries[e.Trial] = e
	return json.NewEncoder(j.file).Encode(e)
}
