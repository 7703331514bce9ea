version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errname
    - errorlint
    - gocognit
    - gocritic
    - intrange
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    errcheck:
      # Files that are written go through code that checks Close.
      exclude-functions:
        - (*os.File).Close
        - os.RemoveAll
    gocognit:
      min-complexity: 40
issues:
  max-same-issues: 0
formatters:
  enable: [gofmt]
