# libccbsim-board: what the public library cannot do with libc alone.
