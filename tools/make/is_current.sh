# shellcheck shell=sh
# Takes a file in a board's build folder. Whatever the build makes of an image is made after it, so
# an older file is left from another image.
is_current() {
    [ -e "$1" ] || return 1
    [ -n "$(find "${1%/*}/tapedeck.elf" -newer "$1")" ] || return 0
    echo "$1: note: left out, as it is older than the image" >&2
    return 1
}
