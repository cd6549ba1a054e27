/*
 * The boot ROM copies these 256 bytes to RAM, checks their CRC and runs them. They map the flash
 * into memory with the plain read command, which every flash chip knows and which leaves it in no
 * special mode, and then start the image.
 */
    .file "boot2.S"
    .syntax unified
    .thumb
    .section .boot2, "ax"

    .equ SSI, 0x18000000
    .equ CTRLR0, 0x00
    .equ CTRLR1, 0x04
    .equ SSIENR, 0x08
    .equ SER, 0x10
    .equ BAUDR, 0x14
    .equ SPI_CTRLR0, 0xF4
    .equ VTOR, 0xE000ED08

    .equ READ_WORDS, 31 << 16 | 3 << 8              /* 32-bit frames, after a command and address */
    .equ READ_COMMAND, 0x03 << 24 | 2 << 8 | 6 << 2 /* 03h, in 8 bits; 24 bits of address */

boot2:
    ldr r0, =SSI
    movs r1, #0
    str r1, [r0, #SSIENR]       /* it takes settings only while it is off */
    str r1, [r0, #CTRLR1]       /* one frame a transfer */
    movs r1, #4                 /* 31.25 MHz at full speed; 03h is good for 50 */
    str r1, [r0, #BAUDR]
    ldr r1, =READ_WORDS
    str r1, [r0, #CTRLR0]
    ldr r1, =READ_COMMAND
    movs r2, #SPI_CTRLR0
    str r1, [r0, r2]
    movs r1, #1
    str r1, [r0, #SER]
    str r1, [r0, #SSIENR]

    ldr r0, =vectors_start
    ldr r1, =VTOR
    str r0, [r1]
    ldr r1, [r0]
    mov sp, r1
    ldr r1, [r0, #4]
    bx r1
    .ltorg

    .org 252
    .word 0                     /* tools/pico/image.py puts the CRC here */
