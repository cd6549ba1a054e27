#!/bin/sh
# Usage: firmware.sh BUILD VERSION BOARD...
# Gathers the images and the web page in BUILD/firmware, for people who have no compiler.
set -eu
build=$1 version=$2
shift 2
# shellcheck source=tools/make/is_current.sh
. "${0%/*}/is_current.sh"
folder=$build/firmware
rm -rf "$folder"
mkdir -p "$folder"
for board; do
    for kind in uf2 hex bin iso img elf; do
        image=$build/$board/tapedeck.$kind
        if is_current "$image"; then
            install -m 644 "$image" "$folder/tapedeck-$version-$board.$kind"
        fi
    done
    [ ! -e "$build/$board/solo.name" ] ||
        echo "$board: note: its image is only the program $(cat "$build/$board/solo.name")" >&2
done
[ ! -e "$build/page/tapedeck.html" ] ||
    install -m 644 "$build/page/tapedeck.html" "$folder/tapedeck-$version.html"

# Takes a board, a package of which its image has some, and a name for that package's licence.
add_licence() {
    if [ -e "$folder/tapedeck-$version-$1.elf" ] && [ -e "/usr/share/doc/$2/copyright" ]; then
        cp "/usr/share/doc/$2/copyright" "$folder/$3-licence.txt"
    fi
}
add_licence pc xfonts-terminus pc-font
add_licence uefi xfonts-terminus pc-font
add_licence uefi gnu-efi uefi-headers

# Firmware looks for this very name.
application=
if [ -e "$folder/tapedeck-$version-uefi.elf" ]; then
    application=BOOTX64.EFI
    install -m 644 "$build/uefi/$application" "$folder/"
fi
cd "$folder"
LC_ALL=C
sha256sum $application tapedeck-* >SHA256SUMS
echo "$folder: $(wc -l <SHA256SUMS) files, and SHA256SUMS"
