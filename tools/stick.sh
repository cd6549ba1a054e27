#!/bin/sh
# Usage: stick.sh OUTPUT APPLICATION KERNEL GRUB_CFG
# Makes a disk image with one ordinary FAT partition. 64-bit UEFI starts the application from it.
# A BIOS or 32-bit UEFI starts GRUB, which loads the multiboot kernel.
set -eu
output=$1 application=$2 kernel=$3 menu=$4

# In sectors: 32 MiB in all, and the first MiB for GRUB.
total=65536 start=2048
size=$((total - start))
label=TAPEDECK
grub=/usr/lib/grub

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tree=$work/tree
mkdir -p "$tree/boot/grub" "$tree/EFI/BOOT" "$tree/programs" "$tree/licences"
cp "$application" "$tree/EFI/BOOT/BOOTX64.EFI"
cp "$menu" "$tree/boot/grub/grub.cfg"
"$(dirname "$0")/make/for_grub.sh" "$kernel" "$tree/boot/tapedeck.elf"
# Each boot leaves its mark here, as docs/store.md says. With the file made, that needs no room.
boots=.tapedeck-boots-1
{ printf tapedeck && head -c 504 /dev/zero; } >"$tree/$boots"
for package in xfonts-terminus gnu-efi grub-common; do
    licence=/usr/share/doc/$package/copyright
    [ ! -e $licence ] || cp $licence "$tree/licences/$package.txt"
done
[ ! -e /usr/share/common-licenses/GPL-3 ] || cp /usr/share/common-licenses/GPL-3 "$tree/licences/GPL-3.txt"

SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-1767225600}
export SOURCE_DATE_EPOCH TZ=UTC

# With no drive in the prefix, GRUB takes the one that it was started from.
modules="part_msdos fat normal multiboot regexp test"
# shellcheck disable=SC2086 # the list is meant to split into words
{
    grub-mkimage -O i386-pc -d $grub/i386-pc -p '(,msdos1)/boot/grub' -o "$work/core.img" \
        biosdisk $modules
    grub-mkimage -O i386-efi -d $grub/i386-efi -p /boot/grub -o "$tree/EFI/BOOT/BOOTIA32.EFI" \
        efi_gop $modules
}

# Each takes a number, and writes it with its low byte first.
byte() {
    printf '%b' "\\0$(printf %o $(($1 & 255)))"
}
word() {
    for shift in 0 8 16 24; do
        byte $(($1 >> shift))
    done
}
# A sector's cylinder, head and sector, on a disk of 64 heads and 32 sectors a track.
old_address() {
    byte $(($1 / 32 % 64)) && byte $(($1 % 32 + 1)) && byte $(($1 / 2048))
}

master_boot_record() {
    bootable=128 fat16_with_lba=14
    # Some BIOSes name the wrong drive, so GRUB's installer lets this check run on a hard disk.
    head -c 102 $grub/i386-pc/boot.img && byte 144 && byte 144
    tail -c +105 $grub/i386-pc/boot.img | head -c 336
    word 0x7A9EDECC && byte 0 && byte 0
    byte $bootable && old_address $start && byte $fat16_with_lba && old_address $((total - 1))
    word $start && word $size
    head -c 48 /dev/zero
    byte 0x55 && byte 0xAA
}

{ master_boot_record && cat "$work/core.img"; } >"$work/image"
truncate -s $((total * 512)) "$work/image"
partition=$work/image@@$((start * 512))
mformat -i "$partition" -T $size -h 64 -s 32 -H $start -c 4 -N 7A9EDECC -v $label ::
find "$tree" -exec touch -d "@$SOURCE_DATE_EPOCH" {} +
# One at a time, since a folder's own order differs between machines.
(cd "$tree" && find . -mindepth 1 | LC_ALL=C sort) | while read -r path; do
    if [ -d "$tree/$path" ]; then
        mmd -i "$partition" "::${path#.}"
    else
        mcopy -m -i "$partition" "$tree/$path" "::${path#.}"
    fi
done
mattrib -i "$partition" +h "::$boots"
cp "$work/image" "$output"
