#!/bin/sh
# Usage: flash.sh BOARD IMAGE DRIVE_FILE DRIVES [OPENOCD_ARGUMENT...]
# Copies DRIVE_FILE to the board's drive if one is mounted, and else writes IMAGE through OpenOCD.
# DRIVES is a list of patterns for the drive's label. MOUNTS may name another table of mounts.
set -euf
board=$1 image=$2 drive_file=$3 labels=$4
shift 4

mounted_drives() {
    # The table spells a space as \040, which %b undoes.
    while read -r _ folder _; do
        for label in $labels; do
            # shellcheck disable=SC2254 # it is meant as a pattern
            case ${folder##*/} in $label) printf '%b\n' "$folder" ;; esac
        done
    done <"${MOUNTS:-/proc/mounts}"
}

fail() {
    echo "$board: error: $*" >&2
    exit 74
}

[ -n "$labels" ] || [ $# != 0 ] || fail "it is not flashed; try make iso, or BOARD=pico"
case ${DRIVE:=$(mounted_drives)} in
none) DRIVE= ;;
*"
"*) fail "several drives fit; choose with DRIVE=FOLDER among:" "$DRIVE" ;;
esac

if [ -n "$DRIVE" ]; then
    [ -d "$DRIVE" ] || fail "$DRIVE is not a folder"
    [ $# = 0 ] || echo "$board: note: this may erase stored programs; DRIVE=none keeps them" >&2
    # The board restarts as soon as it has the file, so the drive may be gone before the sync.
    cp "$drive_file" "$DRIVE/"
    sync "$DRIVE/${drive_file##*/}" 2>/dev/null || :
    echo "$board: copied $drive_file to $DRIVE"
elif [ $# != 0 ]; then
    "${0%/*}/setup.sh" flash
    # `program` erases only the sectors that the image covers, so stored programs survive.
    exec openocd "$@" -c "program $image verify reset exit"
else
    fail "no drive $labels is mounted; plug the board in with BOOTSEL held, or type bootloader" \
        "at its prompt, and mount the drive or give DRIVE=FOLDER"
fi
