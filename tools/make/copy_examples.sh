#!/bin/sh
# Usage: copy_examples.sh FOLDER
# Makes the folder hold the files of programs/, and touches none that is right already.
set -eu

[ "$(cd "$1" 2>/dev/null && pwd -P)" != "$(cd programs && pwd -P)" ] || exit 0
for copy in "$1"/*; do
    [ ! -f "$copy" ] || [ -f "programs/${copy##*/}" ] || rm -f "$copy"
done
for file in programs/*; do
    [ ! -f "$file" ] || cmp -s "$file" "$1/${file##*/}" || install -D -m 644 "$file" "$1/${file##*/}"
done
