/* The product's code lies apart from the rest, so that a trace can tell them by address. */
ENTRY(_start)
SECTIONS {
    .product 0x400000 : { nfl_*.o(.literal .rodata.literal) nfl_*.o(.text) }
    .others 0x410000 : { *(.literal .rodata.literal) *(.text .standin) *(.rodata*) }
    .data 0x420000 : { *(.data) *(.bss) }
}
