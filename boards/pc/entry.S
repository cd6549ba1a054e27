#define MULTIBOOT_MAGIC 0x1BADB002
#define MULTIBOOT_FLAGS 3 /* align modules to pages, and report the memory */

    .file "entry.S" /* or the image would hold the name of a temporary file */

    .section .multiboot, "a"
    .balign 4
    .long MULTIBOOT_MAGIC, MULTIBOOT_FLAGS, -(MULTIBOOT_MAGIC + MULTIBOOT_FLAGS)
    .long 0, 0, 0, 0, 0 /* the ELF headers give the addresses */
    /* Text mode, or else any framebuffer. tools/make/for_grub.sh sets the flag that says so. */
    .long 1, 80, 25, 0

    .text
    .global pc_entry
pc_entry:
    mov %ebx, %edx
    mov $pc_start, %ecx
    jmp call_on_empty_stack

    .global pc_unwind
pc_unwind:
    mov 4(%esp), %eax
    mov 8(%esp), %edx
    mov $pc_recover, %ecx

/* Calls ecx(eax, edx) with all flags clear: no interrupts, upward strings, no nested task. */
call_on_empty_stack:
    mov $stack_top - 8, %esp
    push $2
    popf
    push %edx
    push %eax
    call *%ecx

/* An entry for each vector, 8 bytes apart. */
    .global pc_vector_entries
    .balign 8
pc_vector_entries:
    .set vector, 0
    .rept 48
    .balign 8
    push $vector
    jmp dispatch
    .set vector, vector + 1
    .endr

/* Only interrupts come back from pc_interrupt, and they push no error code. */
dispatch:
    pusha
    cld
    push %esp
    call pc_interrupt
    add $4, %esp
    popa
    add $4, %esp
    iret
