#!/bin/sh
# Usage: page_lacks.sh COMMAND...
# Says what this machine lacks to build the web page, and fails if that is nothing. The command
# installs the page's npm packages.
set -eu

lacks() {
    echo "$1"
    exit 0
}

# If this fails, it says why, and what is then missing is found below.
"${0%/*}/setup.sh" wasm node >&2 || :
for tool in clang node npm; do
    command -v $tool >/dev/null || lacks "$tool is not installed"
done
module=$(mktemp)
trap 'rm -f "$module"' EXIT
clang --target=wasm32 -nostdlib -Wl,--no-entry -xc /dev/null -o "$module" >&2 ||
    lacks "clang could not link an empty WebAssembly module, for which it needs lld"
"$@" >&2 || lacks "npm did not install its packages"
exit 1
