; A minimal MSX2 BIOS: the entries that disk kernels and console programs use.

        include "msx.asm"
        include "host-calls.asm"

        org 0
        di
        jp reset

        org RDSLT
        host HOST_RDSLT
        ret

        org WRSLT
        host HOST_WRSLT
        ret

        org OUTDO
        jp put_character

        org CALSLT
        host HOST_CALSLT

        org DCOMPR
        jp compare_hl_de

        org ENASLT
        host HOST_ENASLT
        ret

        org 002Bh
        db 11h                  ; international character set, month-day-year
        db 11h                  ; international keyboard
        db 1                    ; MSX2

        org CALLF
        host HOST_CALLF

        org 0034h
        db 0,0,0,0              ; no two-byte characters

        org KEYINT
        ei
        ret

        org INIFNK
        jp reset_function_keys

        org CHSNS
        jp key_waiting
        jp get_key
        jp put_character

        org SNSMAT
        jp read_key_row

        org KILBUF
        ret                     ; keys come from a script or a pipe, so none is ever stale

        org CALBAS
        host HOST_CALBAS

        org CHGCPU
        jp change_cpu
        jp get_cpu

        org 0200h
        include "bios-routines.asm"
        include "reset.asm"

; Nextor 2.1 finds the keyboard layout by having the BIOS decode one key.
        org 0D89h
        ld a,'7'
        host HOST_PRESS_KEY
        ret

; Disk kernels call BASIC's set-up routine through this word.
        org 7D2Fh
        dw just_return

        include "ram-routines.asm"
