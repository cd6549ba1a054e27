#!/bin/sh
# Usage: nx_compat.sh APPLICATION
# Sets NX_COMPAT in a PE file, which objcopy cannot. Some firmware loads nothing without it. It
# promises that sections are whole pages, and that none is both written and run.
set -eu
header=$(od -A n -t u4 --endian=little -j 60 -N 4 "$1")
# From the checksum, which becomes 0 for "none": the subsystem, an EFI application, and the flags.
printf '\000\000\000\000\012\000\000\001' | dd of="$1" bs=1 seek=$((header + 88)) conv=notrunc status=none
