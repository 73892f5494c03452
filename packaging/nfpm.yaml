# Debian's package sgrep is another program, with the same path.
name: streamgrep
conflicts: [sgrep]
suggests: [fzf]
arch: ${GOARCH}
version: ${VERSION}
version_schema: none
section: utils
priority: optional
maintainer: The sgrep authors
license: MIT
description: |-
  grep for trees, large logs and live streams
  The sgrep command takes GNU grep's flags and patterns, uses every core, and
  stays within a fixed amount of memory. It also searches compressed files,
  S3 buckets, sockets and growing logs. It selects by time, level and field,
  keeps stack traces whole, and adds up what it finds.
contents:
  - { src: dist/stage/bin/sgrep, dst: /usr/bin/sgrep }
  - { src: dist/stage/bin/sgrep-fzf, dst: /usr/bin/sgrep-fzf }
  - { src: ../../bin/sgrep, dst: /usr/lib/sgrep/rg, type: symlink, file_info: { mode: 0777 } }
  - { src: dist/stage/share, dst: /usr/share, type: tree }
