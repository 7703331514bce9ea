# packaging/build runs nfpm in the folder that it archives.
name: arbor
arch: ${ARCH}
version: ${VERSION}
section: science
maintainer: The arbor project
license: MIT
description: Optimal arborescences with proofs, and outbreak trees from allele tables
contents:
  - {src: arbor, dst: /usr/bin/arbor}
  - {src: man/*.1, dst: /usr/share/man/man1/}
  - {src: completions/arbor.bash, dst: /usr/share/bash-completion/completions/arbor}
  - {src: completions/arbor.fish, dst: /usr/share/fish/vendor_completions.d/arbor.fish}
  - {src: completions/arbor.zsh, dst: /usr/share/zsh/vendor-completions/_arbor, packager: deb}
  - {src: completions/arbor.zsh, dst: /usr/share/zsh/site-functions/_arbor, packager: rpm}
  - {src: LICENSE, dst: /usr/share/doc/arbor/copyright}
  - {src: THIRD-PARTY-LICENSES, dst: /usr/share/doc/arbor/THIRD-PARTY-LICENSES}
  - {src: README.md, dst: /usr/share/doc/arbor/README.md}
  - {src: docs, dst: /usr/share/doc/arbor/docs, type: tree}
  - {src: examples, dst: /usr/share/doc/arbor/examples, type: tree}
