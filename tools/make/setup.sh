#!/bin/sh
# Usage: setup.sh GROUP...
# Installs whichever Debian packages of these groups are missing. Elsewhere it does nothing.
set -eu

packages_of() {
    case $1 in
    make) echo make ;;
    host) echo gcc libc6-dev binutils ;;
    i686) echo gcc-i686-linux-gnu ;;
    x86-64) echo gcc-x86-64-linux-gnu ;;
    arm) echo gcc-arm-none-eabi picolibc-arm-none-eabi ;;
    qemu-x86) echo qemu-system-x86 ;;
    qemu-arm) echo qemu-system-arm ;;
    # Node from elsewhere than Debian brings its own npm, and conflicts with Debian's.
    node) command -v node >/dev/null && command -v npm >/dev/null || echo nodejs npm ;;
    window) echo qemu-system-gui ;;
    font) echo xfonts-terminus pcf2bdf ;;
    iso) echo grub-common grub-pc-bin grub-efi-amd64-bin mtools xorriso ;;
    uefi) echo gnu-efi ;;
    qemu-uefi) echo qemu-system-x86 ovmf ;;
    stick) echo grub-common grub-pc-bin grub-efi-ia32-bin mtools ;;
    flash) echo openocd ;;
    gdb) echo gdb-multiarch ;;
    python) echo python3 ;;
    test) echo libcmocka-dev python3-pytest python3-pytest-xdist dosfstools mtools ;;
    e2e) echo python3-pyte python3-unicorn lrzsz ovmf ovmf-ia32 ;;
    terminals) echo minicom picocom screen tio ckermit ;;
    linux) echo cpio usbutils bsdutils ;;
    clang) echo clang ;;
    wasm) echo clang lld ;;
    browsers) echo chromium firefox-esr umockdev fonts-dejavu-core ;;
    coverage) echo gcovr ;;
    fuzz) echo clang libclang-rt-dev ;;
    lint) echo clang-format clang-tidy libcmocka-dev flake8 mypy shellcheck eslint ;;
    *) echo "setup.sh: unknown group '$1'" >&2 && exit 64 ;;
    esac
}

find_missing() {
    missing=
    for package in $wanted; do
        case $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) in
        *"ok installed"*) ;;
        *) missing="$missing $package" ;;
        esac
    done
}

wanted=
for group; do
    wanted="$wanted $(packages_of "$group")"
done
command -v dpkg-query >/dev/null && command -v apt-get >/dev/null || exit 0
find_missing
[ -n "$missing" ] || exit 0

# A parallel make may be installing the same packages already.
exec 9<"$0"
flock 9
find_missing
[ -n "$missing" ] || exit 0

as_root=
if [ "$(id -u)" != 0 ]; then
    if ! command -v sudo >/dev/null; then
        echo "setup.sh: packages are missing; as root, run: apt-get install$missing" >&2
        exit 1
    fi
    as_root=sudo
fi
echo "Installing:$missing" >&2
$as_root apt-get -qq update >&2
# shellcheck disable=SC2086 # the list is meant to split into words
$as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -y -o DPkg::Lock::Timeout=120 \
    install --no-install-recommends $missing >&2 </dev/null
