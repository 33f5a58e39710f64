/* The grader carries the library within itself, so the two cannot get out of step. */
    .section .rodata
    .globl fork_server_start, fork_server_end
fork_server_start:
    .incbin LIBRARY
fork_server_end:

    .section .note.GNU-stack, "", %progbits
