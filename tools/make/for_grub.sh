#!/bin/sh
# Usage: for_grub.sh KERNEL COPY
# Copies the multiboot kernel, and sets the flag in its header that asks for a video mode. Under
# UEFI, GRUB warns of "no console" without that flag; qemu -kernel warns with it.
set -eu
cp "$1" "$2"
# The header's magic number, flags and checksum. The 4 that the flags gain, the checksum loses.
header=$(od -A n -v -t x4 -w4 --endian=little -N 8192 "$2" | grep -n -m 1 1badb002 | cut -d : -f 1)
printf '\007\000\000\000\367\117\122\344' | dd of="$2" bs=4 seek="$header" conv=notrunc status=none
