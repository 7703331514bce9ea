module github.com/arbor/arbor/bench

go 1.26.0

require (
	github.com/chromedp/chromedp v0.24.8
	github.com/arbor/arbor v0.0.0
)

require (
	github.com/agnivade/levenshtein v1.2.2 // indirect
	github.com/chromedp/cdproto v0.161.4 // indirect
	github.com/go-json-experiment/json v0.0.0-20260213210345-44df1a37e875 // indirect
	github.com/klauspost/compress v1.20.5 // indirect
	github.com/ulikunitz/xz v0.5.17 // indirect
	golang.org/x/text v0.44.0 // indirect
)

replace github.com/arbor/arbor => ../
