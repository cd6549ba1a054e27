/*
 * Debian's gnu-efi has this header only for the host's own CPU. That of another 64-bit CPU has the
 * same types, and lacks only the calling convention.
 */
#pragma once

#define EFIAPI __attribute__((ms_abi))

#if __has_include(<aarch64/efibind.h>)
#include <aarch64/efibind.h>
#else
#include <riscv64/efibind.h>
#endif
