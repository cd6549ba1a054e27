/* Hands the chip to the boot ROM's USB drive, as if it had been plugged in with BOOTSEL held. */
    .file "bootsel.S"
    .syntax unified
    .thumb
    .text

    .equ ROM_FUNCTIONS, 0x14    /* each holds a 16-bit pointer */
    .equ ROM_LOOKUP, 0x18
    .equ RESET_USB_BOOT, 0x4255 /* "UB" */

    .global pico_enter_bootsel
    .thumb_func
pico_enter_bootsel:
    cpsid i
    ldr r0, =stack_top          /* the ROM's needs are unknown, and a handler's stack is small */
    mov sp, r0
    movs r2, #0
    ldrh r0, [r2, #ROM_FUNCTIONS]
    ldrh r2, [r2, #ROM_LOOKUP]
    ldr r1, =RESET_USB_BOOT
    blx r2
    mov r2, r0
    movs r0, #0                 /* no activity LED */
    movs r1, #0                 /* both the drive and picotool's interface */
    bx r2
