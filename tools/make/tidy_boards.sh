#!/bin/sh
# Usage: tidy_boards.sh [BOARD...]
# Runs clang-tidy over each board's C, with the CPU and the flags that its board.mk gives. With no
# BOARD it takes them all, and fails if that leaves out any file in boards/.
set -eu
jobs=$(mktemp)
trap 'rm -f "$jobs"' EXIT
boards=${*:-$(find boards -name board.mk | cut -d / -f 2)}
for board in $boards; do
    MAKEFLAGS='' make -s -f mk/image.mk "BOARD=$board" SOLO= tidy-jobs >>"$jobs"
done

if [ $# = 0 ]; then
    find boards -name '*.c' | while read -r file; do
        grep -q "^$file " "$jobs" && continue
        echo "$file: error: no board.mk builds it, so clang-tidy has no flags for it" >&2
        exit 1
    done
fi
sort -u "$jobs" | sed 's/ -- / -- -std=c11 -I. -Wno-format-security /' |
    xargs -P "$(nproc)" -L 1 clang-tidy --quiet
