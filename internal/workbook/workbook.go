// Package workbook turns the first sheet of an .xlsx file into tab-separated text.
package workbook

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Limits on a workbook, which is read into memory.
const (
	maxPacked   = 256 << 20
	maxUnpacked = 2 << 30
)

// Is reports whether a file begins as a workbook does.
func Is(head []byte) bool { return bytes.HasPrefix(head, []byte("PK\x03\x04")) }

// Sheet is a sheet's text, with a line for each row. It must be closed.
type Sheet struct {
	io.ReadCloser
	// Warning, unless empty, says that other sheets were passed over.
	Warning string
}

// Open reads a workbook. With formatted, cells read as they are shown, which
// dates need; without, as they are stored, which keeps every digit.
func Open(in io.Reader, formatted bool) (*Sheet, error) {
	data, err := io.ReadAll(io.LimitReader(in, maxPacked+1))
	if err != nil {
		return nil, err
	}
	if err := checkArchive(data); err != nil {
		return nil, err
	}
	// Below the second limit, parts stay in memory, and no patient data lands in a temporary file.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		RawCellValue: !formatted, UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked, ShortDatePattern: "yyyy-mm-dd",
	})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	var visible []string
	for _, name := range book.GetSheetList() {
		if shown, err := book.GetSheetVisible(name); shown && err == nil {
			visible = append(visible, name)
		}
	}
	if len(visible) == 0 {
		return nil, errors.Join(errors.New("this zip archive is not a workbook with a visible sheet; unpack it"), book.Close())
	}
	text, pipe := io.Pipe()
	sheet := &Sheet{ReadCloser: text}
	if len(visible) > 1 {
		sheet.Warning = fmt.Sprintf("only the first of %d sheets, %q, was read", len(visible), visible[0])
	}
	go func() { pipe.CloseWithError(errors.Join(copySheet(pipe, book, visible[0], formatted), book.Close())) }()
	return sheet, nil
}

// checkArchive tests the sizes and checksums, since the library passes over some damage in silence.
func checkArchive(data []byte) error {
	if len(data) > maxPacked {
		return fmt.Errorf("the workbook is past the limit of %d MiB; save the sheet as CSV", maxPacked>>20)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return fmt.Errorf("the workbook is cut short or damaged: %w", err)
	}
	var total uint64
	for _, part := range archive.File {
		if total += min(part.UncompressedSize64, maxUnpacked+1); total > maxUnpacked {
			return fmt.Errorf("the workbook unpacks past the limit of %d GiB; save the sheet as CSV", maxUnpacked>>30)
		}
	}
	for _, part := range archive.File {
		content, err := part.Open()
		if err == nil {
			_, err = io.Copy(io.Discard, content)
		}
		if err != nil {
			return fmt.Errorf("the workbook is damaged: %w", err)
		}
	}
	return nil
}

func copySheet(out io.Writer, book *excelize.File, name string, formatted bool) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the workbook is damaged: %v", cause)
		}
	}()
	rows, err := book.Rows(name)
	if err != nil {
		return err
	}
	w, width := bufio.NewWriter(out), 0
	for rows.Next() {
		cells, err := rows.Columns(excelize.Options{RawCellValue: !formatted})
		if err != nil {
			return err
		}
		line := w.AvailableBuffer()
		for i, cell := range cells {
			if i > 0 {
				line = append(line, '\t')
			}
			if strings.ContainsAny(cell, "\t\n\r\"") {
				cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
			line = append(line, cell...)
		}
		// A sheet does not store the empty cells at the end of a row.
		if width = max(width, len(cells)); len(cells) > 0 {
			line = append(line, strings.Repeat("\t", width-len(cells))...)
		}
		if _, err := w.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	return errors.Join(rows.Error(), rows.Close(), w.Flush())
}
