#!/bin/sh
# Usage: font.sh FONT
# Prints the glyphs of an 8x16 Unicode PCF font, as initialisers for boards/pc/font.c.
set -eu

if [ ! -r "$1" ] || ! command -v pcf2bdf >/dev/null; then
    echo "warning: without pcf2bdf and $1, the PC shows no text under UEFI; FONT= names a font" >&2
    exit 0
fi
pcf2bdf "$1" | awk -v font="$1" '
    $1 == "COPYRIGHT" || $1 == "NOTICE" { $1 = ""; print "/*" $0 " */" }
    $1 == "ENCODING" { character = $2 }
    $1 == "BBX" && ($2 != 8 || $3 != 16) { wrong = 1 }
    $1 == "ENDCHAR" {
        if (character >= 32 && character < 65536) {
            print "{" character ", {" lines "}},"
            count++
        }
        in_bitmap = 0
    }
    in_bitmap { lines = lines "0x" $1 "," }
    $1 == "BITMAP" { in_bitmap = 1; lines = "" }
    END {
        if (wrong || count == 0) {
            print "error: " font " is not a PCF font with glyphs of 8 by 16" >"/dev/stderr"
            exit 1
        }
    }'
