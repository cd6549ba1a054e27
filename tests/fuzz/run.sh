#!/bin/sh
# Usage: run.sh FUZZER NAME CORPUS [LIBFUZZER OPTION...]
# Starts from the examples and from inputs/NAME, where inputs that once found a fault are kept.
set -eu
fuzzer=$1 name=$2 corpus=$3
shift 3
mkdir -p "$corpus"
for folder in "tests/fuzz/inputs/$name" programs; do
    [ ! -d "$folder" ] || set -- "$@" "$folder"
done

if ! "$fuzzer" "$corpus" -dict=tests/fuzz/words.dict -max_len=600 -timeout=25 \
    -artifact_prefix="$corpus-" "$@" >"$corpus.log" 2>&1; then
    tail -n 60 "$corpus.log"
    exit 1
fi
echo "fuzz $name: $(tail -n 1 "$corpus.log")"
