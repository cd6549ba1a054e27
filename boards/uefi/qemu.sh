#!/bin/sh
# Usage: qemu.sh QEMU_ARGUMENT... -kernel IMAGE QEMU_ARGUMENT...
# Runs QEMU with OVMF. In place of the image, it boots the folder `drive` beside that, as a FAT disk
# whose changes last until QEMU ends.
set -eu
firmware=${OVMF:-/usr/share/ovmf/OVMF.fd}
if ! command -v qemu-system-x86_64 >/dev/null || [ ! -r "$firmware" ]; then
    echo "error: the board uefi needs qemu-system-x86_64 and $firmware;" \
        "install them, from Debian's packages qemu-system-x86 and ovmf" >&2
    exit 74
fi

previous=
for argument; do
    shift
    if [ "$previous" = -kernel ]; then
        drive=$(dirname "$(realpath "$argument")" | sed 's/,/,,/g')/drive
        set -- "$@" -drive "if=none,id=drive,snapshot=on,format=raw,file.driver=vvfat,file.dir=$drive" \
            -device virtio-blk-pci,drive=drive,bootindex=0
    elif [ "$argument" != -kernel ]; then
        set -- "$@" "$argument"
    fi
    previous=$argument
done
exec qemu-system-x86_64 -bios "$firmware" "$@"
