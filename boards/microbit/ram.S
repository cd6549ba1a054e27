/* Nordic's anomaly 16: a reset can leave blocks of RAM off, so they are turned on before any use. */
#define POWER_RAMON   0x40000524
#define BOTH_BLOCKS_ON 3

    .file "ram.S" /* or the image would hold the name of a temporary file */
    .syntax unified
    .thumb
    .text

    .global chip_prepare_ram
    .thumb_func
chip_prepare_ram:
    ldr r0, =POWER_RAMON
    ldr r1, [r0]
    movs r2, #BOTH_BLOCKS_ON
    orrs r1, r2
    str r1, [r0]
    bx lr
