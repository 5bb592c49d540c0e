; What a genuine kernel brings along and the built-in one gets from here, in or out of the DOS environment.

        include "definitions.asm"

        org SUPPORT_START
        include "host-errors.asm"
        include "boot-sector.asm"
        include "mapper.asm"
        include "far-segments.asm"
        include "blocks.asm"

        org PAGE_1_SWITCHES
        jp show_kernel
        jp show_ram

        org HOKVLD
        db 1

        org EXTBIO
        jp extended_bios
