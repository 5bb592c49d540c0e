; What the host hangs on DISKVE and BREAKV: a disk error aborts the call, which returns to its caller.

        org 0DA40h              ; between the buffers and the stack of Scratch, in functions.ts
DISK_ERROR_POINTER:
        dw choose_abort
ABORT_POINTER:
        dw go_on

choose_abort:
        ld c,2
go_on:  ret
