/* How the compiler is called for a student's code, in each kind of build. */
#pragma once

#include "build/tools.h"

/* Not optimised, so that the debugger shows every variable; and never -Werror. */
#define STUDENT_FLAGS                                         \
    KERNEL_FLAGS                                              \
    " -O0 -fstack-clash-protection -fstack-protector-strong " \
    "-mstack-protector-guard=global -Wall -Wextra -Istudent -include libc/lenient.h -c"

/* skeleton/kernel/coverage.c has what this calls. */
#define COVERED_FLAGS STUDENT_FLAGS " -w -fsanitize-coverage=trace-pc"

/* skeleton/kernel/checked_*.c have what these call. The MMU catches null pointers. */
#define CHECKED_FLAGS                                                                 \
    STUDENT_FLAGS                                                                     \
    " -w -fsanitize=thread,bounds-strict,shift,signed-integer-overflow,bool,builtin " \
    "--param tsan-instrument-func-entry-exit=0 --param tsan-distinguish-volatile=1 "  \
    "-U__SANITIZE_THREAD__ "                                                          \
    "-Dmemset=__checked_memset -Dmemcpy=__checked_memcpy -Dmemmove=__checked_memmove"
