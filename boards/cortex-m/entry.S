/* The two places that must switch stacks. Only ARMv6-M instructions, to suit every chip. */
    .file "entry.S" /* or the image would hold the name of a temporary file */
    .syntax unified
    .thumb
    .text

    .global cortex_m_reset
    .thumb_func
cortex_m_reset:
    bl chip_prepare_ram
    ldr r0, =stack_top
    msr psp, r0
    movs r0, #2                 /* CONTROL.SPSEL: from here on, only handlers use the first stack */
    msr control, r0
    isb
    bl cortex_m_start

/* A chip whose RAM needs turning on has its own, which must not use a stack. */
    .weak chip_prepare_ram
    .thumb_func
chip_prepare_ram:
    bx lr

    .global cortex_m_fault
    .thumb_func
cortex_m_fault:
    mov r4, lr
    mrs r0, psp
    lsls r1, r4, #29            /* EXC_RETURN bit 2 is clear if the fault hit a handler */
    bmi 1f
    mov r0, sp
1:  bl cortex_m_prepare_recovery
    msr psp, r0
    lsls r1, r4, #29
    bmi resume_kernel

    /* That handler is still active, so return into it, at a place that leaves it at once. */
    adr r0, resume_kernel
    str r0, [sp, #24]
    ldr r0, [sp, #28]           /* of xPSR, keep the exception number and set the Thumb bit */
    lsls r0, r0, #22
    lsrs r0, r0, #22
    movs r1, #1
    lsls r1, r1, #24
    orrs r0, r1
    str r0, [sp, #28]
    bx r4

    .balign 4
resume_kernel:
    ldr r0, =handler_stack_top
    mov sp, r0
    cpsie i
    movs r0, #2                 /* 0xFFFFFFFD: return to thread mode, on the process stack */
    mvns r0, r0
    bx r0
