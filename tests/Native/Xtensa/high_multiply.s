# Goes before every source: the ESP32's high multiplications, which qemu-user's cores lack. Each jumps to code in
# .standin, so that it counts as one instruction. The 16 bytes under the stack pointer belong to the register windows.

        .macro  upper shift, result, left, right
        j       .Lin\@
        .pushsection .standin, "ax"
.Lin\@: addi    sp, sp, -48
        s32i    \left, sp, 0
        s32i    \right, sp, 4
        s32i    a2, sp, 8
        s32i    a3, sp, 12
        s32i    a4, sp, 16
        s32i    a5, sp, 20
        s32i    a6, sp, 24
        l32i    a2, sp, 0
        l32i    a3, sp, 4
        extui   a4, a2, 0, 16           # With each number as high * 2^16 + low:
        extui   a5, a3, 0, 16
        \shift  a2
        \shift  a3
        mull    a6, a4, a5
        extui   a6, a6, 16, 16
        mull    a5, a2, a5
        add     a5, a5, a6              # left high * right low, with the carry of the lows
        mull    a4, a4, a3
        extui   a6, a5, 0, 16
        add     a4, a4, a6              # left low * right high, with the lower half of that
        mull    a2, a2, a3
        \shift  a4
        \shift  a5
        add     a2, a2, a4
        add     a2, a2, a5
        s32i    a2, sp, 0
        l32i    a2, sp, 8
        l32i    a3, sp, 12
        l32i    a4, sp, 16
        l32i    a5, sp, 20
        l32i    a6, sp, 24
        l32i    \result, sp, 0
        addi    sp, sp, 48
        j       .Lout\@
        .popsection
.Lout\@:
        .endm

        .macro  signed_high register
        srai    \register, \register, 16
        .endm
        .macro  unsigned_high register
        extui   \register, \register, 16, 16
        .endm
        .macro  mulsh result, left, right
        upper   signed_high, \result, \left, \right
        .endm
        .macro  muluh result, left, right
        upper   unsigned_high, \result, \left, \right
        .endm
