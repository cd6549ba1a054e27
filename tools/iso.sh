#!/bin/sh
# Usage: iso.sh OUTPUT KERNEL GRUB_CFG [FILE...]
# Makes a GRUB image that boots as a disc or as a disk. Any further files go under /boot.
set -eu
output=$1 kernel=$2 menu=$3
shift 3

tree=$(mktemp -d)
trap 'rm -rf "$tree"' EXIT
grub=/usr/lib/grub/i386-pc
mkdir -p "$tree/boot/grub"
cp "$menu" "$tree/boot/grub/grub.cfg"
cp "$kernel" "$tree/boot/tapedeck.elf"
[ $# = 0 ] || cp "$@" "$tree/boot/"

# grub-mkrescue would stamp the image with the time, so these are its two steps, with a fixed date.
grub-mkimage -O i386-pc-eltorito -d "$grub" -p /boot/grub -o "$tree/boot/grub/core.img" \
    biosdisk iso9660 normal multiboot
SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-1767225600}
export SOURCE_DATE_EPOCH
chmod -R u=rwX,go=rX "$tree"
find "$tree" -exec touch -d "@$SOURCE_DATE_EPOCH" {} +
xorriso -report_about SORRY -as mkisofs -quiet -r -V TAPEDECK -o "$output" \
    -b boot/grub/core.img -no-emul-boot -boot-load-size 4 -boot-info-table --grub2-boot-info \
    --grub2-mbr "$grub/boot_hybrid.img" --protective-msdos-label "$tree"
