#!/bin/sh
# Usage: hex.sh OBJCOPY ELF HEX
# Below 1 MiB, objcopy gives addresses by segment. The micro:bit's early DAPLink ignores those
# records, and would write what lies beyond 64 KiB over the start, so they become linear ones.
set -eu
"$1" -O ihex "$2" "$3.segments"
awk '/^:02000002/ {
    high = index("0123456789ABCDEF", substr($0, 10, 1)) - 1
    $0 = sprintf(":02000004%04X%02X\r", high, 256 - 6 - high)
} { print }' "$3.segments" >"$3"
rm "$3.segments"
