#!/bin/sh
# Usage: iso.sh OUTPUT KERNEL GRUB_CFG [FILE...]
# Makes a GRUB image that boots as a disc or as a disk, under a BIOS or x86-64 UEFI.
# Any further files go under /boot.
set -eu
output=$1 kernel=$2 menu=$3
shift 3

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tree=$work/tree
grub=/usr/lib/grub
font_licence=/usr/share/doc/xfonts-terminus/copyright
mkdir -p "$tree/boot/grub" "$tree/EFI/BOOT"
cp "$menu" "$tree/boot/grub/grub.cfg"
"$(dirname "$0")/make/for_grub.sh" "$kernel" "$tree/boot/tapedeck.elf"
[ $# = 0 ] || cp "$@" "$tree/boot/"
[ ! -e $font_licence ] || cp $font_licence "$tree/font-licence.txt"

# grub-mkrescue would stamp the image with the time, so these are its steps, with a fixed date.
SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-1767225600}
export SOURCE_DATE_EPOCH TZ=UTC
settle() {
    chmod -R u=rwX,go=rX "$tree"
    find "$tree" -exec touch -d "@$SOURCE_DATE_EPOCH" {} +
}

grub-mkimage -O i386-pc-eltorito -d $grub/i386-pc -p /boot/grub -o "$tree/boot/grub/core.img" \
    biosdisk iso9660 normal multiboot

# UEFI starts GRUB from a FAT partition of its own, so it has to look for the rest. The mark differs
# with the contents, in case another stick of ours is plugged in too.
mark=/boot/grub/$(cat "$kernel" "$menu" "$@" | sha256sum | cut -c 1-16).mark
: >"$tree$mark"
# shellcheck disable=SC2016 # the variable is GRUB's
printf 'search.file %s root\nset prefix=($root)/boot/grub\n' "$mark" >"$work/find.cfg"
grub-mkimage -O x86_64-efi -d $grub/x86_64-efi -p /boot/grub -c "$work/find.cfg" \
    -o "$tree/EFI/BOOT/BOOTX64.EFI" part_gpt part_msdos fat iso9660 search_fs_file normal \
    multiboot efi_gop
settle
mformat -C -f 1440 -N 7A9EDECC -i "$tree/boot/grub/efi.img" ::
mcopy -s -m -i "$tree/boot/grub/efi.img" "$tree/EFI" ::

settle
xorriso -report_about SORRY -as mkisofs -quiet -r -V TAPEDECK -o "$output" \
    -b boot/grub/core.img -no-emul-boot -boot-load-size 4 -boot-info-table --grub2-boot-info \
    --grub2-mbr $grub/i386-pc/boot_hybrid.img \
    --efi-boot boot/grub/efi.img -efi-boot-part --efi-boot-image --protective-msdos-label "$tree"
