#!/bin/sh
# Usage: firmware.sh BUILD VERSION BOARD...
# Gathers the images and the web page in BUILD/firmware, for people who have no compiler.
set -eu
build=$1 version=$2
shift 2
folder=$build/firmware
rm -rf "$folder"
mkdir -p "$folder"
for board; do
    for kind in uf2 hex bin iso elf; do
        image=$build/$board/tapedeck.$kind
        [ ! -e "$image" ] || install -m 644 "$image" "$folder/tapedeck-$version-$board.$kind"
    done
done
[ ! -e "$build/page/tapedeck.html" ] ||
    install -m 644 "$build/page/tapedeck.html" "$folder/tapedeck-$version.html"
font_licence=/usr/share/doc/xfonts-terminus/copyright
if [ -e "$folder/tapedeck-$version-pc.elf" ] && [ -e $font_licence ]; then
    cp $font_licence "$folder/pc-font-licence.txt"
fi
cd "$folder"
LC_ALL=C
sha256sum tapedeck-* >SHA256SUMS
echo "$folder: $(wc -l <SHA256SUMS) files, and SHA256SUMS"
