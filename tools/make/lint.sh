#!/bin/sh
# Usage: lint.sh COMPILER_FLAG...
# Runs every linter over every source, tests included.
set -eu
folders="boards interp kernel tests tools"

# shellcheck disable=SC2086 # the list is meant to split into words
sources() {
    find $folders -name "$1" | sort
}

# Takes file names on stdin, and compiler flags as arguments.
tidy() {
    xargs -P "$(nproc)" -I FILE clang-tidy --quiet FILE -- -std=c11 -I. -Wno-format-security "$@"
}

sources '*.[ch]' | xargs clang-format --dry-run --Werror

bare="-ffreestanding -Iboards/libc"
sources '*.c' | grep -v -e '^boards/' -e '^tools/page/' -e 'test_stm32' | tidy -D_GNU_SOURCE -DFAKE_REGISTERS \
    -DAS_ON_A_BOARD '-DFUZZED_LANGUAGE="3c"' "$@"
grep -rl --include='*.c' LARGE_CPU interp | tidy -D_GNU_SOURCE "$@"
{ sources '*.c' | grep '^tools/page/' && echo interp/limbs.c; } |
    tidy --target=wasm32 -nostdlibinc -Iboards/libc "$@"
# shellcheck disable=SC2086
{
    sources '*.c' | grep -e '^boards/pc/' -e '^boards/libc/' | tidy --target=i586-elf $bare
    sources '*.c' | grep -e '^boards/uefi/' | tidy --target=x86_64-elf $bare \
        -isystem /usr/include/efi -DGNU_EFI_USE_MS_ABI -fshort-wchar
    sources '*.c' | grep -e '^boards/cortex-m/' -e '^boards/microbit' -e '^boards/no_' |
        tidy --target=thumbv7m-eabi $bare
    sources '*.c' | grep -e '^boards/pico/' | tidy --target=thumbv6m-eabi $bare
    for board in microbit microbit-v2; do
        sources '*.c' | grep -e '^boards/nrf/' | tidy --target=thumbv6m-eabi $bare "-Iboards/$board"
    done
    for board in stm32vldiscovery netduinoplus2 nucleo-f4; do
        [ $board = stm32vldiscovery ] && other_family=f4 || other_family=f1
        sources '*.c' | grep -e '^boards/stm32/' -e "^boards/$board/" | grep -v "/$other_family" |
            tidy --target=thumbv7m-eabi $bare "-Iboards/$board"
        echo tests/unit/test_stm32.c | tidy -DFAKE_REGISTERS "-Iboards/$board"
    done
}

sources '*.sh' | xargs shellcheck .ci/run tools/command/tapedeck.bash
sources '*.py' | xargs /usr/bin/python3 -m flake8 tests/conformance/check
sources '*.py' | grep -v '^tests/' | xargs /usr/bin/python3 -m mypy
# Only Debian's own Node would find Debian's modules by itself.
sources '*.mjs' | NODE_PATH=/usr/share/nodejs xargs eslint -f unix -c tools/pico/eslint.json
echo "lint: clean"
