ENTRY(start)
MEMORY { ram (rwx) : ORIGIN = 0, LENGTH = 16K }
SECTIONS {
    /* .bss is part of the image, so that nothing has to clear it. */
    .image : { *(.text.start) *(.text*) *(.*rodata*) *(.*data*) *(.*bss*) . = ALIGN(4); } > ram
    stack_top = ORIGIN(ram) + LENGTH(ram);
}
