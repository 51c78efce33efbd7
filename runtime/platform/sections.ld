/* Where everything goes. The board's memory.ld gives the regions `flash` and `ram`, and __stack_bytes. */

ENTRY(board_reset)

SECTIONS {
    .text : {
        KEEP(*(.reset))
        *(.text .text.*)
    } > flash

    .rodata : {
        *(.rodata .rodata.* .srodata .srodata.* .sdata2 .sdata2.* .data.rel.ro .data.rel.ro.*)
        *(.got2 .got .got.plt)
        . = ALIGN(8);
    } > flash

    /* The stack comes first, so that it overflows into nothing and not into variables. */
    .stack (NOLOAD) : {
        . += __stack_bytes;
        . = ALIGN(16);
        __stack_end = .;
    } > ram

    .data : ALIGN(8) {
        __data_start = .;
        *(.data .data.* .sdata .sdata.*)
        . = ALIGN(8);
        __data_end = .;
    } > ram AT > flash
    __data_source = LOADADDR(.data);

    /* The C library keeps errno here. */
    .tbss (NOLOAD) : ALIGN(8) { *(.tbss .tbss.*) } > ram
    __tls_base = __data_end;
    __arm32_tls_tcb_offset = 8;

    .bss (NOLOAD) : ALIGN(8) {
        . += SIZEOF(.tbss);
        *(.sbss .sbss.* .bss .bss.* COMMON)
        . = ALIGN(8);
        __bss_end = .;
    } > ram

    __spare_start = __bss_end;
    __spare_end = ORIGIN(ram) + LENGTH(ram);

    /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab .ARM.extab.* .eh_frame .note .note.*) }
}
