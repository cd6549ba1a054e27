#!/bin/sh
# Usage: kernel.sh FOLDER
# Unpacks Debian's kernel, its USB modules and BusyBox there. Installing them would change how this
# machine boots.
set -eu
mkdir -p "$1/packages" "$1/modules"
cd "$1/packages"

download() {
    kernel=$(apt-cache depends linux-image-amd64 | awk '/Depends: linux-image/ { print $2 }')
    [ -n "$kernel" ] && apt-get -qq -o APT::Sandbox::User="$(id -un)" download "$kernel" busybox-static
}

# Old lists name a kernel that has since been replaced.
if ! download; then
    if [ "$(id -u)" = 0 ]; then apt-get -qq update; else sudo apt-get -qq update; fi
    download
fi
dpkg-deb --fsys-tarfile linux-image-*.deb | tar x --wildcards './boot/vmlinuz*' '*/drivers/usb/*'
dpkg-deb -x busybox-static*.deb .
find . -name '*.ko.xz' -exec xz -d {} +
find . -name '*.ko' -exec mv -t ../modules {} +
find . -path '*bin/busybox' -type f -exec mv -t .. {} +
cp boot/vmlinuz* ../vmlinuz
cd ..
rm -r packages
