; The routines behind the BIOS entries.

put_character:
        host HOST_CHPUT
just_return:
        ret

key_waiting:
        host HOST_CHSNS
        ret

get_key:
        host HOST_CHGET
        ret

change_cpu:
        host HOST_CHGCPU
        ret

get_cpu:
        host HOST_GETCPU
        ret

compare_hl_de:
        ld a,h
        sub d
        ret nz
        ld a,l
        sub e
        ret

; A = row in, its keys out; a held key reads as 0.
read_key_row:
        ld c,a
        in a,(KEY_ROW_PORT)
        and 0F0h
        or c
        out (KEY_ROW_PORT),a
        in a,(KEY_DATA_PORT)
        ret

reset_function_keys:
        ld hl,function_keys
        ld de,FNKSTR
        ld c,10
next_function_key:
        ld b,FUNCTION_KEY_BYTES
next_function_key_byte:
        ld a,(hl)
        ld (de),a
        inc de
        or a
        jr z,pad_function_key
        inc hl
pad_function_key:
        djnz next_function_key_byte
        inc hl
        dec c
        jr nz,next_function_key
        ret

function_keys:
        db "color ",0
        db "auto ",0
        db "goto ",0
        db "list ",0
        db "run",13,0
        db "color 15,4,4",13,0
        db "cload",34,0
        db "cont",13,0
        db "list.",13,30,30,0
        db 12,"run",13,0
