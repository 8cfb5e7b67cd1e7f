# The way into a Linux process, and into its kernel.

        .literal .Lmain, main
        .text
        .align  4
        .global _start
_start: l32i    a6, sp, 0
        addi    a7, sp, 4
        addi    sp, sp, -32
        l32r    a4, .Lmain
        callx4  a4
        movi    a2, 118                 # exit, with main's result
        syscall

        .align  4
        .global call_kernel
call_kernel:
        entry   sp, 32
        mov     a9, a6
        mov     a6, a3
        mov     a3, a4
        mov     a4, a5
        mov     a5, a9
        movi    a8, -1                  # mmap's file and offset
        movi    a9, 0
        syscall
        retw
