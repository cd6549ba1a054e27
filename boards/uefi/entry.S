    .file "entry.S" /* or the image would hold the name of a temporary file */

/* Firmware will not move an image that has no relocations, so here is a block that does nothing. */
    .section .reloc, "a"
    .long 0x1000, 12, 0

    .text
/* The firmware passes the image's handle in rcx and its system table in rdx. */
    .global uefi_entry
uefi_entry:
    /* Each ELF relocation is an offset, a type that is always "relative", and an addend. */
    lea image_start(%rip), %r8
    lea relocations_start(%rip), %r9
    lea relocations_end(%rip), %r10
    jmp 2f
1:  mov (%r9), %r11
    mov 16(%r9), %rax
    add %r8, %rax
    mov %rax, (%r8, %r11)
    add $24, %r9
2:  cmp %r10, %r9
    jb 1b

    mov %rcx, %rdi
    mov %rdx, %rsi
    lea stack_top(%rip), %rsp
    call uefi_start

/* An entry for each exception, 8 bytes apart. They run on the handler stack, and never return. */
    .global uefi_fault_entries
    .balign 8
uefi_fault_entries:
    .set vector, 0
    .rept 32
    .balign 8
    push $vector
    jmp fault
    .set vector, vector + 1
    .endr

fault:
    mov %rsp, %rdi
    lea stack_top(%rip), %rsp
    push $2 /* all flags clear */
    popf
    call cpu_recover

/* Saves what a C function may change. The CPU has left the stack 8 bytes short of aligned. */
    .global uefi_com1_entry
uefi_com1_entry:
    .irp register, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11
    push %\register
    .endr
    sub $512, %rsp
    fxsave64 (%rsp)
    cld
    call com1_interrupt
    fxrstor64 (%rsp)
    add $512, %rsp
    .irp register, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax
    pop %\register
    .endr
    iretq
