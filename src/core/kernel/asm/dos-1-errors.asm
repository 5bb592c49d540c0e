; The error that each code of an MSX-DOS 1 driver stands for, by half the code.
dos_1_errors:
        db ERROR_WPROT,ERROR_NRDY,ERROR_DATA,ERROR_SEEK,ERROR_RNF,ERROR_WRERR,ERROR_DISK,ERROR_DISK
